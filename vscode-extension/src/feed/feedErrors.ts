// Shows why fed text did not compile, until it is edited or something else is fed.
import * as vscode from 'vscode';
import { positionOf, uriOf } from '../places';
import type { Finding } from '../protocol';
import type { Subscriptions } from '../subscriptions';
import { shortPlace } from '../text';

export class FeedErrors {
  private readonly diagnostics = vscode.languages.createDiagnosticCollection('oz-feed');

  constructor(subscriptions: Subscriptions) {
    subscriptions.push(
      this.diagnostics,
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.diagnostics.delete(uri)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.diagnostics.delete(document.uri);
      }),
    );
  }

  clear(): void {
    this.diagnostics.clear();
  }

  async show(findings: readonly Finding[]): Promise<void> {
    for (const { message, hint, places } of findings) {
      const [place] = places;
      const text = hint ? `${message}\n${hint}` : message;
      vscode.debug.activeDebugConsole.appendLine(`${shortPlace(place)}: error: ${text}`);
      if (!place?.line) continue;
      const document = await vscode.workspace.openTextDocument(uriOf(place));
      const start = positionOf(document, place);
      const serverHasIt = vscode.languages
        .getDiagnostics(document.uri)
        .some((known) => known.range.start.isEqual(start) && known.message.startsWith(message));
      if (serverHasIt) continue;
      const diagnostic = new vscode.Diagnostic(document.getWordRangeAtPosition(start) ?? new vscode.Range(start, start.translate(0, 1)), text);
      diagnostic.source = 'Oz feed';
      this.diagnostics.set(document.uri, [...(this.diagnostics.get(document.uri) ?? []), diagnostic]);
    }
  }
}
