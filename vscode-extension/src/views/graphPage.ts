// The page around the wait graph. It has no script, and its policy allows only its own style sheet.
import { createHash } from 'node:crypto';
import type { Place, WaitGraph } from '../protocol';
import { drawGraph } from './graphPicture';

const style = `
body { padding: 4px 16px; }
p { color: var(--vscode-descriptionForeground); }
strong { color: var(--vscode-errorForeground); }
svg { display: block; margin: 0 auto; overflow: visible; font: 12px var(--vscode-editor-font-family, monospace); }
svg a, svg a:hover { text-decoration: none; }
text { fill: var(--vscode-editor-foreground); text-anchor: middle; dominant-baseline: central; }
.name { font-weight: bold; }
.detail { fill: var(--vscode-descriptionForeground); font-size: 11px; }
.thread rect { fill: var(--vscode-editorWidget-background); stroke: var(--vscode-descriptionForeground); }
.thread.cause rect { stroke: var(--vscode-editorWarning-foreground); stroke-width: 2; }
.thread.cycle rect { stroke: var(--vscode-errorForeground); stroke-width: 2; }
a:hover .thread rect, a:focus .thread rect { fill: var(--vscode-list-hoverBackground); }
.wait path { fill: none; stroke: var(--vscode-descriptionForeground); stroke-dasharray: 4 3; }
.wait rect { fill: var(--vscode-editor-background); }
.wait.cycle path { stroke: var(--vscode-errorForeground); stroke-width: 2; stroke-dasharray: none; }
#arrow { fill: var(--vscode-descriptionForeground); }
#cycle-arrow { fill: var(--vscode-errorForeground); }
`;

const policy = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(style).digest('base64')}'`;

export function graphPage(graph: WaitGraph | undefined, linkTo: (place: Place) => string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Wait Graph</title>
<style>${style}</style>
</head>
<body>${bodyOf(graph, linkTo)}</body>
</html>`;
}

function bodyOf(graph: WaitGraph | undefined, linkTo: (place: Place) => string): string {
  if (!graph) return '<p>No Oz program is running. Press F5 in an Oz file, or feed some code.</p>';
  if (graph.nodes.length === 0) return '<p>There are no threads just now.</p>';
  const { svg, omitted } = drawGraph(graph, linkTo);
  const verdict = graph.edges.some(({ onCycle }) => onCycle)
    ? '<strong>Deadlock:</strong> the threads joined by solid arrows wait for each other.'
    : 'An arrow leads from a waiting thread to one that could end its wait.';
  return `<p>${verdict}</p>${svg}${omitted > 0 ? `<p>Threads not shown: ${omitted}.</p>` : ''}`;
}
