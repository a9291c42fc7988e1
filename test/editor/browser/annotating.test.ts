// The guide of docs/annotating.md, by keyboard, and then the rest of the loop.
import { taggedIn } from '../../annotation/support';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { root, runNode } from '../../../scripts/shell.mjs';
import { Editor } from './driver';
import { guideNotes } from './guide';

const NOTES = guideNotes();
const STORE = 'annotations/medicines.jsonl';

let editor: Editor;
let text = NOTES;
beforeAll(async () => {
  editor = await Editor.start({
    files: { 'notes.txt': NOTES },
    settings: { 'files.autoSave': 'off' },
  });
  for (const name of readdirSync(editor.workspace)) {
    if (name !== 'notes.txt') rmSync(join(editor.workspace, name), { recursive: true });
  }
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const labels = () => expect.poll(() => editor.labels());
const store = () => expect.poll(() => taggedIn(editor.read(STORE)));
const picker = () => editor.picker;
const pane = (title: string) => editor.pane(title);
const position = () => editor.position;

async function press(key: string, times = 1) {
  for (let i = 0; i < times; i++) await editor.page.keyboard.press(key);
}

/** Types into the open picker, and accepts once the row is the one in focus. */
async function choose(row: string, typed = row) {
  await picker().locator('.quick-input-box input').fill(typed);
  await picker().locator('.monaco-list-row.focused', { hasText: row }).waitFor();
  await press('Enter');
}

async function run(title: string) {
  await press('F1');
  await choose(title, `>${title}`);
}

const goTo = (words: string, select = false) => editor.goTo(text, words, select);

async function label(words: string, choice: string) {
  await goTo(words, words.includes(' '));
  await press('Alt+m');
  await picker().getByText('Tag “').waitFor();
  await choose(choice);
  await picker().waitFor({ state: 'hidden' });
}

const accepted = () => taggedIn(editor.read(STORE)).match(/\.\/O$/gm)?.length ?? 0;
async function accept() {
  // The store may have a choice before its picker has closed, and a key would go to the picker.
  await picker().waitFor({ state: 'hidden' });
  const before = accepted();
  await press('Alt+y');
  await expect.poll(accepted).toBe(before + 1);
}

test('a new tag set gives suggestions after three sentences', async () => {
  await editor.open('notes.txt');
  await run('Marginalia: New Tag Set');
  await editor.answer('A name for the tag set', 'medicines');
  await editor.answer('Entities of one word');
  await editor.answer('The labels', 'DRUG DOSE');
  await editor.notification('to label them');
  await editor.screenshot('annotate-new');
  for (const [drug, dose] of [
    ['aspirin', '75 mg'],
    ['warfarin', '5 mg'],
    ['heparin', '20 ml'],
  ]) {
    await label(drug, 'DRUG');
    await labels().toContain(`${drug}/DRUG✓`);
    await press('ArrowRight', drug.length + 1);
    await press('Shift+ArrowRight', dose.length);
    await press('Alt+m');
    await picker().getByText(`Tag “${dose}”`).waitFor();
    await choose('DOSE');
    await store().toContain(` ${dose.split(' ')[0]}/B-DOSE`);
    await accept();
  }
  await labels().toEqual(expect.arrayContaining(['insulin/DRUG', 'ml/DOSE', 'mg/DOSE✓']));
  expect((await editor.styleOf('warfarin')).fontWeight).toBe('700');
  expect((await editor.styleOf('insulin')).fontWeight).toBe('400');
  await editor.screenshot('annotate-suggestions');
});

test('a correction changes its neighbour, and can be undone and redone', async () => {
  await goTo('10 ml');
  await press('Alt+m');
  await expect
    .poll(() => picker().locator('.monaco-list-row').first().innerText())
    .toMatch(/DOSE.*%/s);
  await editor.screenshot('annotate-picker');
  await press('Escape');
  // Without its number, "metres" is no longer the end of a dose.
  await labels().toContain('metres/DOSE');
  await goTo('200', true);
  await press('Alt+m');
  await picker().getByText('Tag “200”').waitFor();
  await choose('Not an entity');
  await labels().not.toContain('metres/DOSE');
  await press('Alt+u');
  await labels().toContain('metres/DOSE');
  await press('Shift+Alt+u');
  await store().toContain('walked/_ 200/O');
  await press('Alt+u');
  await store().not.toContain('walked/');
  await label('folic acid', 'DRUG');
  await labels().toContain('acid/DRUG✓');
});

test('one click in the hover confirms a tag', async () => {
  const hover = await editor.hover('digoxin');
  await editor.screenshot('annotate-hover');
  await hover
    .getByRole('link', { name: 'B-DRUG' })
    .or(hover.locator('a', { hasText: 'B-DRUG' }))
    .first()
    .click();
  await labels().toContain('digoxin/DRUG✓');
});

test('the side bar shows progress, the queue and the entities', async () => {
  await run('View: Show Marginalia');
  await pane('Tag Sets').getByText('3 accepted, 2 begun').waitFor();
  await pane('Review Queue').getByText('He walked').waitFor();
  await pane('Tag Sets').getByText('Has learned from 5 sentences').waitFor();
  await pane('Tag Sets').getByText('Needs examples: DOSE').waitFor();
  await pane('Tag Sets').getByText('Too few sentences for a score').waitFor();
  const drugs = pane('Entities').getByRole('treeitem', { name: /^DRUG/ });
  const digoxin = pane('Entities').getByRole('treeitem', { name: 'digoxin, 1 mention' });
  await drugs.click();
  await digoxin.click();
  await expect.poll(() => position().innerText()).toBe('Ln 8, Col 12');
  await editor.screenshot('annotate-side-bar');
});

test('one key goes through the queue, and the model is saved', async () => {
  for (let left = 5; left > 0; left--) {
    await goTo('The nurse');
    await press('Alt+x');
    await expect.poll(() => position().innerText()).toMatch(/^Ln [4-8]/);
    if ((await position().innerText()).startsWith('Ln 5'))
      await label('200 metres', 'Not an entity');
    await accept();
  }
  await pane('Review Queue').getByText('Every sentence is accepted').waitFor();
  await run('Marginalia: Save Model');
  await editor.answer('Save the model as');
  await editor.notification('Saved medicines.marginalia');
  const cli = (...args: string[]) =>
    runNode([join(root, 'dist/cli.js'), ...args], { cwd: editor.workspace, stdio: 'pipe' });
  const tagged = () => cli('tag', 'notes.txt', '--model', 'medicines.marginalia', '--to', 'slash');
  expect(tagged()).toContain('folic/B-DRUG acid/I-DRUG');
  rmSync(join(editor.workspace, 'medicines.marginalia'));
  cli('train', STORE, '--out', 'medicines.marginalia');
  expect(tagged()).toContain('warfarin/B-DRUG 5/B-DOSE mg/I-DOSE');
  expect(editor.read('notes.txt')).toBe(NOTES);
});

test('annotations follow an edit above them, and are all there after a reload', async () => {
  const before = await editor.labels();
  await goTo('The nurse');
  await editor.page.keyboard.type('Ward seven is quiet.\n');
  text = `Ward seven is quiet.\n${NOTES}`;
  await press('Control+s');
  await expect.poll(() => editor.read(STORE)).toContain('"before":"Ward seven is quiet."');
  await editor.reload();
  await editor.status.getByText('medicines').waitFor({ timeout: 60_000 });
  await labels().toEqual(expect.arrayContaining(before));
  await pane('Tag Sets').getByText('Has learned from 8 sentences').waitFor();
});

test('a deleted sentence is listed as lost, and comes back', async () => {
  await editor.click('folic');
  await press('Control+Shift+k');
  await pane('Lost Annotations').locator('.pane-header').click();
  await pane('Lost Annotations').getByText('They stopped folic acid').waitFor();
  await editor.setTheme('light');
  await editor.screenshot('annotate-lost-light');
  await editor.click('Ward');
  await press('Control+z');
  await labels().toContain('acid/DRUG✓');
  await pane('Lost Annotations').getByText('None.').waitFor();
});

test('words are split and joined, and all of it is exported', async () => {
  await goTo('folic');
  await press('Alt+j');
  await picker().getByText('“folic acid”').waitFor();
  await editor.screenshot('annotate-split-light');
  await choose('Join with next word');
  await store().toContain('folic acid/B-DRUG');
  await run('Marginalia: Export Tags');
  await choose('CoNLL-U');
  await expect
    .poll(() => picker().locator('.quick-input-box input').inputValue())
    .toContain('-tagged');
  await press('Enter');
  await editor.notification('Exported 9 sentences');
  expect(editor.read('notes-tagged.conllu')).toMatch(/\tfolic acid\t.*NE=B-DRUG/);
});
