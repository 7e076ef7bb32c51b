// Keeps asking for the shown session's threads and waits, but only while a view is looking.
import type { Sessions } from '../debug/sessions';
import { Poller } from '../poller';
import { type WaitGraph, request } from '../protocol';
import type { Subscriptions } from '../subscriptions';

export interface GraphViewer {
  readonly isVisible: boolean;
  /** There is no graph when no program is running. */
  show(graph: WaitGraph | undefined): void;
}

export class LiveGraph {
  /** What each viewer was last given, as JSON, since drawing again would close its tooltips. */
  private readonly viewers = new Map<GraphViewer, string | undefined>();
  private readonly poller = new Poller(() => this.refresh());

  constructor(
    private readonly sessions: Sessions,
    subscriptions: Subscriptions,
  ) {
    subscriptions.push(
      this.poller,
      sessions.onDidChange(() => this.poller.wake()),
    );
  }

  /** Call it again whenever the viewer comes into sight. */
  watch(viewer: GraphViewer): void {
    this.viewers.set(viewer, undefined);
    this.poller.wake();
  }

  private async refresh(): Promise<boolean> {
    const visible = [...this.viewers.keys()].filter((viewer) => viewer.isVisible);
    const session = this.sessions.shown;
    if (visible.length === 0 || (session && this.sessions.phaseOf(session) === 'starting')) return false;
    const graph = session && (await request(session, 'oz/waitGraph', {}));
    const json = JSON.stringify(graph ?? null);
    for (const viewer of visible.filter((candidate) => this.viewers.get(candidate) !== json)) {
      this.viewers.set(viewer, json);
      viewer.show(graph);
    }
    return session !== undefined;
  }
}
