// Sends text from the editor to the one interactive session, which it starts when needed.
import path from 'node:path';
import * as vscode from 'vscode';
import type { Binaries } from '../binaries';
import { activeOzEditor } from '../debug/launch';
import type { Sessions } from '../debug/sessions';
import { pathOf } from '../places';
import { Problem, command, inform } from '../problems';
import { request } from '../protocol';
import type { Subscriptions } from '../subscriptions';
import { columnOfOffset, paragraphAround } from '../text';
import type { BlockedPieces } from './blockedPieces';
import { FeedErrors } from './feedErrors';

type Choice = (editor: vscode.TextEditor) => vscode.Range | undefined;

const line: Choice = ({ document, selection }) => document.lineAt(selection.active).range;
const file: Choice = ({ document }) => document.validateRange(new vscode.Range(0, 0, document.lineCount, 0));
const region: Choice = ({ selection }) => {
  if (selection.isEmpty) throw new Problem('Select the code to feed first.');
  return selection;
};
const paragraph: Choice = ({ document, selection }) => {
  const lines = paragraphAround(document.getText().split('\n'), selection.active.line);
  return lines && document.lineAt(lines[0]).range.union(document.lineAt(lines[1]).range);
};

export class Feeder {
  private readonly errors: FeedErrors;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private starting: Promise<vscode.DebugSession | undefined> | undefined;
  /** Keeps pieces in the order of their keystrokes while the session starts. */
  private lastTurn: Promise<unknown> = Promise.resolve();
  private unanswered = 0;

  constructor(
    private readonly binaries: Binaries,
    private readonly sessions: Sessions,
    private readonly blocked: BlockedPieces,
    subscriptions: Subscriptions,
  ) {
    this.errors = new FeedErrors(subscriptions);
    subscriptions.push(
      this.changed,
      command('oz.feedLine', () => this.feed(line)),
      command('oz.feedRegion', () => this.feed(region)),
      command('oz.feedParagraph', () => this.feed(paragraph)),
      command('oz.feedFile', () => this.feed(file)),
      command('oz.halt', () => this.halt()),
      command('oz.terminateThreads', () => sessions.interactive && request(sessions.interactive, 'oz/terminateThreads', {})),
      command('oz.restartSession', async () => {
        await this.halt();
        await this.session(vscode.window.activeTextEditor?.document.uri);
      }),
    );
  }

  /** Whether some fed code has neither ended nor blocked. */
  get isBusy(): boolean {
    return this.unanswered > 0;
  }

  private async halt(): Promise<void> {
    this.errors.clear();
    // Given no session, stopDebugging would stop them all.
    if (this.sessions.interactive) await vscode.debug.stopDebugging(this.sessions.interactive);
  }

  private async feed(choose: Choice): Promise<void> {
    const editor = activeOzEditor();
    const { document } = editor;
    const range = choose(editor);
    const text = range ? document.getText(range) : '';
    if (!range || !text.trim()) return;
    const column = columnOfOffset(document.lineAt(range.start).text, range.start.character);
    const piece = { path: pathOf(document.uri), text, line: range.start.line + 1, column };

    const turn = this.lastTurn.then(() => this.prepare(document));
    this.lastTurn = turn.catch(() => undefined);
    const session = await turn;
    if (!session) return;
    this.errors.clear();
    this.count(1);
    try {
      const fed = await request(session, 'oz/feed', piece);
      this.blocked.add(session, fed.blocked);
      await this.errors.show(fed.errors);
    } catch (error) {
      // Halting cuts off the code that is running, which is no news.
      if (this.sessions.phaseOf(session)) throw error;
    } finally {
      this.count(-1);
    }
  }

  private count(change: number): void {
    this.unanswered += change;
    this.changed.fire();
  }

  private async prepare(document: vscode.TextDocument): Promise<vscode.DebugSession | undefined> {
    const session = await this.session(document.uri);
    if (!session) return undefined;
    if (document.isDirty) await sendBreakpoints(session, document.uri);
    if (this.sessions.phaseOf(session) === 'paused') {
      inform('The Oz session is paused. What you fed runs when it continues.', {
        title: 'Continue',
        command: 'workbench.action.debug.continue',
      });
    }
    return session;
  }

  private session(near: vscode.Uri | undefined): Promise<vscode.DebugSession | undefined> {
    this.starting ??= this.findOrStart(near).finally(() => (this.starting = undefined));
    return this.starting;
  }

  private async findOrStart(near: vscode.Uri | undefined): Promise<vscode.DebugSession | undefined> {
    if (!this.sessions.interactive) {
      // In Restricted Mode, this says why nothing runs.
      this.binaries.locate('ozdbg');
      const folder = (near && vscode.workspace.getWorkspaceFolder(near)) ?? vscode.workspace.workspaceFolders?.[0];
      const cwd = near?.scheme === 'file' ? path.dirname(near.fsPath) : folder?.uri.fsPath;
      const configuration = { type: 'oz', request: 'launch', name: 'Oz interactive session', interactive: true, cwd };
      await vscode.debug.startDebugging(folder, configuration, { suppressSaveBeforeStart: true, suppressDebugStatusbar: true });
    }
    const session = this.sessions.interactive;
    if (session) await this.sessions.started(session);
    return this.sessions.interactive;
  }
}

/** The editor moves breakpoints along with edits, but tells the adapter only when the file is saved. */
async function sendBreakpoints(session: vscode.DebugSession, uri: vscode.Uri): Promise<void> {
  const breakpoints = vscode.debug.breakpoints
    .filter((point) => point instanceof vscode.SourceBreakpoint)
    .filter(({ enabled, location }) => enabled && location.uri.toString() === uri.toString())
    .map(({ location: { range }, condition, hitCondition, logMessage }) => ({
      line: range.start.line + 1,
      column: range.start.character > 0 ? range.start.character + 1 : undefined,
      condition,
      hitCondition,
      logMessage,
    }));
  if (breakpoints.length > 0) await session.customRequest('setBreakpoints', { source: { path: pathOf(uri) }, breakpoints });
}
