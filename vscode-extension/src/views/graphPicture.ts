// Draws a wait graph as SVG. All of a program's text passes through `escape`.
import dagre from '@dagrejs/dagre';
import type { GraphEdge, GraphNode, Place, WaitGraph } from '../protocol';
import { clip, shortPlace, threadTitle } from '../text';

/** More would be unreadable, and slow to lay out. The troubled threads come first. */
const maxNodes = 60;
const maxLabelLength = 28;
/** Text is set in 12px monospace, so its width is known without measuring. */
const characterWidth = 7.3;
const boxHeight = 40;
const boxPadding = 12;

interface Point {
  x: number;
  y: number;
}

/** The layout adds the centre's position, and a route to an arrow. */
interface Extent extends Partial<Point> {
  width: number;
  height: number;
  points?: Point[];
}

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function widthOf(...lines: string[]): number {
  return Math.ceil(characterWidth * Math.max(...lines.map((line) => line.length)));
}

function captionOf(node: GraphNode): [string, string] {
  const detail = [node.state, clip(shortPlace(node.place), maxLabelLength)].filter(Boolean).join(' · ');
  return [clip(threadTitle(node), 2 * maxLabelLength), detail];
}

function labelOf({ kind, label }: GraphEdge): string {
  return clip(kind === 'lock' ? `lock ${label}` : label, maxLabelLength);
}

export function drawGraph(graph: WaitGraph, linkTo: (place: Place) => string): { svg: string; omitted: number } {
  const ordered = [...graph.nodes.filter(({ onCycle }) => onCycle), ...graph.nodes.filter(({ onCycle }) => !onCycle)];
  const nodes = new Map(ordered.slice(0, maxNodes).map((node) => [node.id, node]));
  const layout = new dagre.graphlib.Graph();
  const page = { nodesep: 24, ranksep: 40, marginx: 12, marginy: 12, width: 0, height: 0 };
  layout.setGraph(page);
  // The layout fills in the extents, so drawing waits until it has run.
  const arrows: (() => string)[] = [];
  const boxes: (() => string)[] = [];

  for (const node of nodes.values()) {
    const extent = { width: widthOf(...captionOf(node)) + 2 * boxPadding, height: boxHeight };
    layout.setNode(String(node.id), extent);
    boxes.push(() => drawThread(node, extent, linkTo));
  }
  for (const edge of graph.edges) {
    const leadsNowhere = edge.to === undefined && nodes.get(edge.from)?.state === 'stuck';
    if (!nodes.has(edge.from) || !(leadsNowhere || nodes.has(edge.to ?? 0))) continue;
    const target = leadsNowhere ? `nobody for ${edge.from}` : String(edge.to);
    if (leadsNowhere) {
      const extent = { width: widthOf('nobody') + 2 * boxPadding, height: boxHeight / 2 };
      layout.setNode(target, extent);
      boxes.push(() => `<text class="detail" x="${centreOf(extent).x}" y="${centreOf(extent).y}">nobody</text>`);
    }
    const extent = { width: widthOf(labelOf(edge)) + 8, height: 16, labelpos: 'c' };
    layout.setEdge(String(edge.from), target, extent);
    arrows.push(() => drawWait(edge, extent));
  }
  dagre.layout(layout);

  const marker = (id: string): string =>
    `<marker id="${id}" viewBox="0 0 10 10" refX="10" refY="5" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="10" orient="auto"><path d="M0 1L10 5L0 9z"/></marker>`;
  const shapes = [...arrows, ...boxes].map((draw) => draw()).join('');
  const size = `width="${page.width}" height="${page.height}" viewBox="0 0 ${page.width} ${page.height}"`;
  return {
    svg: `<svg ${size} role="group" aria-label="Wait graph"><defs>${marker('arrow')}${marker('cycle-arrow')}</defs>${shapes}</svg>`,
    omitted: ordered.slice(maxNodes).reduce((sum, { count }) => sum + count, graph.omitted),
  };
}

function centreOf({ x = 0, y = 0 }: Extent): Point {
  return { x, y };
}

function drawRectangle(extent: Extent): string {
  const { x, y } = centreOf(extent);
  return `<rect x="${x - extent.width / 2}" y="${y - extent.height / 2}" width="${extent.width}" height="${extent.height}" rx="5"/>`;
}

function drawThread(node: GraphNode, extent: Extent, linkTo: (place: Place) => string): string {
  const { x, y } = centreOf(extent);
  const [title, detail] = captionOf(node);
  const trouble = node.onCycle ? ' cycle' : node.isCause ? ' cause' : '';
  const box =
    `<g class="thread${trouble}"><title>${escape(`${node.name} ${node.activity ?? ''}`)}</title>${drawRectangle(extent)}` +
    `<text class="name" x="${x}" y="${detail ? y - 7 : y}">${escape(title)}</text>` +
    `<text class="detail" x="${x}" y="${y + 9}">${escape(detail)}</text></g>`;
  return node.place?.line ? `<a href="${escape(linkTo(node.place))}">${box}</a>` : box;
}

function drawWait(edge: GraphEdge, extent: Extent): string {
  const { x, y } = centreOf(extent);
  return (
    `<g class="wait${edge.onCycle ? ' cycle' : ''}">` +
    `<path d="${curveThrough(extent.points ?? [])}" marker-end="url(#${edge.onCycle ? 'cycle-arrow' : 'arrow'})"/>` +
    `${drawRectangle(extent)}<text x="${x}" y="${y}">${escape(labelOf(edge))}</text></g>`
  );
}

/** Rounds each corner of a route, from the middle of one leg to the middle of the next. */
function curveThrough(points: readonly Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${x} ${y}`;
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return steps.join('');
}
