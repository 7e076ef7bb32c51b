// Follows the Oz debug sessions, by listening to what passes between the editor and each adapter.
import * as vscode from 'vscode';
import { openSetting } from '../binaries';
import { Problem, report } from '../problems';
import type { Events } from '../protocol';
import type { Subscriptions } from '../subscriptions';

export type Phase = 'starting' | 'running' | 'paused';

interface AdapterMessage {
  type: string;
  event?: string;
  command?: string;
  success?: boolean;
}

const resumingRequests = new Set(['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue', 'restart']);

export function isInteractive(session: vscode.DebugSession): boolean {
  return session.configuration.interactive === true;
}

export function onAdapterEvent<Name extends keyof Events>(
  name: Name,
  listener: (body: Events[Name], session: vscode.DebugSession) => void,
): vscode.Disposable {
  return vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
    if (session.type === 'oz' && event === name) listener(body as Events[Name], session);
  });
}

export class Sessions implements vscode.DebugAdapterTrackerFactory {
  private readonly phases = new Map<vscode.DebugSession, Phase>();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a session begins, ends, pauses, goes on or becomes the active one. */
  readonly onDidChange = this.changed.event;

  constructor(subscriptions: Subscriptions) {
    subscriptions.push(
      this.changed,
      vscode.debug.registerDebugAdapterTrackerFactory('oz', this),
      vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
      vscode.debug.onDidTerminateDebugSession((session) => this.forget(session)),
    );
  }

  /** The session that the views show: the active one, or else the latest. */
  get shown(): vscode.DebugSession | undefined {
    const active = vscode.debug.activeDebugSession;
    return active && this.phases.has(active) ? active : [...this.phases.keys()].at(-1);
  }

  get interactive(): vscode.DebugSession | undefined {
    return [...this.phases.keys()].find(isInteractive);
  }

  /** Returns undefined for a session that has ended. */
  phaseOf(session: vscode.DebugSession): Phase | undefined {
    return this.phases.get(session);
  }

  /** Resolves once a session has its breakpoints, or has ended. */
  async started(session: vscode.DebugSession): Promise<void> {
    while (this.phaseOf(session) === 'starting') {
      await new Promise<void>((resolve) => {
        const listener = this.onDidChange(() => {
          listener.dispose();
          resolve();
        });
      });
    }
  }

  createDebugAdapterTracker(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    let endIsExpected = false;
    this.phases.set(session, 'starting');
    this.changed.fire();
    return {
      onWillReceiveMessage: ({ command }: AdapterMessage) => {
        endIsExpected ||= command === 'disconnect';
      },
      onDidSendMessage: (message: AdapterMessage) => this.observe(session, message),
      onExit: () => {
        this.forget(session);
        if (!endIsExpected) reportCrash(session);
      },
      onWillStopSession: () => this.forget(session),
    };
  }

  private observe(session: vscode.DebugSession, { event, command = '', success }: AdapterMessage): void {
    const phase = this.phases.get(session);
    if (!phase) return;
    const began = phase === 'starting' && command === 'configurationDone';
    const resumed = event === 'continued' || (success === true && resumingRequests.has(command));
    if (event !== 'stopped' && !began && !resumed) return;
    this.phases.set(session, event === 'stopped' ? 'paused' : 'running');
    this.changed.fire();
  }

  private forget(session: vscode.DebugSession): void {
    if (this.phases.delete(session)) this.changed.fire();
  }
}

function reportCrash(session: vscode.DebugSession): void {
  const [advice, restart] = isInteractive(session)
    ? ['Restart it, and feed your declarations again.', { command: 'oz.restartSession' }]
    : ['Restart it to run the program again.', { command: 'oz.startAgain', arguments: [session] }];
  report(new Problem(`ozdbg has stopped unexpectedly. ${advice}`, [{ title: 'Restart', ...restart }, openSetting('ozdbg')]));
}
