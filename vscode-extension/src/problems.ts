// Tells the user what went wrong, with a button for each remedy.
import * as vscode from 'vscode';
import { messageOf, withoutLinks } from './text';

export class Problem extends Error {
  constructor(
    message: string,
    readonly remedies: readonly vscode.Command[] = [],
  ) {
    super(message);
  }
}

/** Returns at once, since a notification may never be answered. */
export function report(error: unknown): void {
  const remedies = error instanceof Problem ? error.remedies : [];
  void vscode.window.showErrorMessage(withoutLinks(messageOf(error)), ...remedies).then(applyRemedy);
}

export function inform(message: string, ...offers: vscode.Command[]): void {
  void vscode.window.showInformationMessage(withoutLinks(message), ...offers).then(applyRemedy);
}

function applyRemedy(chosen: vscode.Command | undefined): void {
  if (chosen) void vscode.commands.executeCommand(chosen.command, ...((chosen.arguments ?? []) as unknown[]));
}

/** Registers a command whose failures are reported with their remedies. */
export function command(name: string, run: (...args: never[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (...args: never[]) => {
    try {
      return await run(...args);
    } catch (error) {
      report(error);
      return undefined;
    }
  });
}
