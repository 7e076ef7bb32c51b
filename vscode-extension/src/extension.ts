// Wires the parts together. Each registers its own commands and listeners.
import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import { Binaries } from './binaries';
import { Explorer } from './debug/explore';
import { registerLaunching } from './debug/launch';
import { goToOrigin } from './debug/origin';
import { Sessions, isInteractive } from './debug/sessions';
import { BlockedPieces } from './feed/blockedPieces';
import { Feeder } from './feed/feeder';
import { LanguageServer } from './languageServer';
import { revealPlace, revealPlaceCommand } from './places';
import { command } from './problems';
import { BrowserView } from './views/browser';
import { GraphPanel } from './views/graphPanel';
import { LiveGraph } from './views/liveGraph';
import { StatusBar } from './views/statusBar';
import { ThreadsView } from './views/threads';

let languageServer: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { subscriptions } = context;
  const binaries = new Binaries(context.extensionPath);
  const sessions = new Sessions(subscriptions);
  const blocked = new BlockedPieces(sessions, subscriptions);
  const feeder = new Feeder(binaries, sessions, blocked, subscriptions);
  const liveGraph = new LiveGraph(sessions, subscriptions);
  languageServer = new LanguageServer(binaries, subscriptions);
  new Explorer(binaries, subscriptions);
  new BrowserView(sessions, subscriptions);
  new ThreadsView(liveGraph, subscriptions);
  new GraphPanel(liveGraph, subscriptions);
  new StatusBar(sessions, feeder, blocked, subscriptions);

  subscriptions.push(
    registerLaunching(binaries),
    command(revealPlaceCommand, revealPlace),
    command('oz.goToOrigin', goToOrigin),
    command('oz.openExample', async () => {
      const content = await readFile(context.asAbsolutePath('media/example.oz'), 'utf8');
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'oz', content }));
    }),
    // The editor's own F5 starts nothing during a session, and the interactive one lasts all day.
    vscode.debug.onDidChangeActiveDebugSession((session) =>
      vscode.commands.executeCommand('setContext', 'oz.interactiveSessionIsActive', session?.type === 'oz' && isInteractive(session)),
    ),
  );
}

export async function deactivate(): Promise<void> {
  await languageServer?.stop();
}
