// Finds ozls and ozdbg. Every process starts from a path found here, so trust is checked here.
import { accessSync, chmodSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { Problem } from './problems';

export const pathSettings = { ozls: 'oz.languageServer.path', ozdbg: 'oz.debugger.path' } as const;
export type Binary = keyof typeof pathSettings;

export function openSetting(binary: Binary): vscode.Command {
  return { title: 'Open Settings', command: 'workbench.action.openSettings', arguments: [pathSettings[binary]] };
}

export class Binaries {
  constructor(private readonly extensionPath: string) {}

  /** Returns the binary that the setting names, or else the bundled one, or else the one on PATH. */
  locate(binary: Binary): string {
    if (!vscode.workspace.isTrusted) {
      throw new Problem('Oz runs nothing in Restricted Mode. Trust this folder first.', [
        { title: 'Manage Trust', command: 'workbench.trust.manage' },
      ]);
    }
    const setting = pathSettings[binary];
    const configured = vscode.workspace.getConfiguration().get<string>(setting)?.trim();
    if (configured) {
      // A relative path would find a program in whichever folder is open.
      if (path.isAbsolute(configured) && isExecutable(configured)) return configured;
      throw new Problem(
        `${binary} was not found at ${configured}. Set ${setting} to a program's absolute path, or clear it to use the extension's own.`,
        [openSetting(binary)],
      );
    }
    const name = process.platform === 'win32' ? `${binary}.exe` : binary;
    const bundled = path.join(this.extensionPath, 'bin', name);
    if (isExecutable(bundled) || makeExecutable(bundled)) return bundled;
    const folders = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
    const installed = folders.map((folder) => path.join(folder, name)).find(isExecutable);
    if (installed) return installed;
    throw new Problem(
      `${binary} is missing. Install the Oz Tools .vsix for ${process.platform}-${process.arch}, or set ${setting}.`,
      [openSetting(binary)],
    );
  }
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A package that was built on Windows has no execute permissions. */
function makeExecutable(file: string): boolean {
  try {
    chmodSync(file, 0o755);
    return isExecutable(file);
  } catch {
    return false;
  }
}
