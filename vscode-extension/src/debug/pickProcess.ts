import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import { Problem } from '../problems';
import { parseProcessTable } from './processTable';

/** Asks which running Oz program to attach to, and returns its process ID. */
export async function pickProcess(ozdbg: string): Promise<string | undefined> {
  const { stdout } = await promisify(execFile)(ozdbg, ['ps']);
  const items = parseProcessTable(stdout).map(({ pid, time, threads, findings, program }) => ({
    pid,
    label: program,
    description: `process ${pid}, running for ${time}`,
    detail: `Threads: ${threads}. Findings: ${findings}.`,
  }));
  if (items.length === 0) throw new Problem('No Oz programs are running. Start one with "ozdbg run FILE.oz".');
  const picked = await vscode.window.showQuickPick(items, { placeHolder: 'The Oz program to attach to', matchOnDescription: true });
  return picked?.pid;
}
