// Searches for a schedule that makes a program fail, and replays it under the debugger.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { mkdtemp, readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Binaries } from '../binaries';
import { Problem, command, inform } from '../problems';
import type { Finding } from '../protocol';
import type { Subscriptions } from '../subscriptions';
import { lastLine } from '../text';
import { fileName, saveProgram } from './launch';

const exitStatus = { nothingFound: 0, exception: 1, hang: 3 };
const keptErrorLength = 1 << 16;

interface Outcome {
  status: number | null;
  stderr: string;
}

export class Explorer {
  /** Recordings stay until the window closes, so that their sessions can be restarted. */
  private readonly scratchFolders: string[] = [];
  private readonly shutdown = new AbortController();

  constructor(
    private readonly binaries: Binaries,
    subscriptions: Subscriptions,
  ) {
    subscriptions.push(
      this,
      command('oz.exploreSchedules', (uri?: vscode.Uri) => this.explore(uri)),
    );
  }

  dispose(): void {
    this.shutdown.abort();
    for (const folder of this.scratchFolders) rmSync(folder, { recursive: true, force: true });
  }

  private async explore(uri: vscode.Uri | undefined): Promise<void> {
    const ozdbg = this.binaries.locate('ozdbg');
    const program = await saveProgram(uri);
    if (!program) return;
    const name = fileName(program);
    const scratch = await mkdtemp(path.join(tmpdir(), 'oz-explore-'));
    this.scratchFolders.push(scratch);
    const findings = path.join(scratch, 'findings.json');
    const recording = path.join(scratch, 'recording');
    const args = ['explore', '--findings', findings, '--record', recording, program.fsPath];
    const cwd = path.dirname(program.fsPath);

    const outcome = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: `Exploring the schedules of ${name}`, cancellable: true },
      (_, cancellation) => this.search(ozdbg, args, cwd, cancellation),
    );
    if (!outcome) return;
    if (outcome.status === exitStatus.nothingFound) {
      inform(lastLine(outcome.stderr));
      return;
    }
    const finding = await firstFinding(findings);
    const failed = outcome.status === exitStatus.exception || outcome.status === exitStatus.hang;
    if (!failed) throw new Problem(`Could not explore ${name}: ${finding?.message ?? (lastLine(outcome.stderr) || 'ozdbg was killed')}`);
    inform(`Replaying a schedule of ${name} that fails${finding ? `: ${finding.message}` : ''}`);
    const configuration = { type: 'oz', request: 'launch', name: `${name} (failing schedule)`, recording, cwd };
    await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(program), configuration, { suppressSaveBeforeStart: true });
  }

  /** Returns undefined if the search was cancelled. */
  private async search(ozdbg: string, args: string[], cwd: string, cancellation: vscode.CancellationToken): Promise<Outcome | undefined> {
    // A search changes no file and starts no process, so it has nothing to tidy up.
    const killSignal = 'SIGKILL';
    const child = spawn(ozdbg, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'], signal: this.shutdown.signal, killSignal });
    cancellation.onCancellationRequested(() => child.kill(killSignal));
    let stderr = '';
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      stderr = (stderr + chunk).slice(-keptErrorLength);
    });
    const [status] = (await once(child, 'close')) as [number | null];
    return cancellation.isCancellationRequested ? undefined : { status, stderr };
  }
}

/** There is no file of findings after bad usage or a crash. */
async function firstFinding(file: string): Promise<Finding | undefined> {
  try {
    return (JSON.parse(await readFile(file, 'utf8')) as { findings: Finding[] }).findings[0];
  } catch {
    return undefined;
  }
}
