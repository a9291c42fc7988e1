import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const TASK = {
  data: { text: 'Ada left Baku' },
  annotations: [{ result: [{ value: { start: 9, end: 13, text: 'Baku', labels: ['LOC'] } }] }],
};

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    folder: false,
    files: {
      ca01: '\tThe/at dog/nn barked/vbd ./.\n\n\tA/at cat slept/vbd ./.\n\n\tIt/pps ran/vbd ./.\n',
      'packages.txt': `${['zlib', 'curl', 'tar', 'git'].map((name) => `${name}\tinstall\n`).join('')}vim\n`,
      'names.iob': 'Ada|NNP|B_PER left|VBD|O .|.|O\n',
      'tasks.json': JSON.stringify([TASK]),
      'old.conll': Buffer.from('La O\nseñora O\nNúñez B-PER\nllegó O\n', 'latin1'),
    },
  });
});
afterEach(({ task }) => editor.screenshotIfFailed(task));
afterAll(() => editor?.close());

const item = (id: string) => editor.page.locator(`.statusbar-item[id="${id}"]`);
const reading = () => item('marginalia.marginalia.corpus');
const problems = () => expect.poll(() => item('status.problems').innerText());

/** The English models offer no tags of their own for another language, so nothing is asked. */
async function exported(name: string, isEnglish = true) {
  await editor.run('Marginalia: Export Tags');
  await editor.pick('word/TAG');
  if (isEnglish) await editor.pick('The tags in this file');
  await expect
    .poll(() => editor.picker.locator('.quick-input-box input').inputValue())
    .toContain(name);
  await editor.answer('Export as');
  await editor.notification(`to ${name}`);
  await editor.run('Notifications: Clear All Notifications');
  return editor.read(name);
}

test('a list stays plain text, and a guessed corpus shows no problem until the user acts', async () => {
  await editor.open('packages.txt');
  await editor.open('ca01');
  await reading().getByText('word/TAG').waitFor();
  await expect.poll(() => reading().getAttribute('aria-label')).toContain('This is a guess');
  await problems().toMatch(/0\s+0/);
  await reading().click();
  await problems().toMatch(/1\s+0/);
  await editor.page.keyboard.press('Escape');
  await editor.open('packages.txt');
  await item('status.editor.mode').getByText('Plain Text').waitFor();
});

test('with no folder open, Train Model offers the open corpus first, whatever its name', async () => {
  await editor.open('ca01');
  await editor.run('Marginalia: Train Model');
  await expect
    .poll(() => editor.picker.locator('.monaco-list-row').first().innerText())
    .toMatch(/^ca01/);
  await editor.screenshot('formats-train');
  await editor.page.keyboard.press('Escape');
});

test('the content decides, whatever the extension or the encoding', async () => {
  await editor.open('names.iob');
  await reading().getByText('column 3, IOB2').waitFor();
  await item('status.editor.mode').getByText('Word/TAG').waitFor();
  await editor.screenshot('formats-bars');
  expect(await exported('names-tagged.txt')).toBe('Ada/B-PER left/O ./O\n');
  await editor.open('tasks.json');
  expect(await exported('tasks-tagged.txt')).toBe('Ada/O left/O Baku/B-LOC\n');
  await editor.open('old.conll');
  await editor.notification('reopened as windows-1252');
  await editor.screenshot('formats-encoding');
  expect(await exported('old-tagged.txt', false)).toBe('La/O señora/O Núñez/B-PER llegó/O\n');
});
