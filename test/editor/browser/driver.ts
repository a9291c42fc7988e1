// Drives the packaged extension in a real VS Code, as a person would.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { Page } from 'playwright-core';
import type { TestContext } from 'vitest';
import { launchChromium } from '../../../scripts/editor/chromium.mjs';
import { startCodeServer } from '../../../scripts/editor/code-server.mjs';
import { vsixPath } from '../../../scripts/editor/vsix.mjs';
import { root } from '../../../scripts/shell.mjs';
import { boxOfText, readLabels, readMarkedPieces, readStyle } from './screen';

const THEMES = {
  dark: ['Default Dark Modern', 'vs-dark'],
  light: ['Default Light Modern', 'vs'],
  contrast: ['Default High Contrast', 'hc-black'],
};

export interface EditorOptions {
  /** Written to the scratch workspace, beside a copy of media/samples. */
  files?: Record<string, string | Uint8Array>;
  settings?: Record<string, unknown>;
  /** Leaves Workspace Trust on; the workspace starts in Restricted Mode. */
  restricted?: boolean;
  /** False for a window that has a file open, but no folder. */
  folder?: boolean;
  userAgent?: string;
  viewport?: { width: number; height: number };
}

/** Tries a gesture again, as a person would, with more patience each time. */
export async function retry(gesture: (timeout: number) => Promise<void>) {
  await gesture(3_000)
    .catch(() => gesture(6_000))
    .catch(() => gesture(20_000));
}

export class Editor {
  private constructor(
    readonly page: Page,
    readonly workspace: string,
    readonly close: () => Promise<void>,
  ) {}

  static async start(options: EditorOptions = {}) {
    const { files = {}, settings, restricted, viewport, userAgent, folder = true } = options;
    const home = mkdtempSync(join(tmpdir(), 'marginalia-browser-'));
    const workspace = join(home, 'workspace');
    cpSync(join(root, 'media/samples'), workspace, { recursive: true });
    const server = await startCodeServer({
      home,
      vsix: vsixPath,
      askForTrust: restricted,
      settings: {
        'workbench.colorTheme': THEMES.dark[0],
        'security.workspace.trust.startupPrompt': 'never',
        ...settings,
      },
    });
    const browser = await launchChromium();
    const page = await browser.newPage({
      userAgent,
      viewport: viewport ?? { width: 1280, height: 800 },
    });
    const editor = new Editor(page, workspace, async () => {
      await browser.close();
      await server.stop();
      rmSync(home, { recursive: true, force: true, maxRetries: 3 });
    });
    for (const [name, content] of Object.entries(files)) editor.write(name, content);
    const opened = folder ? workspace : undefined;
    await page.goto(server.urlOf(opened, { openFile: join(workspace, 'welcome.md') }));
    await editor.status.waitFor({ timeout: 60_000 });
    // VS Code restores no editors while its address names a file to open.
    await page.evaluate((url) => history.replaceState(null, '', url), server.urlOf(opened));
    return editor;
  }

  get status() {
    return this.page.locator('.statusbar-item[id="marginalia.marginalia.status"]');
  }

  get picker() {
    return this.page.locator('.quick-input-widget:visible');
  }

  get position() {
    return this.page.locator('[id="status.editor.selection"]');
  }

  /** Presses keys that are separated by spaces, one after another. */
  async press(keys: string) {
    for (const key of keys.split(' ')) await this.page.keyboard.press(key);
  }

  /** A view of the side bar. */
  pane(title: string) {
    return this.page.locator('.pane', { has: this.page.locator('h3.title', { hasText: title }) });
  }

