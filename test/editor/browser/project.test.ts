// The guide of docs/projects.md, step by step, and then the rest of a project's life.
import { Disk, STORE as TAGS, taggedIn, Window } from '../../annotation/support';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { root } from '../../../scripts/shell.mjs';
import { Editor } from './driver';
import { guideNotes } from './guide';

const SAMPLE = readFileSync(join(root, 'docs/samples/travel.jsonl'), 'utf8');
const STORE = 'annotations/travel.jsonl';
const TEXTS = 'texts/travel.jsonl';
const recordsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({ settings: { 'files.autoSave': 'off' } });
  for (const name of readdirSync(editor.workspace))
    rmSync(join(editor.workspace, name), { recursive: true });
  editor.write('travel.jsonl', SAMPLE);
  await editor.run('View: Close All Editors');
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const labels = () => expect.poll(() => editor.labels());
const stored = () => taggedIn(editor.read(STORE));
const store = () => expect.poll(stored);
const tagged = (word, tag) => ` ${word}/${tag}`;
const press = (keys) => editor.press(keys);
const layout = () => editor.page.locator('[id="marginalia.marginalia.layout"]');
const line = () =>
  expect.poll(async () => Number(/Ln (\d+)/.exec(await editor.position.innerText())?.[1]));
const goTo = (words, select = false) => editor.goTo(editor.read(TEXTS), words, select);
const clear = () => editor.run('Notifications: Clear All Notifications');
const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=x', '-c', 'user.email=x@example.org', ...args], {
    cwd: editor.workspace,
  });

test('a doccano file is imported, with a copy of its texts', async () => {
  await editor.run('Marginalia: Import Annotations');
  await editor.pick('travel.jsonl');
  await editor.answer('A name for the new tag set');
  await editor.picker.getByText('Someone has read them').waitFor();
  await editor.screenshot('project-import');
  await editor.pick('Not annotated yet');
  await editor.notification(/Added \d+ sentences to travel/);
  await expect.poll(() => layout().innerText()).toBe('Field “text”');
  await labels().toEqual(expect.arrayContaining(['Kraków/CITY✓', 'euros/PRICE✓', 'Sunday/DAY']));
  expect(editor.read('travel.jsonl')).toBe(SAMPLE);
  rmSync(join(editor.workspace, 'travel.jsonl'));
  await editor.screenshot('project-imported');
});

test('chords label, accept, reject and skip', async () => {
  await goTo('Nice free');
  await press('Alt+q 1');
  await goTo('Sunday?"');
  await press('Alt+q Alt+2');
  await press('Shift+Alt+y');
  await line().toBe(10);
  await goTo('San Marino', true);
  await press('Alt+q 1');
  await goTo('Graz');
  await press('Alt+q 1');
  await goTo('please"');
  await press('Alt+q 3');
  await labels().toContain('please/PRICE✓');
  await press('Alt+q 0');
  await labels().not.toContain('please/PRICE✓');
  await press('Shift+Alt+y');
  await line().toBe(11);
  await press('Shift+Alt+k');
  await line().toBe(12);
  await store().toMatch(/Graz\/B-CITY \S+\/O San\/B-CITY Marino\/I-CITY please\/O/);
  expect(stored()).not.toContain(': hello');
});

test('all occurrences are listed to untick, and are one step of undo', async () => {
  const count = () => expect.poll(() => stored().match(/ nice\/B-CITY/gi).length);
  await goTo('Nice free');
  await press('Alt+o');
  await editor.answer('Mark All Occurrences');
  const rows = editor.picker.locator('.monaco-list-row');
  await expect.poll(() => rows.count()).toBe(4);
  await rows.filter({ hasText: 'trip' }).locator('input[type=checkbox], .monaco-checkbox').click();
  await editor.screenshot('project-mark-all');
  await press('Enter');
  await editor.notification('Marked 3 occurrences');
  await count().toBe(4);
  await press('Alt+u');
  await count().toBe(1);
  await press('Shift+Alt+u');
  await count().toBe(4);
});

