// One student's sitting, in order, with the packed extension in a real VS Code.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import path from 'node:path';
import { after, before, test } from 'node:test';
import type { Browser } from 'playwright-core';
import { CodeServer, extensionRoot } from './codeServer';
import { Workbench, launchChromium } from './workbench';

const stepLimitMs = 5 * 60_000;

const server = new CodeServer();
let browser: Browser | undefined;
let ui: Workbench;
let hasFailed = false;

before(async () => {
  const address = await server.start();
  // Every later step fails if a workspace is ever allowed to name a binary.
  mkdirSync(path.join(server.workspace, '.vscode'));
  writeFileSync(
    path.join(server.workspace, '.vscode/settings.json'),
    JSON.stringify({ 'oz.languageServer.path': '/no/such/ozls', 'oz.debugger.path': '/no/such/ozdbg' }),
  );
  browser = await launchChromium();
  ui = await Workbench.open(browser, address);
});

after(async () => {
  await browser?.close();
  await server.stop();
});

/** Each step starts where the last one ended, so those after a failure are skipped. */
function step(name: string, run: () => Promise<void>): void {
  test(name, { timeout: stepLimitMs }, async (context) => {
    if (hasFailed) {
      context.skip('an earlier step failed');
      return;
    }
    try {
      await run();
    } catch (error) {
      hasFailed = true;
      await ui.page.screenshot({ path: path.join(extensionRoot, '.cache/failure.png') });
      throw error;
    }
  });
}

const feedLine = (): Promise<void> => ui.press('Control+.', 'Control+l');

function crash(binary: string): void {
  const pids = server.processesOf(binary);
  assert.notDeepEqual(pids, [], `${binary} is running`);
  for (const pid of pids) process.kill(pid, 'SIGKILL');
}

step('runs nothing until the folder is trusted', async () => {
  await ui.openFile('mistake.oz');
  await ui.seeStatus('restricted');
  await feedLine();
  await ui.notification('Oz runs nothing in Restricted Mode').waitFor();
  assert.deepEqual([...server.processesOf('ozls'), ...server.processesOf('ozdbg')], []);
  await ui.answer('Oz runs nothing', 'Manage Trust');
  await ui.find('.workspace-trust-editor').getByRole('button', { name: /^Trust\b/ }).first().click();
  await ui.see('.workspace-trust-editor', 'You trust this folder');
  await ui.run('View: Close All Editors');
});

step('shows a diagnostic', async () => {
  await ui.openFile('mistake.oz');
  await ui.see('.squiggly-error');
  await ui.press('F8');
  await ui.see('.marker-widget', 'Totl');
  await ui.press('Escape');
});

step('completes after System.', async () => {
  await ui.press('Control+End');
  await ui.page.keyboard.type('{System.');
  await ui.repeatUntil(ui.find('.suggest-widget .monaco-list-row', 'showInfo'), () => ui.press('Control+Space'));
  await ui.press('Escape');
  await ui.run('File: Revert File');
});

step('runs past a breakpoint from the button on the title', async () => {
  await ui.openFile('worker.oz');
  await ui.clickLine('Result = N * N');
  await ui.press('F9');
  await ui.see('.codicon-debug-breakpoint');
  await ui.find('.editor-actions').getByRole('button', { name: 'Run File' }).click();
  await ui.seeOutput('the square is 49');
  await ui.seeStatus('no session');
});

