// Starts, stops and restarts ozls.
import * as vscode from 'vscode';
import { CloseAction, ErrorAction, LanguageClient } from 'vscode-languageclient/node';
import { type Binaries, openSetting, pathSettings } from './binaries';
import { Problem, command, report } from './problems';
import type { Subscriptions } from './subscriptions';

const restartCommand = 'oz.restartLanguageServer';
const showLogCommand = 'oz.showLanguageServerLog';

/** Leaves it to the extension to report failures, once and with their remedies. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class LanguageServer {
  private readonly log = vscode.window.createOutputChannel('Oz Language Server', { log: true });
  private client: LanguageClient | undefined;
  /** Keeps starts and stops in order, so that there are never two servers. */
  private lastChange = Promise.resolve();

  constructor(
    private readonly binaries: Binaries,
    subscriptions: Subscriptions,
  ) {
    const restartIfTrusted = (): void => {
      if (vscode.workspace.isTrusted) this.restart().catch(report);
    };
    subscriptions.push(
      this.log,
      command(restartCommand, () => this.restart()),
      command(showLogCommand, () => this.log.show()),
      vscode.workspace.onDidGrantWorkspaceTrust(restartIfTrusted),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(pathSettings.ozls)) restartIfTrusted();
      }),
    );
    restartIfTrusted();
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has crashed or hangs cannot be stopped politely, and is replaced all the same.
    await client?.dispose().catch((error: unknown) => this.log.debug('Stopping ozls failed', error));
  }

  private restart(): Promise<void> {
    const change = this.lastChange.then(() => this.stop()).then(() => this.start());
    this.lastChange = change.catch(() => undefined);
    return change;
  }

  private async start(): Promise<void> {
    const server = { command: this.binaries.locate('ozls') };
    let failed = false;
    const fail = (what: string): void => {
      if (failed || this.client !== client) return;
      failed = true;
      report(
        new Problem(`The Oz language server ${what}. Restart it to get diagnostics and completion; its log may say why.`, [
          { title: 'Restart', command: restartCommand },
          { title: 'Show Log', command: showLogCommand },
          openSetting('ozls'),
        ]),
      );
    };
    const client: LanguageClient = new QuietClient('oz', 'Oz Language Server', server, {
      documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'oz' })),
      outputChannel: this.log,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          fail('has stopped');
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    });
    this.client = client;
    await client.start().catch(() => fail('could not start'));
  }
}
