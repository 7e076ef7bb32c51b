// Takes the debugger back to where a value in the Variables view came from.
import * as vscode from 'vscode';
import { request } from '../protocol';

/** What the editor passes to a command in that view's context menu. */
interface VariableContext {
  container: { variablesReference: number };
  variable: { name: string };
}

export async function goToOrigin({ container, variable }: VariableContext): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session) await request(session, 'oz/goToOrigin', { variablesReference: container.variablesReference, name: variable.name });
}
