// Converts between the debugger's places and the editor's documents and positions.
import * as vscode from 'vscode';
import type { Place } from './protocol';
import { offsetOfColumn } from './text';

export const revealPlaceCommand = 'oz.revealPlace';

/** A document that is no file goes by its URI, as it does in the editor's own breakpoints. */
export function pathOf(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
}

export function uriOf(place: Place): vscode.Uri {
  // One letter before the colon is a drive.
  return /^[a-z][\w+.-]+:/i.test(place.file) ? vscode.Uri.parse(place.file) : vscode.Uri.file(place.file);
}

export function positionOf(document: vscode.TextDocument, place: Place): vscode.Position {
  const line = document.lineAt(Math.min(Math.max(place.line, 1), document.lineCount) - 1);
  return new vscode.Position(line.lineNumber, offsetOfColumn(line.text, place.column));
}

export function commandToReveal(place: Place | undefined): vscode.Command | undefined {
  return place?.line ? { command: revealPlaceCommand, title: 'Go to Line', arguments: [place] } : undefined;
}

export async function revealPlace(place: Place): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uriOf(place));
  const position = positionOf(document, place);
  // Not the active column, where the text could cover the wait graph that was clicked.
  const editors = vscode.window.visibleTextEditors;
  const editor = editors.find((candidate) => candidate.document === document) ?? editors[0];
  await vscode.window.showTextDocument(document, {
    selection: new vscode.Range(position, position),
    viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
  });
}
