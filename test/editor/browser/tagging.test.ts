import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const SENTENCE = 'The old keeper quietly counts the birds that pass the light. ';
const files = {
  'long.md': `${`${SENTENCE.repeat(6)}\n\n`.repeat(300)}We finally arrived.`,
  'unwrapped.txt': `${SENTENCE.repeat(8)}\n\n`.repeat(40),
  'code.py': `total = 1  # ${SENTENCE}\n`,
  'doubt.txt': 'They can fish. The fish swims.',
};

let editor: Editor;
afterEach(({ task }) => editor.screenshotIfFailed(task));
beforeAll(async () => void (editor = await Editor.start({ files })));
afterAll(() => editor?.close());

const labels = (group = 0) => expect.poll(() => editor.labels(group));

test('the title button shows parts of speech, and entities as single spans', async () => {
  await editor.page.locator('.editor-actions [aria-label*="Tag Document"]').click();
  await labels().toEqual(expect.arrayContaining(['notebook/NOUN', 'quietly/ADV', 'Ellis/PER']));
  expect(await editor.labels()).not.toContain('Margaret/PER');
  await expect.poll(() => editor.status.innerText()).toContain('en-upos-accurate + en-entities');
  const colorOf = async (word) => (await editor.styleOf(word)).color;
  expect(await colorOf('notebook')).toBe(await colorOf('pencils'));
  expect(await colorOf('notebook')).not.toBe(await colorOf('carries'));
});

test('every label of a wrapped paragraph is whole and inside the editor', async () => {
  // The labels of a new document come in stages.
  await expect.poll(async () => (await editor.placedLabels()).length).toBeGreaterThan(100);
  const placed = await editor.placedLabels();
  expect(placed.filter(({ fits, label }) => !fits || !/^[A-Z]+$/.test(label))).toEqual([]);
});

test('a hover gives probabilities and plain names', async () => {
  const hover = await editor.hover('notebook');
  await expect.poll(() => hover.innerText()).toMatch(/\d%\s+NOUN: noun/);
  await editor.screenshot('hover-dark');
  await editor.setTheme('light');
  const ofLabel = await editor.hover('PER');
  await expect.poll(() => ofLabel.innerText()).toMatch(/^Ellis.*I-PER: person/s);
  await editor.screenshot('hover-light');
  await editor.setTheme('dark');
});

test('Filter Tags shows only adverbs', async () => {
  await editor.run('Marginalia: Filter Tags');
  await editor.tick('adverb');
  await editor.answer('Filter Tags');
  await expect
    .poll(async () => [...new Set((await editor.placedLabels()).map(({ label }) => label))])
    .toEqual(['ADV']);
  await editor.run('Marginalia: Filter Tags');
  await editor.tick('adverb');
  await editor.answer('Filter Tags');
  await labels().toContain('notebook/NOUN');
});

test('Select Model shows entities alone, then Penn tags beside them', async () => {
  await editor.run('Marginalia: Select Model');
  await editor.pick('Entities only');
  await labels().not.toContain('notebook/NOUN');
  await labels().toContain('Ellis/PER');
  await editor.run('Marginalia: Select Model');
  await editor.pick('en-xpos-accurate');
  await labels().toEqual(expect.arrayContaining(['carries/VBZ', 'Ellis/PER']));
  const hover = await editor.hover('carries');
  await expect.poll(() => hover.innerText()).toContain('VBZ: verb, 3rd person singular present');
  await editor.run('Marginalia: Select Model');
  await editor.pick('en-upos-accurate');
  await labels().toContain('carries/VERB');
});

test('a doubtful token is underlined', async () => {
  await editor.open('doubt.txt');
  await editor.status.click();
  editor.configure({ 'marginalia.doubtThreshold': 1 });
  const line = () => expect.poll(async () => (await editor.styleOf('swims')).textDecorationLine);
  await line().toBe('underline');
  editor.configure({ 'marginalia.doubtThreshold': 0 });
  await line().toBe('none');
  editor.configure({ 'marginalia.doubtThreshold': undefined });
});

test('labels show in the comments of a program, and on long unwrapped lines', async () => {
  await editor.open('code.py');
  await editor.run('Marginalia: Tag Document');
  await labels().toEqual(expect.arrayContaining(['keeper/NOUN', 'light/NOUN']));
  await editor.open('unwrapped.txt');
  await editor.run('Marginalia: Tag Document');
  await expect.poll(async () => (await editor.labels()).length).toBeGreaterThan(1500);
});

test('tags follow scrolling and typing in split editors', async () => {
  await editor.open('long.md');
  await editor.run('Marginalia: Tag Document');
  await editor.run('View: Split Editor Right');
  await labels(1).toContain('keeper/NOUN');
  await editor.run('Go to Line/Column');
  await editor.answer('', ':601:20');
  await labels(1).toContain('finally/ADV');
  await editor.page.keyboard.type(' She smiled happily.', { delay: 30 });
  await labels(1).toContain('happily/ADV');
  await editor.run('Go to Line/Column');
  await editor.answer('', ':601:1');
  await editor.page.locator('.quick-input-widget').waitFor({ state: 'hidden' });
  await editor.page.keyboard.type('Tired sailors carried boxes and ', { delay: 20 });
  const words = 'Tired sailors carried boxes and We finally arrived . She smiled happily .'.split(
    ' ',
  );
  await expect.poll(async () => (await editor.markedPieces(1)).slice(-words.length)).toEqual(words);
  await labels(0).toContain('keeper/NOUN');
  await editor.status.click();
  await labels(0).toEqual([]);
  await labels(1).toEqual([]);
});