step('debugs on F5 with no launch.json, and stops in a second thread', async () => {
  await ui.clickLine('declare');
  await ui.debugUntilPaused();
  await ui.see('.debug-call-stack .monaco-list-row', /Square#2.*paused on breakpoint/i);
  await ui.see('.debug-call-stack .monaco-list-row', 'main blocked on Answer');
  await ui.seeStoppedAt(3);
  await ui.line('N = 7').waitFor();
  await ui.press('F5');
  await ui.seeOutput('the square is 49');
  await ui.seeStatus('no session');
  assert.ok(!existsSync(path.join(server.workspace, '.vscode/launch.json')));
});

step('stops at a deadlock, and shows its graph and its threads', async () => {
  await ui.run('View: Close All Editors');
  await ui.openFile('dinner.oz');
  await ui.debugUntilPaused();
  await ui.see('.exception-widget', 'wait for each other');
  await ui.inWebview('.wait.cycle').nth(2).waitFor();
  assert.equal(await ui.inWebview('.thread.cycle').count(), 3);
  const stroke = await ui.inWebview('.thread.cycle rect').first().evaluate((box) => getComputedStyle(box).stroke);
  assert.notEqual(stroke, 'none', 'the security policy lets the style sheet through');

  await ui.run('Oz: Focus on Threads View');
  await ui.row('Threads', /Deadlocked\s*3/).waitFor();
  await ui.row('Threads', /^Right.*held by Guest#/).waitFor();
  await ui.find('.exception-widget').getByRole('button', { name: /^Close/ }).dispatchEvent('click');
  await ui.run('View: Toggle Panel Visibility');
  await ui.run('View: Focus First Editor Group');
  await ui.see('.monaco-editor.focused');
  await ui.press('Control+Home');
  await ui.line('Each guest').waitFor();
  await ui.photograph('deadlock');

  await ui.row('Threads', /^main/).click();
  await ui.seeCursorOnLine(17);
  await ui.inWebview('.thread.cycle').first().click();
  await ui.seeCursorOnLine(10);
  await ui.stopDebugging();
  await ui.inWebview('p', 'No Oz program is running').waitFor();
  await ui.run('View: Close All Editors');
});

step('opens the Browser on the first Browse, and follows a binding', async () => {
  await ui.run('View: Show Explorer');
  await ui.openFile('lab.oz');
  await ui.clickLine('declare X');
  await feedLine();
  await ui.row('Browser', /^_\s*lab\.oz:1/).waitFor();

  await ui.clickLine('{Show X + 1}');
  await feedLine();
  await ui.seeNotes({ 2: 'blocked: waits for X' });
  await ui.seeStatus('1 blocked');

  await ui.clickLine('X = 42');
  await feedLine();
  await ui.row('Browser', /^42\s*lab\.oz:1/).waitFor();
  await ui.seeOutput(/^43/);
  await ui.seeNotes({});
  await ui.seeStatus('ready');
});

step('feeds a paragraph, and keeps a note on its line through edits', async () => {
  await ui.clickLine('Ys = 1|2|Rest');
  await ui.press('Control+Alt+x');
  await ui.row('Browser', 'lab(answer:42 stream:1|2|_)').locator('.monaco-tl-twistie').click();
  await ui.row('Browser', 'stream: 1|2|_').waitFor();
  await ui.clickLine('{Length Ys}');
  await feedLine();
  await ui.seeStatus('1 blocked');
  await ui.row('Threads', 'waits for the rest of Ys').waitFor();
  await ui.photograph('feeding');

  await ui.press('Home', 'Enter', 'ArrowUp');
  await ui.page.keyboard.insertText("Rest = ['<b>3</b>']");
  await ui.seeNotes({ 10: 'blocked: waits for the rest of Ys' });
  await ui.press('Shift+Home', 'Control+.', 'Control+r');
  await ui.row('Browser', "stream: [1 2 '<b>3</b>']").waitFor();
  await ui.seeStatus('ready');
});

step('puts errors and breakpoints on the lines of unsaved text', async () => {
  await ui.openFile('steps.oz');
  await ui.clickLine('twice(');
  await feedLine();
  await ui.seeOutput(/steps\.oz:6: error: .*Twice/);
  await ui.see('.squiggly-error');

  await ui.clickLine('N + N');
  await ui.press('F9');
  await ui.see('.editor-instance .codicon-debug-breakpoint, .editor-instance .codicon-debug-breakpoint-unverified');
  await ui.press('Control+Home', 'Enter', 'Enter', 'Enter');
  await ui.see('.line-numbers', '10');
  await ui.press('Control+.', 'Control+b');
  await ui.seeStoppedAt(6);
  await ui.press('F5');
  await ui.seeOutput('twice(8)');
  assert.match(readFileSync(path.join(server.workspace, 'steps.oz'), 'utf8'), /^declare/, 'feeding saves nothing');
});

step('debugs a file on F5 beside the interactive session', async () => {
  await ui.run('File: Revert File');
  await ui.openFile('worker.oz');
  await ui.seeStatus('ready');
  await ui.press('F5');
  await ui.seeStoppedAt(3);
  await ui.run('Debug: Stop');
  await ui.seeStatus('ready');
});

step("feeds the walkthrough's example, which is no file", async () => {
  await ui.run('Welcome: Open Walkthrough...');
  await ui.find('.quick-input-list .monaco-list-row', 'Get Started with Oz').click();
  await ui.find('.getting-started-step .monaco-button', 'Open an Example').click();
  await ui.clickLine('{Browse answer(X)}');
  await feedLine();
  await ui.clickLine('{Browse X + 1}');
  await feedLine();
  await ui.seeNotes({ 7: 'blocked: waits for X' });
  await ui.run('Oz: Terminate Fed Threads');
  await ui.seeNotes({});
});

step('offers to restart a debugger that has crashed, and halts', async () => {
  crash('ozdbg');
  await ui.seeStatus('no session');
  await ui.answer('ozdbg has stopped unexpectedly', 'Restart');
  await ui.seeStatus('ready');
  await ui.clickLine('X = 42');
  await ui.press('Control+.', 'h');
  await ui.seeStatus('no session');
  assert.equal(await ui.notification('unexpectedly').count(), 0);
  await ui.run('Notifications: Clear All Notifications');
});

step('explores schedules, and says how much it covered', async () => {
  await ui.openFile('worker.oz');
  await ui.run('Oz: Explore Schedules');
  await ui.notification(/no failure in \d+ schedule/).waitFor();
  await ui.run('Notifications: Clear All Notifications');
});

step('replays the schedule that fails, up to its failure', async () => {
  await ui.openFile('race.oz');
  await ui.run('Oz: Explore Schedules');
  await ui.see('.exception-widget', 'lostUpdate');
  await ui.seeStoppedAt(8);
  await ui.stopDebugging();
  await ui.run('Notifications: Clear All Notifications');
});

step('attaches to a program from the process picker', async () => {
  const program = spawn(server.binary('ozdbg'), ['run', '--timeout', '10m', 'server.oz'], { cwd: server.workspace, env: server.env });
  try {
    await once(program.stdout, 'data');
    await ui.run('Oz: Attach to a Running Program');
    await ui.find('.quick-input-list .monaco-list-row', `process ${program.pid ?? ''}`).click();
    await ui.seeStatus('running');
    await ui.run('Oz: Focus on Threads View');
    await ui.row('Threads', /main.*is in a delay/).waitFor();
  } finally {
    program.kill('SIGKILL');
  }
  await ui.seeStatus('no session');
});

step('offers to restart a language server that has crashed', async () => {
  await ui.run('Notifications: Clear All Notifications');
  await ui.openFile('mistake.oz');
  await ui.see('.squiggly-error');
  crash('ozls');
  await ui.find('.squiggly-error').waitFor({ state: 'hidden' });
  await ui.answer('The Oz language server has stopped', 'Restart');
  await ui.see('.squiggly-error');
});

step('names the remedy for a missing binary', async () => {
  server.writeSettings('Machine', { 'oz.languageServer.path': '/missing/ozls', 'oz.debugger.path': '/missing/ozdbg' });
  await ui.notification('ozls was not found at /missing/ozls. Set oz.languageServer.path').waitFor();
  await ui.clickLine('declare');
  await feedLine();
  await ui.notification('ozdbg was not found at /missing/ozdbg. Set oz.debugger.path').waitFor();
});

step('ends a search that is cancelled', async () => {
  // This search never ends by itself, and holds a pipe open for as long as it lives.
  const endless = path.join(server.workspace, 'endless-search');
  writeFileSync(endless, '#!/bin/sh\nexec sleep 600 >"$0.pipe"\n', { mode: 0o755 });
  execFileSync('mkfifo', [`${endless}.pipe`]);
  await ui.run('Notifications: Clear All Notifications');
  server.writeSettings('Machine', { 'oz.languageServer.path': '/elsewhere/ozls', 'oz.debugger.path': endless });
  await ui.notification('/elsewhere/ozls').waitFor();

  await ui.run('Oz: Explore Schedules');
  await ui.notification('Exploring the schedules of mistake.oz').waitFor();
  const pipe = await open(`${endless}.pipe`);
  await ui.answer('Exploring the schedules', 'Cancel');
  assert.equal(await pipe.readFile('utf8'), '');
  await pipe.close();
});
