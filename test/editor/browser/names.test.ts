// Suggestions before any example: from the labels' names, and from another model.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const TEXT =
  'Doctors in Kenya treat malaria every day.\n\nThe clinic bought a tractor and a truck.\n\nNurses gave aspirin twice.\n';
const GUESS = {
  text: 'Nurses gave aspirin twice.',
  spans: [
    { start: 0, end: 6, label: 'Staff', score: 0.83 },
    { start: 20, end: 25, label: 'Staff', score: 0.4 },
  ],
};

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start();
  for (const name of readdirSync(editor.workspace))
    rmSync(join(editor.workspace, name), { recursive: true });
  editor.write('notes.txt', TEXT);
  await editor.run('View: Close All Editors');
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const labels = () => expect.poll(() => editor.labels(), { timeout: 60_000 });

test('labels are suggested from their names, and one is accepted before anything is marked', async () => {
  await editor.open('notes.txt');
  await editor.run('Marginalia: New Tag Set');
  await editor.answer('A name for the tag set', 'health');
  await editor.pick('Spans');
  await editor.answer('The labels', 'Disease Country X1');
  await labels().toEqual(expect.arrayContaining(['Kenya/Country', 'malaria/Disease']));
  const message = await editor.notification('The name X1 does not say what it is');
  await editor.screenshot('names-first');
  expect(editor.read('annotations/health.jsonl')).not.toContain('malaria');
  await message.getByRole('button', { name: 'Describe X1' }).click();
  await editor.answer('', 'vehicle');
  await labels().toContain('truck/X1');
  await editor.goTo(TEXT, 'malaria');
  await editor.press('Alt+y');
  await labels().toEqual(expect.arrayContaining(['Kenya/Country✓', 'malaria/Disease✓']));
});

test('another model’s spans show with their source, enter the queue, and are accepted or rejected', async () => {
  editor.write('llm.jsonl', `${JSON.stringify(GUESS)}\n`);
  await editor.run('Marginalia: Import Annotations as Suggestions');
  await editor.pick('llm.jsonl');
  await editor.pick('health');
  await editor.notification('health has 2 suggestions');
  await labels().toEqual(
    expect.arrayContaining(['Nurses/Staff', expect.stringContaining('twice/Staff')]),
  );
  await editor.run('Marginalia: Focus on Review Queue View');
  await editor.pane('Review Queue').getByText('Staff, says llm.jsonl').waitFor();
  const hover = await editor.hover('Nurses');
  await hover.getByText('83.0%, suggested by llm.jsonl').waitFor();
  await editor.screenshot('names-guess');
  await hover.getByRole('link', { name: 'Accept', exact: true }).click();
  await labels().toContain('Nurses/Staff✓');
  await editor.run('View: Focus First Editor Group');
  await editor.goTo(TEXT, 'twice');
  await editor.press('Alt+q 0');
  await expect.poll(() => editor.labels().then(String)).not.toContain('twice/Staff');
});
