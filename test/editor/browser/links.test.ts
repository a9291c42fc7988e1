// A brat project with nested spans and links is corrected in the editor, and goes back.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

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

const labels = () => expect.poll(() => editor.labels());

async function exported(folder: string) {
  await editor.run('Marginalia: Export Annotations');
  await editor.pick('brat');
  await editor.answer('Export as brat', folder);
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
