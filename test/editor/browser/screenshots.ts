// `npm run screenshots` retakes the pictures of the README and the walkthrough, in both themes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import UPNG from 'upng-js';
import { packageExtension } from '../../../scripts/editor/vsix.mjs';
import { root } from '../../../scripts/shell.mjs';
import { Editor } from './driver';
import { guideNotes } from './guide';
import { shownPanel } from './panels';

const SETTLE_MS = 1200;
const SETTINGS = {
  'marginalia.autoTag': ['markdown', 'plaintext'],
  'window.commandCenter': false,
  'workbench.layoutControl.enabled': false,
  'breadcrumbs.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.lineNumbers': 'off',
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.wordWrap': 'on',
};

/** Each sets the screen up, and returns what has to be done again after a change of theme. */
const SCENES = {
  async tags(editor: Editor) {
    await editor.run('View: Close Primary Side Bar');
    return () => editor.hover('flies');
  },
  async marginals(editor: Editor) {
    await editor.run('View: Close Primary Side Bar');
    await editor.click('flies');
    await editor.run('Marginalia: Show Marginals');
    await shownPanel(editor).locator('td.best').first().waitFor();
  },
  async annotate(editor: Editor) {
    await editor.open('notes.txt');
    await editor.run('View: Close Other Editors in Group');
    await editor.run('Marginalia: New Tag Set');
    await editor.answer('A name for the tag set', 'medicines');
    await editor.answer('Entities of one word');
    await editor.answer('The labels', 'DRUG DOSE');
    await editor.notification('to label them');
    const { keyboard } = editor.page;
    const mark = async (label: string) => {
      await keyboard.press('Alt+m');
      await editor.page.getByText('Tag “').waitFor();
      await editor.pick(label);
      await editor.page.waitForTimeout(SETTLE_MS);
    };
    for (const drug of ['aspirin', 'warfarin', 'heparin']) {
      await editor.click(drug);
      await mark('DRUG');
      for (const key of ['Control+ArrowRight', 'ArrowRight']) await keyboard.press(key);
      for (let word = 0; word < 2; word++) await keyboard.press('Control+Shift+ArrowRight');
      await mark('DOSE');
      await keyboard.press('Alt+y');
    }
    editor.configure({
      'marginalia.models': ['annotations/medicines.jsonl'],
      'marginalia.reviewFiles': ['notes.txt'],
    });
    await editor.run('View: Show Marginalia');
    await editor.page.getByRole('treeitem', { name: /^DRUG.*mentions/ }).click();
    await editor.click('Friday');
  },
  async report(editor: Editor) {
    await editor.run('View: Close Primary Side Bar');
    await editor.run('Marginalia: Show Model Report');
    await editor.pick('en-upos-accurate');
    await shownPanel(editor).locator('.facts').waitFor();
  },
  async trellis(editor: Editor) {
    await editor.run('View: Close Primary Side Bar');
    await editor.run('Marginalia: Open Sample');
    await editor.pick('An HMM');
    await shownPanel(editor).getByRole('tab', { name: 'Trellis' }).click();
    await shownPanel(editor).getByRole('button', { name: 'Viterbi', exact: true }).click();
    await shownPanel(editor).locator('.node', { hasText: '0.002304' }).first().click();
    await editor.run('View: Toggle Maximize Editor Group');
  },
};

/** A third of the size, which counts towards the package's. */
function withPalette(png: Buffer): Buffer {
  const image = UPNG.decode(png);
  return Buffer.from(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, 256));
}

async function take(name: string): Promise<void> {
  const editor = await Editor.start({
    files: { 'notes.txt': guideNotes() },
    settings: SETTINGS,
    viewport: { width: 1040, height: 600 },
  });
  try {
    await editor.page.locator('.view-line span[class*="dyn-rule-"]').first().waitFor();
    const finish = await SCENES[name](editor);
    for (const theme of ['dark', 'light'] as const) {
      await editor.setTheme(theme);
      await editor.run('Notifications: Clear All Notifications');
      await editor.page.mouse.move(0, 400);
      await editor.page.waitForTimeout(SETTLE_MS);
      await finish?.();
      await editor.page.waitForTimeout(SETTLE_MS);
      const picture = withPalette(await editor.page.screenshot());
      writeFileSync(join(root, 'media/screenshots', `${name}-${theme}.png`), picture);
    }
  } finally {
    await editor.screenshot(`last-${name}`);
    await editor.close();
  }
}

async function main(names: string[]): Promise<void> {
  packageExtension();
  for (const name of names.length > 0 ? names : Object.keys(SCENES)) await take(name);
}

void main(process.argv.slice(2));