test('a label is renamed, and gets terms and a description', async () => {
  await editor.run('Marginalia: Rename Label');
  await editor.pick('DAY');
  await editor.answer('A new name for DAY', 'DATE');
  await labels().toContain('Friday/DATE✓');
  await expect.poll(() => editor.read(STORE)).toMatch(/"CITY".*\n.*"DATE".*\n.*"PRICE"/);
  await editor.run('Marginalia: Edit Terms and Descriptions');
  await editor.page.locator('.tab.active', { hasText: 'travel.labels' }).waitFor();
  await editor.screenshot('project-terms');
  await press('Control+a');
  await editor.page.keyboard.insertText(guideNotes('projects'));
  await press('Control+s');
  await editor.open(TEXTS);
  await goTo('August');
  await labels().toContain('August/DATE');
  await clear();
  await (await editor.hover('August')).getByText('When the journey is').first().waitFor();
  await editor.screenshot('project-description');
});

test('after the queue has led somewhere, accepting follows the queue', async () => {
  await editor.run('View: Show Marginalia');
  await editor.page.getByText(/CITY \d+ · DATE/).click();
  await editor.pane('Review Queue').locator('.monaco-list-row').first().click();
  await editor.screenshot('project-side-bar');
  const before = await editor.position.innerText();
  await press('Shift+Alt+k');
  await expect.poll(() => editor.position.innerText()).not.toBe(before);
});

test('untouched records are exported with the same ids and offsets', async () => {
  await editor.run('Marginalia: Export Annotations');
  await editor.pick('doccano JSON Lines');
  await editor.pick('Finished sentences only');
  await editor.answer('Export as doccano');
  await editor.notification(
    /Exported \d+ finished sentences. Left out: \d+ unfinished sentences \(3 begun\)/,
  );
  const exported = recordsOf(editor.read('travel-export.jsonl'));
  const untouched = recordsOf(SAMPLE.replaceAll('"DAY"', '"DATE"')).filter(
    ({ label }) => label.length > 0,
  );
  expect(exported.filter(({ id }) => id !== 1009 && id !== 1010)).toEqual(untouched);
  const { text, label } = exported.find(({ id }) => id === 1009);
  expect(label.map(([start, end, type]) => `${text.slice(start, end)}/${type}`)).toEqual([
    'Nice/CITY',
    'Sunday/DATE',
  ]);
});

test('the keys work at once in a file that is new, a line at a time, on several selections', async () => {
  const text = 'bus to Leith\ntram to Leith or Old Town\ncheap rooms\n';
  editor.write('queries.txt', text);
  await editor.open('queries.txt');
  await expect.poll(() => layout().innerText()).toBe('One text to a line');
  await editor.goTo(text, 'Leith', true);
  await press('Control+d');
  await press('Alt+q 1');
  await expect
    .poll(async () => (await editor.labels()).filter((each) => each === 'Leith/CITY✓'))
    .toHaveLength(2);
  await editor.goTo(text, 'cheap');
  await press('Alt+y');
  await store().toContain(': cheap/O rooms/O\n');
  expect(stored()).not.toContain('queries.txt: tram/O');

  await editor.goTo(text, 'Leith or', true);
  await press('Alt+q 3');
  await (
    await editor.notification('replaced the confirmed CITY “Leith”')
  )
    .getByRole('button', { name: 'Undo' })
    .click();
  await store().not.toMatch(tagged('or', 'I-PRICE'));
});

test('a digit in the picker is a label’s number, and a typo makes no label unasked', async () => {
  await editor.click('Old');
  await press('Alt+m');
  await editor.picker.getByText('When the journey is').first().waitFor();
  await editor.screenshot('project-picker');
  await editor.answer('Tag “', 'CTIY');
  await editor.answer('it was a slip');
  await press('Alt+m');
  await editor.picker.getByText('When the journey is').first().waitFor();
  await editor.picker.locator('input[type=text]').fill('2');
  await expect.poll(() => editor.picker.locator('.monaco-list-row').count()).toBe(1);
  await press('Enter');
  await store().toMatch(tagged('Old', 'B-DATE'));
  expect(editor.read(STORE)).not.toContain('CTIY');
});

