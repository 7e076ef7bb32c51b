// The editor tab that holds the wait graph.
import * as vscode from 'vscode';
import { onAdapterEvent } from '../debug/sessions';
import { revealPlaceCommand } from '../places';
import { command } from '../problems';
import type { Place, WaitGraph } from '../protocol';
import type { Subscriptions } from '../subscriptions';
import { graphPage } from './graphPage';
import type { GraphViewer, LiveGraph } from './liveGraph';

export class GraphPanel implements GraphViewer {
  private panel: vscode.WebviewPanel | undefined;

  constructor(
    private readonly live: LiveGraph,
    subscriptions: Subscriptions,
  ) {
    subscriptions.push(
      { dispose: () => void this.panel?.dispose() },
      command('oz.showWaitGraph', () => this.open()),
      onAdapterEvent('oz/finding', ({ kind }, session) => {
        // Without the debugger the program ends at a deadlock, and leaves nothing to draw.
        const wanted = !session.configuration.noDebug && vscode.workspace.getConfiguration('oz').get('waitGraph.openOnDeadlock');
        if (kind === 'deadlock' && wanted) this.open();
      }),
    );
  }

  get isVisible(): boolean {
    return this.panel?.visible ?? false;
  }

  show(graph: WaitGraph | undefined): void {
    if (this.panel) this.panel.webview.html = graphPage(graph, linkTo);
  }

  private open(): void {
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return;
    }
    this.panel = vscode.window.createWebviewPanel(
      'oz.waitGraph',
      'Wait Graph',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: false, enableCommandUris: [revealPlaceCommand], localResourceRoots: [] },
    );
    this.panel.onDidChangeViewState(() => this.live.watch(this));
    this.panel.onDidDispose(() => (this.panel = undefined));
    this.live.watch(this);
  }
}

function linkTo(place: Place): string {
  return `command:${revealPlaceCommand}?${encodeURIComponent(JSON.stringify([place]))}`;
}
