// A tree view over rows that are replaced whole.
import * as vscode from 'vscode';
import type { Subscriptions } from '../subscriptions';

/** A row's `id` must stay the same across updates, so that it stays expanded or collapsed. */
export interface Row extends Omit<vscode.TreeItem, 'id' | 'label'> {
  id: string;
  label: string;
  children?: () => Row[];
}

export class RowTree implements vscode.TreeDataProvider<Row> {
  private roots: Row[] = [];
  private readonly parents = new WeakMap<Row, Row>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: vscode.TreeView<Row>;

  constructor(viewId: string, subscriptions: Subscriptions) {
    this.view = vscode.window.createTreeView(viewId, { treeDataProvider: this });
    subscriptions.push(this.view, this.changed);
  }

  show(roots: Row[]): void {
    this.roots = roots;
    this.changed.fire();
  }

  getTreeItem(row: Row): vscode.TreeItem {
    return Object.assign(new vscode.TreeItem(row.label), row);
  }

  getChildren(parent?: Row): Row[] {
    if (!parent) return this.roots;
    const children = parent.children?.() ?? [];
    for (const child of children) this.parents.set(child, parent);
    return children;
  }

  getParent(row: Row): Row | undefined {
    return this.parents.get(row);
  }
}
