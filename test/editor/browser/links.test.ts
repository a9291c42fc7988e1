// A brat project with nested spans and links is corrected in the editor, and goes back.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { root, runNode } from '../../../scripts/shell.mjs';
import { Editor } from './driver';
import { guideNotes } from './guide';

const FIXTURES = 'test/annotation/fixtures/format-2';
const TEXT = readFileSync(`${FIXTURES}/texts/bank.txt`, 'utf8');
const ANN = readFileSync(`${FIXTURES}/bank.ann`, 'utf8');

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({ settings: { 'files.autoSave': 'off' } });
  for (const name of readdirSync(editor.workspace))
    rmSync(join(editor.workspace, name), { recursive: true });
  editor.write('bank.txt', TEXT);
  editor.write('bank.ann', ANN);
  await editor.run('View: Close All Editors');
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const labels = () => expect.poll(() => editor.labels(), { timeout: 60_000 });
const suggestedName = () =>
  expect.poll(() => editor.picker.locator('.quick-input-box input').inputValue());

async function name(placeholder: string, text: string) {
  await editor.picker.getByPlaceholder(placeholder).fill(text);
  await editor.picker.locator('.monaco-list-row.focused', { hasText: text }).waitFor();
  await editor.press('Enter');
  await editor.picker.waitFor({ state: 'hidden' });
}

async function exported(folder: string) {
  await editor.run('Marginalia: Export Annotations');
  await editor.pick('brat');
  await suggestedName().toContain('bank-export');
  await editor.answer('Export as brat', join(editor.workspace, folder));
  await editor.notification('Exported 2 finished sentences.');
  await editor.run('Notifications: Clear All Notifications');
  return editor.read(`${folder}/bank.ann`);
}

test('a span gets another label and keeps its links, and so does one inside it', async () => {
  await editor.run('Marginalia: Import Annotations');
  await editor.pick('bank.ann');
  await editor.answer('A name for the new tag set');
  await editor.notification('Added 2 sentences');
  await labels().toContain('Ida/PER✓');
  await editor.goTo(TEXT, 'Ida');
  await editor.press('Alt+m');
  await editor.pick('ORG');
  await labels().toContain('Ida/ORG✓');
  await editor.goTo(TEXT, 'Oslo', true);
  await editor.press('Alt+m');
  await editor.pick('PART');
  await expect.poll(() => editor.read('annotations/bank.jsonl')).toContain('"PART","text":"Oslo"');
  await editor.screenshot('links-corrected');
  expect(await exported('out')).toBe(ANN.replace('PER 0', 'ORG 0').replace('\tLOC ', '\tPART '));
});

test('a deleted span takes its links along, and one undo brings all back', async () => {
  await editor.goTo(TEXT, 'Ida');
  await editor.press('Alt+q 0');
  const message = await editor.notification('That also deleted 1 link (Hire) and 1 attribute');
  await editor.screenshot('links-deleted');
  await message.getByRole('button', { name: 'Undo' }).click();
  await labels().toContain('Ida/ORG✓');
  await editor.reload();
  await labels().toContain('Ida/ORG✓');
  expect(await exported('again')).toBe(editor.read('out/bank.ann'));
});

test('a nested span, a link and an attribute are added, and brat’s file has just those', async () => {
  await editor.goTo(TEXT, 'Bank', true);
  await editor.press('Alt+q n');
  await name('Pick its label', 'KIND');
  await expect.poll(() => editor.labels().then(String)).toContain('[KIND✓]');
  await editor.goTo(TEXT, 'Ida');
  await editor.press('Alt+q l');
  await editor.pick('Bank of Oslo');
  await name('Pick the relation’s label', 'WorksFor');
  await editor.press('Alt+q e');
  await editor.pick('Set an attribute');
  await name('Pick one, or type', 'Negated');
  await expect.poll(() => editor.read('annotations/bank.jsonl')).toContain('Negated');
  await (await editor.hover('Ida')).getByText('WorksFor').waitFor();
  await editor.screenshot('links-hover');
  await editor.setTheme('light');
  await editor.screenshot('links-light');
  const added = (await exported('more')).replace(editor.read('out/bank.ann'), '');
  expect(added.trim().split('\n').sort()).toEqual([
    'A2\tNegated T1',
    'R2\tWorksFor Arg1:T1 Arg2:T2',
    'T6\tKIND 15 19\tBank',
  ]);
});

test('Export Tags says what tags cannot hold', async () => {
  await editor.run('Marginalia: Export Tags');
  await editor.pick('CoNLL columns');
  await suggestedName().toContain('bank-tagged');
  await editor.answer('Export as');
  const message = await editor.notification('to bank-tagged');
  await editor.screenshot('links-export-tags');
  expect(await message.innerText()).toContain(
    'cannot hold them: 2 nested or overlapping spans, 2 relations, 1 event, 1 equivalence, 2 attributes, 1 note.',
  );
  await editor.run('Notifications: Clear All Notifications');
});

test('the reading view draws arcs, links by dragging, and saves its picture', async () => {
  await editor.run('Marginalia: Show Reading View');
  await editor.webview.getByText('Links', { exact: true }).click();
  const arcs = () => expect.poll(() => editor.webview.locator('.arc-label').allTextContents());
  await arcs().toEqual(expect.arrayContaining(['In', 'Who', 'Where', 'Equiv', 'WorksFor']));
  const box = (label: string) => editor.webview.locator('.box', { hasText: label }).first();
  await box('KIND').dragTo(box('Hire'));
  await name('Pick the relation’s label', 'Of');
  await arcs().toContain('Of');
  await editor.screenshot('links-arcs-light');
  await editor.setTheme('dark');
  await editor.screenshot('links-arcs-dark');
  await editor.webview.getByRole('button', { name: 'Save as SVG' }).click();
  await suggestedName().toContain('bank-links.svg');
  await editor.answer();
  await editor.notification('bank-links.svg is saved');
  expect(editor.read('texts/bank-links.svg')).toContain('>WorksFor</text>');
  await editor.run('View: Close All Editors');
});

