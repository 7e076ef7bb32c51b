// Notes on its line that a fed piece is blocked, for as long as it is.
import * as vscode from 'vscode';
import type { Sessions } from '../debug/sessions';
import { pathOf } from '../places';
import { Poller } from '../poller';
import { type Thread, request } from '../protocol';
import type { Subscriptions } from '../subscriptions';

const maxThreadsInPage = 1000;

interface Piece {
  thread: Thread;
  /** Counts from 0 and follows edits, whereas the thread's place is in the text as it was fed. */
  line: number;
}

export class BlockedPieces {
  private readonly pieces = new Map<number, Piece>();
  private session: vscode.DebugSession | undefined;
  // No event says that a piece has gone on.
  private readonly poller = new Poller(() => this.refresh());
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    after: { margin: '0 0 0 2em', fontStyle: 'italic', color: new vscode.ThemeColor('editorWarning.foreground') },
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.warningForeground'),
  });

  constructor(sessions: Sessions, subscriptions: Subscriptions) {
    subscriptions.push(
      this.poller,
      this.changed,
      this.decoration,
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.workspace.onDidChangeTextDocument((edit) => this.follow(edit)),
      sessions.onDidChange(() => {
        if (!this.session || sessions.phaseOf(this.session)) return;
        this.session = undefined;
        this.pieces.clear();
        this.draw();
      }),
    );
  }

  get count(): number {
    return [...this.pieces.values()].filter(({ thread }) => thread.wait).length;
  }

  add(session: vscode.DebugSession, threads: readonly Thread[]): void {
    this.session = session;
    for (const thread of threads) this.note(thread);
    this.draw();
    this.poller.wake();
  }

  private note(thread: Thread): void {
    const known = this.pieces.get(thread.id);
    const shift = known?.thread.place.file === thread.place.file ? known.line - known.thread.place.line : -1;
    this.pieces.set(thread.id, { thread, line: thread.place.line + shift });
  }

  private async refresh(): Promise<boolean> {
    const ids = [...this.pieces.keys()].slice(-maxThreadsInPage);
    const session = this.session;
    if (!session || ids.length === 0) return false;
    const { threads } = await request(session, 'oz/threads', { first: ids, count: ids.length });
    if (session !== this.session) return false;
    for (const id of ids) {
      const thread = threads.find((candidate) => candidate.id === id);
      if (thread) this.note(thread);
      else this.pieces.delete(id);
    }
    this.draw();
    return true;
  }

  private piecesIn(document: vscode.TextDocument): Piece[] {
    return [...this.pieces.values()].filter(({ thread }) => thread.place.file === pathOf(document.uri));
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const pieces = this.piecesIn(document);
    for (const { range, text } of contentChanges) {
      const added = text.split('\n').length - 1 - (range.end.line - range.start.line);
      for (const piece of pieces) {
        const startsAfterEdit = range.end.isBeforeOrEqual(new vscode.Position(Math.max(piece.line, 0), 0));
        piece.line = startsAfterEdit ? piece.line + added : Math.min(piece.line, range.end.line + added);
      }
    }
    if (pieces.length > 0) this.draw();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      // A line that was fed twice gets one note.
      const notes = new Map<number, vscode.DecorationOptions>();
      for (const { thread, line } of this.piecesIn(editor.document)) {
        if (!thread.wait || line < 0 || line >= editor.document.lineCount) continue;
        const { end } = editor.document.lineAt(line).range;
        const contentText = thread.wait.name ? `blocked: waits for ${thread.wait.name}` : 'blocked';
        notes.set(line, { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } });
      }
      editor.setDecorations(this.decoration, [...notes.values()]);
    }
    this.changed.fire();
  }
}
