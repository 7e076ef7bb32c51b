// The Threads view: threads by state, the troubled first, each with whom it waits for.
import * as vscode from 'vscode';
import { commandToReveal } from '../places';
import type { GraphNode, ThreadState, WaitGraph } from '../protocol';
import type { Subscriptions } from '../subscriptions';
import { shortPlace, threadTitle } from '../text';
import type { GraphViewer, LiveGraph } from './liveGraph';
import { type Row, RowTree } from './rows';

const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;

const groups: { label: string; states: ThreadState[]; icon: string; color: string }[] = [
  { label: 'Deadlocked', states: ['deadlock'], icon: 'error', color: 'list.errorForeground' },
  { label: 'Stuck', states: ['stuck'], icon: 'warning', color: 'list.warningForeground' },
  // Threads swap between these two far faster than anyone could read.
  { label: 'Running', states: ['running', 'runnable'], icon: 'play', color: 'charts.green' },
  { label: 'Waiting', states: ['waiting'], icon: 'watch', color: 'charts.blue' },
  { label: 'Idle', states: ['idle'], icon: 'inbox', color: 'descriptionForeground' },
];

export class ThreadsView implements GraphViewer {
  private readonly tree: RowTree;

  constructor(live: LiveGraph, subscriptions: Subscriptions) {
    this.tree = new RowTree('oz.threads', subscriptions);
    subscriptions.push(this.tree.view.onDidChangeVisibility(() => live.watch(this)));
    live.watch(this);
  }

  get isVisible(): boolean {
    return this.tree.view.visible;
  }

  show(graph: WaitGraph | undefined): void {
    this.tree.view.description = graph?.omitted ? `${graph.omitted} not shown` : '';
    this.tree.show(graph ? groupRows(graph) : []);
  }
}

function groupRows(graph: WaitGraph): Row[] {
  return groups.flatMap(({ label, states, icon, color }) => {
    const members = graph.nodes.filter(({ state }) => state && states.includes(state));
    if (members.length === 0) return [];
    return {
      id: label,
      label,
      description: String(members.reduce((sum, { count }) => sum + count, 0)),
      iconPath: new vscode.ThemeIcon(icon, new vscode.ThemeColor(color)),
      collapsibleState: Expanded,
      children: () => members.map((thread) => threadRow(graph, thread)),
    };
  });
}

function threadRow(graph: WaitGraph, thread: GraphNode): Row {
  const wait = graph.edges.find(({ from }) => from === thread.id);
  const provider = graph.nodes.find(({ id }) => id === wait?.to);
  const row: Row = {
    id: `thread/${thread.id}`,
    label: threadTitle(thread),
    description: thread.activity,
    tooltip: `${thread.name} ${thread.activity ?? ''}\n${shortPlace(thread.place)}`,
    command: commandToReveal(thread.place),
    collapsibleState: None,
  };
  if (!wait || !provider) return row;
  const isLock = wait.kind === 'lock';
  const verb = ['fact', 'permit', 'signal', 'message', 'end'].includes(wait.kind) ? 'provided' : 'bound';
  const providerRow: Row = {
    id: `${row.id}/provider`,
    label: wait.label,
    description: isLock ? `held by ${provider.name}` : `could be ${verb} by ${provider.name}`,
    iconPath: new vscode.ThemeIcon(isLock ? 'lock' : 'symbol-variable'),
    command: commandToReveal(provider.place),
  };
  return { ...row, collapsibleState: isLock ? Expanded : Collapsed, children: () => [providerRow] };
}