  /** Puts the cursor before the first `words` of the open document, whose text is `text`, by keys alone. */
  async goTo(text: string, words: string, select = false) {
    const { keyboard } = this.page;
    const lines = text.slice(0, text.indexOf(words)).split('\n');
    await keyboard.press('Control+g');
    await this.picker
      .locator('.quick-input-box input')
      .fill(`:${lines.length}:${lines.at(-1).length + 1}`);
    await this.picker.locator('.monaco-list-row.focused', { hasText: `${lines.length}` }).waitFor();
    await keyboard.press('Enter');
    await this.picker.waitFor({ state: 'hidden' });
    // The status bar lags a frame behind the cursor, and later steps go by it.
    await this.position.getByText(`Ln ${lines.length}, Col`).waitFor();
    for (let i = 0; select && i < words.length; i++) await keyboard.press('Shift+ArrowRight');
  }

  /** The document of the open panel. */
  get webview() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  write(name: string, content: string | Uint8Array) {
    mkdirSync(dirname(join(this.workspace, name)), { recursive: true });
    writeFileSync(join(this.workspace, name), content);
  }

  read(name: string) {
    return readFileSync(join(this.workspace, name), 'utf8');
  }

  /** What the extension hosts have logged so far. */
  hostLog() {
    const folder = join(this.workspace, '../data/logs');
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('remoteexthost.log'))
      .map((name) => readFileSync(join(folder, name), 'utf8'))
      .join('');
  }

  /** Does something while the extension host stands still, as it does when it is busy. */
  async whileHostIsBusy(gesture: () => Promise<void>) {
    const pid = Number([...this.hostLog().matchAll(/with pid (\d+) started/g)].at(-1)[1]);
    process.kill(pid, 'SIGSTOP');
    try {
      await gesture();
      // The editor's messages pile up meanwhile.
      await this.page.waitForTimeout(300);
    } finally {
      process.kill(pid, 'SIGCONT');
    }
  }

  /** `before` runs once the file is listed in the picker. Only the tab is waited for. */
  async openTab(name: string, before?: () => Promise<unknown>) {
    await retry(async (timeout) => {
      await this.page.keyboard.press('F1');
      await this.row(basename(name), join(this.workspace, name), timeout);
    });
    await before?.();
    await this.rowWith(basename(name)).click();
    await this.page
      .locator('.tab.active.selected', { hasText: basename(name) })
      .first()
      .waitFor();
  }

  async open(name: string) {
    await this.openTab(name);
    if (/\.(?:marginalia|ipynb)$/.test(name)) return;
    await this.page.waitForFunction(
      (file) =>
        [...document.querySelectorAll<HTMLElement>('.editor-instance .monaco-editor')].some(
          ({ dataset }) => decodeURIComponent(dataset.uri ?? '').endsWith(`/${file}`),
        ),
      basename(name),
    );
  }

  /** Runs a command by its title in the palette, which closes if something else takes the focus. */
  async run(title: string) {
    await retry(async (timeout) => {
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(`>${title}`, { timeout });
      await this.rowWith(title).click({ timeout });
    });
  }

  /**
   * Chooses from a file's menu in the Explorer, and then does `next`. An editor that is still opening,
   * or an earlier rename that ends, takes the focus and so closes what the menu has opened.
   */
  async chooseInExplorer(name: string, item: string, next: (timeout: number) => Promise<unknown>) {
    const row = this.page.locator(`.explorer-folders-view [aria-label="${name}"]`).first();
    await retry(async (timeout) => {
      await this.press('Escape');
      await row.click({ button: 'right' });
      await this.page.getByRole('menuitem', { name: item }).hover({ timeout });
      await this.press('Enter');
      await next(timeout);
    });
  }

  /** Types into the open picker and accepts the row that holds `text`. */
  async pick(text: string, typed = text) {
    const row = await this.row(text, typed);
    await row.click();
  }

  /** Ticks or unticks a row of the open multiple picker; `answer()` then accepts it. */
  async tick(text: string) {
    const row = await this.row(text, text);
    await row.locator('input[type=checkbox], .monaco-checkbox').click();
  }

  /** Accepts the open question, once it shows `prompt`, after typing `text` if there is any. */
  async answer(prompt = '', text?: string) {
    await this.page.locator('.quick-input-widget:visible', { hasText: prompt }).waitFor();
    if (text !== undefined) await this.page.locator('.quick-input-box input').fill(text);
    await this.page.locator('.quick-input-box input').press('Enter');
  }

  /** Labels on screen in reading order, as `word/LABEL`; `group` counts editor groups from 0. */
  async labels(group = 0) {
    return (await this.placedLabels(group)).map(({ word, label }) => `${word}/${label}`);
  }

  /** The same, with whether each lies within the editor's width. */
  placedLabels(group = 0) {
    return this.lines(group).evaluate(readLabels);
  }

  /** The pieces of text on screen that have a colour or another mark, in reading order. */
  markedPieces(group = 0) {
    return this.lines(group).evaluate(readMarkedPieces);
  }

  /** The computed colour and text decoration of the first `text` on screen. */
  styleOf(text: string, group = 0) {
    return this.lines(group).evaluate(readStyle, text);
  }

  async click(text: string, group = 0) {
    const { x, y } = await this.pointAt(text, group);
    await this.page.mouse.click(x, y);
  }

  /** Rests the mouse on a word and returns the hover. */
  async hover(text: string, group = 0) {
    await retry(async (timeout) => {
      const { x, y } = await this.pointAt(text, group);
      await this.page.mouse.move(x - 2, y);
      await this.page.mouse.move(x, y, { steps: 2 });
      // The hover of the word where the mouse was before may be the first to open.
      await this.openHover.getByText(text).first().waitFor({ timeout });
    });
    return this.openHover;
  }

  /** The notification that holds `text`, once it shows. */
  async notification(text: string | RegExp) {
    const toast = this.page.locator('.notification-toast', { hasText: text }).first();
    await toast.waitFor({ timeout: 60_000 });
    return toast;
  }

  /** Changes settings of the workspace; `undefined` removes one. */
  configure(settings: Record<string, unknown>) {
    const file = '.vscode/settings.json';
    let before = {};
    try {
      before = JSON.parse(this.read(file));
    } catch (error) {
      if (error.code !== 'ENOENT') throw error;
    }
    this.write(file, JSON.stringify({ ...before, ...settings }));
  }

  async setTheme(theme: keyof typeof THEMES) {
    const [name, className] = THEMES[theme];
    this.configure({ 'workbench.colorTheme': name });
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  async reload() {
    const loaded = this.page.waitForEvent('load');
    await this.run('Developer: Reload Window');
    await loaded;
    await this.page.locator('.monaco-workbench .statusbar').waitFor();
  }

  /** Saves .cache/screenshots/NAME.png and returns its path. */
  async screenshot(name: string) {
    const path = join(root, '.cache/screenshots', `${name}.png`);
    await this.page.screenshot({ path, animations: 'disabled' });
    return path;
  }

  /** For `afterEach`: keeps a picture of the screen as a failed test left it. */
  async screenshotIfFailed(task: TestContext['task']) {
    if (task.result?.state === 'fail')
      await this.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`);
  }

  private lines(group: number) {
    return this.page.locator('.editor-group-container').nth(group).locator('.view-lines').first();
  }

  private get openHover() {
    const has = this.page.locator('.hover-contents');
    return this.page.locator('.monaco-editor .monaco-hover:visible', { has });
  }

  private async pointAt(text: string, group: number) {
    // A hover that is still open may cover the word.
    await this.page.mouse.move(0, 0);
    if (await this.openHover.isVisible()) await this.page.keyboard.press('Escape');
    await this.openHover.waitFor({ state: 'hidden' });
    const box = await this.lines(group).evaluate(boxOfText, text);
    if (!box) throw new Error(`"${text}" is not on screen`);
    return box;
  }

  private rowWith(hasText: string) {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText }).first();
  }

  private async row(text: string, typed: string, timeout?: number) {
    await this.page.locator('.quick-input-box input').fill(typed, { timeout });
    const row = this.rowWith(text);
    await row.waitFor({ timeout });
    return row;
  }
}
