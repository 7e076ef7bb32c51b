// Drives VS Code's window as a person would. Every step waits for a condition, never for a time.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { type Browser, type Locator, type Page, chromium, errors } from 'playwright-core';
import { extensionRoot } from './codeServer';

/** Only a failure takes this long, however busy the machine is. */
const patienceMs = 90_000;
const retryAfterMs = 5000;

export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--disable-gpu',
      '--disable-lcd-text',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}

export class Workbench {
  private constructor(readonly page: Page) {}

  static async open(browser: Browser, address: string): Promise<Workbench> {
    const page = await browser.newPage({ viewport: { width: 1400, height: 680 }, locale: 'en-US' });
    page.setDefaultTimeout(patienceMs);
    await page.goto(address);
    await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    return new Workbench(page);
  }

  find(selector: string, hasText?: string | RegExp): Locator {
    return this.page.locator(selector, { hasText }).filter({ visible: true }).first();
  }

  async see(selector: string, text?: string | RegExp): Promise<void> {
    await this.find(selector, text).waitFor();
  }

  /** Repeats a harmless action that the editor ignores while it is still loading something. */
  async repeatUntil(result: Locator, action: () => Promise<void>): Promise<void> {
    for (let attempts = patienceMs / retryAfterMs; ; attempts--) {
      await action();
      try {
        await result.waitFor({ timeout: retryAfterMs });
        return;
      } catch (error) {
        if (attempts <= 1 || !(error instanceof errors.TimeoutError)) throw error;
      }
    }
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  private async pick(query: string, label: string): Promise<void> {
    const exactly = this.page.locator('.label-name').getByText(label, { exact: true });
    const row = this.page.locator('.quick-input-list .monaco-list-row', { has: exactly }).filter({ visible: true }).first();
    await this.repeatUntil(row, async () => {
      await this.press('F1');
      await this.page.locator('.quick-input-box input').fill(query);
    });
    await row.click();
  }

  async run(command: string): Promise<void> {
    await this.pick(`>${command}`, command);
  }

  async openFile(name: string): Promise<void> {
    await this.pick(name, name);
    await this.see(`.monaco-editor.focused[data-uri$="${name}"]`);
  }

  /** Puts the cursor at the end of the line that has this text. */
  async clickLine(text: string): Promise<void> {
    await this.line(text).click({ position: { x: 2, y: 8 } });
    await this.parkMouse();
    await this.press('End');
  }

  /** Left over the text, it would bring up hovers that cover what is clicked next. */
  private async parkMouse(): Promise<void> {
    await this.page.mouse.move(400, 5);
  }

  line(text: string | RegExp): Locator {
    return this.find('.editor-instance .view-line', text);
  }

  async seeCursorOnLine(line: number): Promise<void> {
    await this.see('[id="status.editor.selection"]', `Ln ${line},`);
  }

  async seeStoppedAt(line: number): Promise<void> {
    await this.see('.debug-top-stack-frame-line');
    await this.seeCursorOnLine(line);
  }

  async seeStatus(state: string): Promise<void> {
    await this.see('.statusbar-item', `Oz: ${state}`);
  }

  async seeOutput(text: string | RegExp): Promise<void> {
    await this.see('.repl .monaco-list-row .value', text);
  }

  /** Takes the notes by line number. Each is a style's content, and not text in the page. */
  async seeNotes(expected: Record<number, string>): Promise<void> {
    await this.page.waitForFunction((json) => {
      const notes: Record<number, string> = {};
      for (const line of document.querySelectorAll<HTMLElement>('.editor-instance .view-line')) {
        for (const span of line.querySelectorAll('span')) {
          const note = getComputedStyle(span, '::after').content.slice(1, -1);
          if (note.startsWith('blocked')) notes[Math.round(line.offsetTop / line.offsetHeight) + 1] = note;
        }
      }
      return JSON.stringify(notes) === json;
    }, JSON.stringify(expected));
  }

  row(view: string, text: string | RegExp): Locator {
    const pane = this.page.locator('.pane', { has: this.page.locator(`.pane-header h3:text-is("${view}")`) });
    return pane.locator('.monaco-list-row', { hasText: text }).first();
  }

  notification(text: string | RegExp): Locator {
    return this.find('.notification-toast', text);
  }

  async answer(notification: string | RegExp, button: string): Promise<void> {
    await this.notification(notification).getByRole('button', { name: button, exact: true }).click();
  }

  inWebview(selector: string, hasText?: string): Locator {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame').locator(selector, { hasText });
  }

  /** F5 does nothing while the last session is still being cleared away. */
  async debugUntilPaused(): Promise<void> {
    await this.repeatUntil(this.find('.statusbar-item', 'Oz: paused'), async () => {
      if (await this.find('.statusbar-item', 'Oz: no session').count()) await this.press('F5');
    });
  }

  async stopDebugging(): Promise<void> {
    await this.run('Debug: Stop');
    await this.seeStatus('no session');
  }

  /** Saves a picture in each theme, if OZ_SCREENSHOTS names a folder. */
  async photograph(name: string): Promise<void> {
    const folder = process.env.OZ_SCREENSHOTS;
    if (!folder) return;
    await this.parkMouse();
    for (const [colorScheme, themeClass] of [['dark', 'vs-dark'], ['light', 'vs']] as const) {
      await this.page.emulateMedia({ colorScheme });
      await this.see(`.monaco-workbench.${themeClass}`);
      if (await this.find('iframe.webview').count()) await this.inWebview(`body.vscode-${colorScheme}`).waitFor();
      await this.page.screenshot({ path: path.resolve(extensionRoot, folder, `${name}-${colorScheme}.png`), animations: 'disabled' });
    }
  }
}
