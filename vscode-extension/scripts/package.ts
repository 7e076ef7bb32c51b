// Builds one .vsix for each target, with that platform's ozls and ozdbg inside.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import { build, type Metafile } from 'esbuild';

const root = path.dirname(__dirname);

const goPlatforms: Record<string, { GOOS: string; GOARCH: string }> = {
  'darwin-arm64': { GOOS: 'darwin', GOARCH: 'arm64' },
  'darwin-x64': { GOOS: 'darwin', GOARCH: 'amd64' },
  'linux-arm64': { GOOS: 'linux', GOARCH: 'arm64' },
  'linux-x64': { GOOS: 'linux', GOARCH: 'amd64' },
  'win32-arm64': { GOOS: 'windows', GOARCH: 'arm64' },
  'win32-x64': { GOOS: 'windows', GOARCH: 'amd64' },
};

function requestedTargets(): string[] {
  const { values } = parseArgs({ options: { target: { type: 'string', multiple: true }, all: { type: 'boolean' } } });
  const known = Object.keys(goPlatforms);
  const targets = values.all ? known : (values.target ?? [`${process.platform}-${process.arch}`]);
  const unknown = targets.find((target) => !known.includes(target));
  if (unknown !== undefined) throw new Error(`${unknown} is not one of ${known.join(', ')}`);
  return targets;
}

/** The bundled packages' licences ask that their text go along. */
function notices({ inputs }: Metafile): string {
  const folders = new Set(Object.keys(inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const noticesOf = (folder: string): string[] =>
    readdirSync(path.join(root, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(path.join(root, folder, name), 'utf8')}`);
  return [...folders].flatMap(noticesOf).join('\n\n');
}

async function bundle(): Promise<void> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['src/extension.ts'],
    outdir: 'dist',
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
  });
  const goNotices = execFileSync('go', ['run', './internal/release', '-notices'], { cwd: path.dirname(root), encoding: 'utf8' });
  writeFileSync(path.join(root, 'dist', 'third-party-notices.txt'), `${notices(metafile)}\n\n${goNotices}`);
}

function buildBinaries(target: string): void {
  const bin = path.join(root, 'bin');
  rmSync(bin, { recursive: true, force: true });
  execFileSync('go', ['build', '-trimpath', '-ldflags=-s -w', '-o', bin + path.sep, './cmd/ozls', './cmd/ozdbg'], {
    cwd: path.dirname(root),
    env: { ...process.env, ...goPlatforms[target], CGO_ENABLED: '0' },
    stdio: 'inherit',
  });
}

async function main(): Promise<void> {
  const targets = requestedTargets();
  await bundle();
  copyFileSync(path.join(root, '..', 'LICENSE'), path.join(root, 'LICENSE'));
  for (const target of targets) {
    buildBinaries(target);
    await createVSIX({
      cwd: root,
      target,
      packagePath: path.join(root, `oztools-${target}.vsix`),
      dependencies: false,
      baseContentUrl: 'https://github.com/oztools/oztools/blob/HEAD/vscode-extension',
      baseImagesUrl: 'https://github.com/oztools/oztools/raw/HEAD/vscode-extension',
    });
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
