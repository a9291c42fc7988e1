// Nothing that a user does to a file or a window may cost a tag.
import { declaring } from '../../../src/annotation/editing/relabel';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { taggedIn, Window } from '../../annotation/support';
import { Editor, retry } from './driver';

const TEXT = 'It was late at night.\nThe nurse gave him aspirin today.\nThen he slept well.\n';
const STORE = 'annotations/drugs.jsonl';
function storeOf(text, word) {
  const window = new Window(text).apply({});
  return window.apply({ put: declaring(window.store, ['DRUG', 'ROLE']) }).mark(word, 'DRUG').stored;
}

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    files: { 'a.txt': TEXT, [STORE]: storeOf(TEXT, 'aspirin') },
    settings: {
      'files.autoSave': 'off',
      'marginalia.autoTag': ['plaintext'],
      'marginalia.models': [STORE],
    },
  });
  await editor.run('View: Close All Editors');
  await editor.open('a.txt');
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const ticks = () =>
  expect.poll(async () => (await editor.labels()).filter((label) => label.endsWith('✓')).join(' '));
const store = () => expect.poll(() => taggedIn(editor.read(STORE)));
const press = (keys) => editor.press(keys);
async function tag(word, key) {
  await editor.goTo(TEXT, word);
  await press(key);
}

test('Revert File keeps the tags from before and after an edit', async () => {
  await ticks().toBe('aspirin/DRUG✓');
  for (const [old, word] of Object.entries({ late: 'dark', gave: 'sold' })) {
    await editor.goTo(TEXT, old, true);
    await editor.page.keyboard.type(word);
  }
  await tag('nurse', 'Alt+q 2');
  await store().toContain('nurse/B-ROLE sold');
  await editor.run('File: Revert File');
  await store().toContain('nurse/B-ROLE gave');
  await ticks().toBe('nurse/ROLE✓ aspirin/DRUG✓');
});

test('a tag that cannot be written has no tick until it is', async () => {
  // A stale lock that cannot be removed fails for every user, also for root.
  const lock = join(editor.workspace, 'annotations/.drugs.jsonl.locked');
  mkdirSync(lock);
  writeFileSync(join(lock, 'a'), '');
  await tag('night', 'Alt+q 1');
  const toast = await editor.notification('Your last change is not saved');
  await ticks().toBe('nurse/ROLE✓ aspirin/DRUG✓');
  await editor.screenshot('keeping-failed-write');
  rmSync(lock, { recursive: true });
  await toast.getByRole('button', { name: 'Try Again' }).click();
  await ticks().toBe('night/DRUG✓ nurse/ROLE✓ aspirin/DRUG✓');
  await store().toContain('night/B-DRUG');
});

test('Save As takes the tags along', async () => {
  await editor.run('File: Save As...');
  const input = editor.picker.locator('.quick-input-box input');
  await editor.picker.locator('.monaco-list-row', { hasText: 'welcome.md' }).waitFor();
  await expect.poll(() => input.inputValue()).toMatch(/a\.txt$/);
  await input.fill(join(editor.workspace, 'b.txt'));
  await press('Enter');
  await editor.page.locator('.tab.active', { hasText: 'b.txt' }).waitFor();
  await store().toMatch(/^a\.txt: .*^b\.txt: /ms);
  await ticks().toBe('night/DRUG✓ nurse/ROLE✓ aspirin/DRUG✓');
});

test('tags follow words that are cut, and pasted into another file', async () => {
  editor.write('c.txt', 'Who said so?\n');
  await editor.goTo(TEXT, 'him aspirin', true);
  await press('Control+x');
  await press('Control+s');
  await editor.open('c.txt');
  await editor.goTo('Who said so?\n', 'so', true);
  await press('Control+v');
  await ticks().toBe('aspirin/DRUG✓');
  await press('Control+s');
  await store().toContain('c.txt: Who/_ said/_ him/_ aspirin/B-DRUG');
  expect(taggedIn(editor.read(STORE))).not.toMatch(/^b\.txt.*aspirin/m);
});

test('a key acts where it was pressed, though the cursor moves on before the host hears of it', async () => {
  const text = 'Rain fell.\nSnow came.\nWind blew.\nHail followed.\n';
  editor.write('d.txt', text);
  await editor.open('d.txt');
  const accepted = () =>
    expect.poll(() => taggedIn(editor.read(STORE)).match(/(?<=^d\.txt: )\w+/gm));
  // VS Code treats a command's first use apart from the later ones.
  for (const words of [['Rain'], ['Rain', 'Wind']]) {
    await editor.goTo(text, words.at(-1));
    await editor.whileHostIsBusy(() => press('Alt+y ArrowDown'));
    await accepted().toEqual(words);
  }
});

test('every folder of a workspace has its stores read and written', async () => {
  const other = 'Take two ibuprofen and call a doctor.\n';
  editor.write('../second/a.txt', other);
  editor.write(`../second/${STORE}`, storeOf(other, 'ibuprofen'));
  const folders = [{ path: 'workspace' }, { path: 'second' }];
  const settings = { 'marginalia.models': [`../second/${STORE}`] };
  editor.write('../both.code-workspace', JSON.stringify({ folders, settings }));
  const address = new URL(editor.page.url());
  address.search = `workspace=${join(editor.workspace, '../both.code-workspace')}`;
  const second = editor.page.getByRole('treeitem', { name: 'a.txt' }).nth(1);
  // Now and then code-server opens a new workspace file without its folders.
  await retry(async (timeout) => {
    await editor.page.goto(address.href);
    await second.waitFor({ timeout: 10_000 + timeout });
  });
  await second.dblclick();
  await ticks().toBe('ibuprofen/DRUG✓');
  await editor.goTo(other, 'doctor');
  await press('Alt+q 2');
  await expect
    .poll(() => taggedIn(editor.read(`../second/${STORE}`)))
    .toMatch(/^a\.txt: .*doctor\/B-ROLE/);
  expect(editor.read(STORE)).not.toContain('doctor');
  // The command line looks for a layout in the file's own folder.
  await editor.run('Marginalia: Choose Text Layout');
  await editor.pick('One text to a line');
  await editor.page.locator('[id="marginalia.marginalia.layout"]').getByText('One text').waitFor();
  expect(JSON.parse(editor.read('../second/.vscode/settings.json'))).toEqual({
    'marginalia.textLayouts': { 'a.txt': 'lines' },
  });
});
