// A new user marks a few diseases.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const MARKED = ['asthma', 'pneumonia', 'cancer', 'Diabetes', 'arthritis'];
const NOTES = `The patient has had asthma since she was a child.
He was treated for pneumonia in March.
Her mother died of cancer last year.
Diabetes runs in the family.
She takes tablets for her arthritis.
Doctors blame malaria for the deaths.
The ward was quiet during the night.
Smoke from the fires made asthma worse.
He caught measles at school.
A cough can point to tuberculosis.
Her brother has epilepsy and diabetes.
They tested him for hepatitis and syphilis.
Few people still get polio or smallpox.
The village was hit by cholera and typhoid.
`;
const STORE = 'annotations/diseases.jsonl';

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({ files: { 'notes.txt': NOTES } });
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const labels = () => expect.poll(() => editor.labels());
const tagSets = () => editor.pane('Tag Sets');

test('five marked diseases bring a sixth that is in no annotation', async () => {
  await editor.open('notes.txt');
  await editor.run('Marginalia: New Tag Set');
  await editor.answer('A name for the tag set', 'diseases');
  await editor.answer('Entities of one word');
  await editor.answer('The labels', 'DISEASE DRUG');
  await editor.notification('to label them');
  for (const word of MARKED) {
    await editor.click(word);
    await editor.page.keyboard.press('Alt+m');
    await editor.page.locator('.quick-input-widget:visible').getByText(`Tag “${word}”`).waitFor();
    await editor.pick('DISEASE');
    await labels().toContain(`${word}/DISEASE✓`);
  }
  await labels().toEqual(expect.arrayContaining(['malaria/DISEASE', 'asthma/DISEASE']));
  expect(editor.read(STORE)).not.toMatch(/"malaria/);
  expect((await editor.labels()).join()).not.toMatch(/ward|night|school/);
});

test('the side bar names the label that needs examples, and gives a range', async () => {
  await editor.run('View: Show Marginalia');
  await tagSets().getByText('Needs examples: DRUG').waitFor();
  await tagSets().getByText('Too few sentences for a score').waitFor();
  await editor.screenshot('own-labels-few');
  await editor.click('ward');
  await editor.page.keyboard.press('Control+a');
  await editor.page.keyboard.press('Alt+y');
  await tagSets()
    .getByText(/Entity F1 about \d+ to \d+ %/)
    .waitFor();
  await editor.setTheme('light');
  await editor.screenshot('own-labels-range-light');
});

test('the choice of encoder is kept with the tag set', async () => {
  await editor.run('Marginalia: Choose Encoder');
  await editor.page.getByText('From Hugging Face…').waitFor();
  await editor.screenshot('own-labels-encoder-light');
  await editor.pick('None');
  await expect.poll(() => editor.read(STORE)).toContain('"label":"encoder","value":"none"');
});
