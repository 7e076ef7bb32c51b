// The Browser view. Its values stay after their program has ended.
import * as vscode from 'vscode';
import { type Sessions, onAdapterEvent } from '../debug/sessions';
import { commandToReveal } from '../places';
import { command } from '../problems';
import type { BrowsedValue, ValueTree } from '../protocol';
import type { Subscriptions } from '../subscriptions';
import { shortPlace } from '../text';
import { type Row, RowTree } from './rows';

interface ValueRow extends Row {
  value: string;
}

interface Browsed {
  values: BrowsedValue[];
  /** The greatest ID that the user has cleared away. */
  clearedUpTo: number;
}

export class BrowserView {
  private readonly tree: RowTree;
  private readonly bySession = new WeakMap<vscode.DebugSession, Browsed>();
  private shown: vscode.DebugSession | undefined;

  constructor(sessions: Sessions, subscriptions: Subscriptions) {
    this.tree = new RowTree('oz.browser', subscriptions);
    subscriptions.push(
      onAdapterEvent('oz/browsed', ({ values }, session) => this.update(session, values)),
      vscode.debug.onDidStartDebugSession((session) => {
        if (session.type === 'oz') this.show(session);
      }),
      vscode.debug.onDidChangeActiveDebugSession((session) => {
        // When a program ends, the editor falls back to another session. Its results should stay in sight.
        if (session?.type === 'oz' && this.shown && sessions.phaseOf(this.shown)) this.show(session);
      }),
      command('oz.clearBrowser', () => this.clear()),
      command('oz.copyBrowsedValue', (row: ValueRow) => vscode.env.clipboard.writeText(row.value)),
    );
  }

  private update(session: vscode.DebugSession, values: BrowsedValue[]): void {
    // A restart sends no values, and IDs then begin again.
    const before = values.length > 0 ? this.bySession.get(session) : undefined;
    this.bySession.set(session, { values, clearedUpTo: before?.clearedUpTo ?? -1 });
    const newest = this.show(session).at(-1);
    const isFirst = !before?.values.length;
    const isNew = values.at(-1)?.id !== before?.values.at(-1)?.id;
    if (newest && (isFirst || (isNew && this.tree.view.visible))) {
      // Revealing opens the view and leaves the focus alone. It fails if a later update has replaced the row.
      this.tree.view.reveal(newest, { select: false, focus: false }).then(undefined, () => undefined);
    }
  }

  private clear(): void {
    const browsed = this.shown && this.bySession.get(this.shown);
    if (browsed) browsed.clearedUpTo = Math.max(browsed.clearedUpTo, ...browsed.values.map(({ id }) => id));
    this.tree.show([]);
  }

  private show(session: vscode.DebugSession): Row[] {
    this.shown = session;
    const { values = [], clearedUpTo = -1 } = this.bySession.get(session) ?? {};
    const rows = values.filter(({ id }) => id > clearedUpTo).map((value) => browsedRow(`${session.id}/${value.id}`, value));
    this.tree.show(rows);
    return rows;
  }
}

function browsedRow(id: string, browsed: BrowsedValue): Row {
  return {
    ...valueRow(id, browsed),
    description: shortPlace(browsed.place),
    tooltip: browsed.complete ? browsed.value : `${browsed.value}\n\nSome of its variables are not bound yet.`,
    iconPath: new vscode.ThemeIcon(browsed.complete ? 'circle-filled' : 'circle-outline', new vscode.ThemeColor('charts.blue')),
    command: commandToReveal(browsed.place),
  };
}

function valueRow(id: string, { name, value, children = [], more }: ValueTree): ValueRow {
  const rest = more ? [{ id: `${id}/more`, label: '…', description: `${more} more` }] : [];
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  return {
    id,
    value,
    label: name ? `${name}: ${value}` : value,
    tooltip: value,
    contextValue: 'value',
    collapsibleState: children.length + rest.length > 0 ? Collapsed : None,
    children: () => [...children.map((child, index) => valueRow(`${id}/${index}`, child)), ...rest],
  };
}