test('a column is switched in the status bar, and a notebook’s cells are annotated', async () => {
  const table = 'id,title,text\n1,Late in Perth,"The bus to ""Ayr"" was late."\n';
  editor.write('reviews.csv', table);
  await editor.open('reviews.csv');
  await expect.poll(() => layout().innerText()).toBe('Column “text”');
  await layout().click();
  await editor.picker.getByText('Late in Perth').waitFor();
  await editor.screenshot('project-layout');
  await editor.pick('Column “title”');
  await expect.poll(() => layout().innerText()).toBe('Column “title”');
  await editor.goTo(table, 'Perth');
  await press('Alt+q 1');
  await store().toContain(': Late/_ in/_ Perth/B-CITY\n');

  const cell = (cell_type, source) => ({
    cell_type,
    source,
    metadata: {},
    ...(cell_type === 'code' && { outputs: [] }),
  });
  const cells = [
    cell('markdown', 'We set out early.'),
    cell('code', 'x = 1'),
    cell('markdown', 'Wick was next.'),
  ];
  editor.write(
    'trip.ipynb',
    JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 2 }),
  );
  await editor.open('trip.ipynb');
  await editor.webview.getByText('Wick was next.').dblclick();
  await editor.page.locator('.notebookOverlay .view-line', { hasText: 'Wick' }).waitFor();
  await press('Home');
  await press('Alt+q 1');
  await store().toContain('trip.ipynb: Wick/B-CITY was/_');
  await editor.page.locator('.notebookOverlay .view-line', { hasText: 'CITY✓' }).waitFor();
  await editor.screenshot('project-notebook');
  await press('Shift+Alt+y');
  await store().toContain('Wick/B-CITY was/O');
});

test('a branch is compared, merged, and its disagreements are settled by a click', async () => {
  await editor.run('View: Close All Editors');
  git('init', '-q', '-b', 'main');
  git('add', '-A');
  git('commit', '-q', '-m', 'Annotate');
  expect(existsSync(join(editor.workspace, 'annotations/.gitattributes'))).toBe(true);
  async function retag(author, change) {
    const disk = new Disk(editor.read(TEXTS), { [TAGS]: editor.read(STORE) });
    const window = await Window.start(Object.assign(disk, { path: TEXTS }), {
      author,
      syntax: { records: 'json', field: 'text' },
    });
    editor.write(STORE, change(window).stored);
  }
  git('checkout', '-q', '-b', 'review');
  await retag('reviewer', (window) => window.tag('Marino', 'O').tag('Graz', 'O'));
  git('commit', '-q', '-am', 'Review');
  git('checkout', '-q', 'main');
  await retag('annotator', (window) => window.tag('Graz', 'B-DATE'));
  git('commit', '-q', '-am', 'Slip');

  await editor.run('Marginalia: Compare Annotations');
  await editor.pick('travel');
  await editor.picker.getByText('Choose a File').waitFor();
  await editor.picker.getByText('Slip').waitFor();
  await editor.pick('review');
  await editor.webview.getByText('2 disagreements').waitFor();
  await editor.webview.locator('li').last().getByRole('button').last().click();
  await editor.webview.getByText('1 settled').waitFor();
  await store().toMatch(tagged('Marino', 'O'));
  await clear();
  await editor.screenshot('project-compare');

  git('commit', '-q', '-am', 'Settle');
  git('merge', '-q', '--no-edit', 'review');
  await editor.run('View: Close All Editors');
  await editor.setTheme('light');
  await editor.page.getByText('1 sentence in dispute').click();
  await editor.webview.getByText('1 disagreement').waitFor();
  await editor.screenshot('project-dispute-light');
  await editor.webview.getByRole('button', { name: /reviewer.*no entity/ }).click();
  await store().toMatch(tagged('Graz', 'O'));
  await editor.page.getByText('1 sentence in dispute').waitFor({ state: 'hidden' });
});

// Each step above from one file to another has left a highlight behind in an editor that is gone.
test('nothing was sent to a closed editor', () => {
  expect(editor.hostLog()).toContain('marginalia.marginalia');
  expect(editor.hostLog()).not.toContain('TextEditor is closed/disposed');
});
