// Drives the built ozdbg with the client that VS Code's own adapters are tested with.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { env } from 'node:process';
import { after, before, test } from 'node:test';
import { URL, fileURLToPath } from 'node:url';

import { DebugClient } from '@vscode/debugadapter-testsupport';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'oz'));
const ozdbg = join(scratch, 'ozdbg.exe');

before(() => execFileSync('go', ['build', '-o', ozdbg, '.'], { cwd: beside('../../cmd/ozdbg'), stdio: 'inherit' }));
after(() => rmSync(scratch, { recursive: true }));

async function connect(t) {
  const client = new DebugClient(ozdbg, 'dap', 'oz', {
    env: { ...env, OZTOOLS_RUNTIME_DIR: join(scratch, 'runs'), OZTOOLS_CACHE_DIR: join(scratch, 'cache') },
  });
  client.defaultTimeout = 60_000;
  await client.start();
  t.after(() => client.stop());
  return client;
}

test('a breakpoint, a deadlock and its repair', async (t) => {
  const client = await connect(t);
  const program = beside('../testdata/knot.oz');
  let output = '';
  client.on('output', ({ body }) => (output += body.category === 'stdout' ? body.output : ''));

  await client.hitBreakpoint({ program }, { path: program, line: 4 });

  const [{ body: stop }] = await Promise.all([client.waitForEvent('stopped'), client.continueRequest({ threadId: 1 })]);
  assert.equal(stop.reason, 'exception');
  assert.match(stop.text, /wait for each other/);
  const { threadId } = stop;
  const [frame] = (await client.stackTraceRequest({ threadId })).body.stackFrames;
  assert.deepEqual([frame.source.path, frame.line], [program, 2]);
  const { edges } = (await client.customRequest('oz/waitGraph')).body;
  assert.deepEqual(edges.filter((edge) => edge.onCycle).map((edge) => edge.label).sort(), ['X', 'Y']);

  await client.evaluateRequest({ expression: 'Y = 10', frameId: frame.id, context: 'repl' });
  const [exited] = await Promise.all([client.waitForEvent('exited'), client.continueRequest({ threadId })]);
  assert.equal(exited.body.exitCode, 0);
  assert.equal(output, '21\n');
});

test('an unknown request is refused, and the session goes on', async (t) => {
  const client = await connect(t);
  await assert.rejects(client.send('dance'), /no request/);
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program: beside('../testdata/sum.oz'), stopOnEntry: true }),
    client.assertStoppedLocation('entry', { line: 2 }),
  ]);
});