test('the guide leads from an empty tag set to a suggested link and a relation model', async () => {
  const text = guideNotes('annotating', 1);
  editor.write('staff.txt', text);
  await editor.open('staff.txt');
  await editor.run('Marginalia: New Tag Set');
  await editor.answer('A name for the tag set', 'staff');
  await editor.answer('Entities of one word');
  await editor.answer('The labels', 'PERSON FIRM');
  await editor.notification('to label them');
  const store = () => expect.poll(() => editor.read('annotations/staff.jsonl'));
  async function mark(...words: string[]) {
    for (const word of words) {
      await editor.goTo(text, word);
      await editor.press(
        /^(?:Acme|Globex|Initech|Umbrella|Hooli)/.test(word) ? 'Alt+q 2' : 'Alt+q 1',
      );
      await store().toContain(`"text":"${word}"`);
    }
  }
  for (const [person, firm, other] of [
    ['Ann', 'Acme', 'Tom'],
    ['Omar', 'Globex', 'Mei'],
    ['Eva', 'Initech', 'Luis'],
  ]) {
    await mark(person, firm, other);
    await editor.goTo(text, person);
    await editor.press('Alt+q l');
    await editor.pick(firm);
    await name('Pick the relation’s label', 'WorksFor');
    await editor.press('Alt+y');
  }
  await mark('Noor', 'Umbrella', 'Sam');
  await editor.goTo(text, 'Noor');
  await expect
    .poll(
      async () => {
        await editor.press('Escape');
        await editor.press('Alt+q l');
        return editor.picker.locator('.monaco-list-row.focused', { hasText: '→' }).innerText();
      },
      { timeout: 90_000, interval: 1000 },
    )
    .toMatch(/WorksFor → FIRM “Umbrella”.*%/s);
  await editor.screenshot('links-suggested');
  await editor.press('Enter');
  const links = () =>
    expect.poll(() => editor.read('annotations/staff.jsonl').match(/"WorksFor"/g).length);
  await links().toBe(4);
  await editor.press('Alt+u');
  await links().toBe(3);
  await editor.press('Alt+q r');
  await editor.picker.getByText('WorksFor: PERSON “Noor” → FIRM “Umbrella”').waitFor();
  await editor.screenshot('links-review');
  await editor.answer();
  await links().toBe(4);

  await editor.press('Alt+q t');
  await editor.pick('Add a label');
  await name('Pick one, or type', 'news');
  await (await editor.hover('Omar')).getByText('This text: news').waitFor();
  await editor.run('Marginalia: Save Model');
  await editor.answer('Save the model as');
  await editor.notification('Saved staff.marginalia');
  const cli = (line: string) =>
    runNode([join(root, 'dist/cli.js'), ...line.split(' ')], {
      cwd: editor.workspace,
      stdio: 'pipe',
    });
  expect(cli('tag staff.txt --model staff.marginalia --to doccano')).toContain('"type":"WorksFor"');
  expect(cli('export --tag-set staff --to doccano --unfinished')).toContain('"cats":["news"]');
}, 240_000);

test('an inner span is suggested in the hover, and Find counts it once it is confirmed', async () => {
  const places = ['Oslo', 'Cairo', 'Perth', 'Kyoto', 'Lima', 'Paris', 'Rome', 'Berlin'];
  const recordOf = (place: string, at: number) => {
    const [text, start] = [`${['We', 'He'][at % 2]} joined Bank of ${place} today.`, 10];
    const end = text.indexOf(' today');
    const label =
      place === 'Berlin'
        ? []
        : [
            [start, end, 'FIRM'],
            [start + 8, end, 'CITY'],
          ];
    return JSON.stringify({ text, label });
  };
  editor.write('banks.jsonl', places.map(recordOf).join('\n'));
  await editor.run('Marginalia: Import Annotations');
  await editor.pick('banks.jsonl');
  await editor.pick('New Tag Set');
  await editor.answer('A name for the new tag set');
  await editor.pick('Not annotated yet');
  await editor.notification('Added 7 sentences');
  await expect.poll(() => editor.labels().then(String), { timeout: 60_000 }).toContain('[CITY✓]');
  const offer = async () => (await editor.press('Escape'), editor.hover('Berlin'));
  await expect
    .poll(async () => (await offer()).innerText(), { timeout: 40_000, interval: 1500 })
    .toMatch(/CITY “Berlin”, .*%/);
  await editor.screenshot('links-inner');
  await (
    await offer()
  )
    .locator('p', { hasText: 'CITY “Berlin”' })
    .getByText('Add span', { exact: true })
    .click();
  await expect
    .poll(() => editor.read('annotations/banks.jsonl'))
    .toContain('"CITY","text":"Berlin"');
  const found = runNode(
    [join(root, 'dist/cli.js'), 'find', '-q', '[ner="CITY"]', 'annotations/banks.jsonl'],
    { cwd: editor.workspace, stdio: 'pipe' },
  );
  expect(found.trim().split('\n')).toHaveLength(8);
}, 240_000);
