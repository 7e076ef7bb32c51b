// The status bar item: what the session is doing, and a menu of what can be done with it.
import * as vscode from 'vscode';
import { type Sessions, isInteractive } from '../debug/sessions';
import type { BlockedPieces } from '../feed/blockedPieces';
import type { Feeder } from '../feed/feeder';
import { command } from '../problems';
import type { Subscriptions } from '../subscriptions';

const menuCommand = 'oz.showSessionMenu';

export class StatusBar {
  private readonly item = vscode.window.createStatusBarItem('session', vscode.StatusBarAlignment.Left);

  constructor(
    private readonly sessions: Sessions,
    private readonly feeder: Feeder,
    private readonly blocked: BlockedPieces,
    subscriptions: Subscriptions,
  ) {
    this.item.name = 'Oz Session';
    this.item.tooltip = 'Oz session commands';
    this.item.command = menuCommand;
    const update = (): void => this.update();
    subscriptions.push(
      this.item,
      command(menuCommand, () => this.showMenu()),
      sessions.onDidChange(update),
      feeder.onDidChange(update),
      blocked.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.workspace.onDidGrantWorkspaceTrust(update),
    );
    update();
  }

  private update(): void {
    const [icon, state] = this.describe();
    this.item.text = `$(${icon}) Oz: ${state}`;
    if (this.sessions.shown || vscode.window.activeTextEditor?.document.languageId === 'oz') this.item.show();
    else this.item.hide();
  }

  private describe(): [icon: string, state: string] {
    if (!vscode.workspace.isTrusted) return ['shield', 'restricted'];
    const session = this.sessions.shown;
    if (!session) return ['circle-outline', 'no session'];
    const phase = this.sessions.phaseOf(session);
    if (phase === 'starting') return ['loading~spin', 'starting'];
    if (phase === 'paused') return ['debug-pause', 'paused'];
    if (!isInteractive(session) || this.feeder.isBusy) return ['play', 'running'];
    return this.blocked.count > 0 ? ['watch', `${this.blocked.count} blocked`] : ['check', 'ready'];
  }

  private async showMenu(): Promise<void> {
    const sessionItems = this.sessions.interactive
      ? [
          { label: '$(close-all) Terminate Fed Threads', description: 'keeps the declarations', command: 'oz.terminateThreads' },
          { label: '$(debug-restart) Restart Interactive Session', command: 'oz.restartSession' },
          { label: '$(debug-stop) Halt', command: 'oz.halt' },
        ]
      : [{ label: '$(play) Start Interactive Session', command: 'oz.restartSession' }];
    const picked = await vscode.window.showQuickPick([
      { label: '$(eye) Show Browser', command: 'oz.browser.focus' },
      { label: '$(list-tree) Show Threads', command: 'oz.threads.focus' },
      { label: '$(type-hierarchy) Show Wait Graph', command: 'oz.showWaitGraph' },
      ...sessionItems,
      { label: '$(refresh) Restart Language Server', command: 'oz.restartLanguageServer' },
    ]);
    if (picked) await vscode.commands.executeCommand(picked.command);
  }
}
