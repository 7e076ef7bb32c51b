// Runs code-server on loopback, with the packed extension installed and a home of its own.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';

export const extensionRoot = path.resolve(__dirname, '../..');
const entry = path.join(extensionRoot, '.cache/code-server/node_modules/code-server/out/node/entry.js');
const vsix = path.join(extensionRoot, `oztools-${process.platform}-${process.arch}.vsix`);

const settings = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'workbench.enableExperiments': false,
  'terminal.integrated.gpuAcceleration': 'off',
  'remote.autoForwardPorts': false,
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'files.autoSave': 'off',
  'workbench.startupEditor': 'none',
  'workbench.reduceMotion': 'on',
  // Lets the test change the theme by changing the browser's colour scheme.
  'window.autoDetectColorScheme': true,
  'window.commandCenter': false,
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
  'editor.fontSize': 13,
  'editor.cursorBlinking': 'solid',
  // What is typed is then exactly what arrives.
  'editor.quickSuggestions': { other: 'off' },
  'editor.acceptSuggestionOnEnter': 'off',
  'debug.toolBarLocation': 'docked',
};

export class CodeServer {
  private readonly scratch = mkdtempSync(path.join(tmpdir(), 'oz-e2e-'));
  readonly workspace = path.join(this.scratch, 'course');
  readonly env = {
    PATH: process.env.PATH,
    HOME: this.scratch,
    TMPDIR: this.scratch,
    EXTENSIONS_GALLERY: '{}',
    OZTOOLS_RUNTIME_DIR: path.join(this.scratch, 'run'),
    OZTOOLS_CACHE_DIR: path.join(this.scratch, 'cache'),
  };
  private readonly userData = path.join(this.scratch, 'data');
  private readonly extensions = path.join(this.scratch, 'extensions');
  private server: ChildProcess | undefined;

  /** Returns the address at which the workspace opens. */
  async start(): Promise<string> {
    cpSync(path.join(__dirname, 'workspace'), this.workspace, { recursive: true });
    this.writeSettings('User', settings);
    const common = [entry, '--user-data-dir', this.userData, '--extensions-dir', this.extensions, '--disable-telemetry', '--disable-update-check'];
    execFileSync(process.execPath, [...common, '--install-extension', vsix], { env: this.env });
    const server = spawn(process.execPath, [...common, '--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-proxy'], {
      env: this.env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.server = server;
    for await (const line of createInterface(server.stdout)) {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (!address) continue;
      setImmediate(() => server.stdout.resume());
      return `${address}/?folder=${encodeURIComponent(this.workspace)}`;
    }
    throw new Error('code-server ended before it listened; has scripts/install-test-tools.sh been run?');
  }

  writeSettings(scope: 'User' | 'Machine', values: object): void {
    mkdirSync(path.join(this.userData, scope), { recursive: true });
    writeFileSync(path.join(this.userData, scope, 'settings.json'), JSON.stringify(values));
  }

  /** The path of a binary inside the installed extension. */
  binary(name: string): string {
    const folder = readdirSync(this.extensions).find((candidate) => candidate.startsWith('oztools.'));
    return path.join(this.extensions, folder ?? '', 'bin', name);
  }

  /** The processes that run a binary of this installation, and no others. */
  processesOf(name: string): number[] {
    const prefix = `${this.binary(name)}\0`;
    const runsBinary = (pid: string): boolean => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, 'utf8').startsWith(prefix);
      } catch {
        return false; // It has just ended.
      }
    };
    return readdirSync('/proc')
      .filter((pid) => /^\d+$/.test(pid) && runsBinary(pid))
      .map(Number);
  }

  async stop(): Promise<void> {
    if (this.server?.pid && this.server.exitCode === null) {
      const exited = once(this.server, 'exit');
      // The whole group, which includes the extension host and what it started.
      process.kill(-this.server.pid, 'SIGKILL');
      await exited;
    }
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 10 });
  }
}
