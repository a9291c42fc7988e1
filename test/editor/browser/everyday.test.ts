// The everyday loop under the default models: pin, correct, save the model, use it.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const TEXT = 'They can fish.\n\nWe leave tonight.\n';

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    files: { 'a.txt': TEXT, 'b.txt': 'She sings tonight.\n' },
    settings: { 'marginalia.autoTag': ['plaintext'], 'marginalia.adaptModels': false },
  });
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const labels = () => expect.poll(() => editor.labels(), { timeout: 60_000 });

test('a pin moves its neighbour, and a second click removes it', async () => {
  await editor.open('a.txt');
  await labels().toEqual(expect.arrayContaining(['can/AUX', 'fish/VERB']));
  await editor.goTo(TEXT, 'can');
  await editor.run('Marginalia: Show Marginals');
  await editor.webview.getByRole('button', { name: /^All \d+$/ }).click();
  const cell = editor.webview.locator('td[title^="can: VERB "]');
  await cell.click();
  await labels().toEqual(expect.arrayContaining(['can/VERB✓', 'fish/NOUN']));
  await cell.click();
  await labels().toEqual(expect.arrayContaining(['can/AUX', 'fish/VERB']));
  await editor.run('View: Close All Editors');
});

test('Save Model says what it needs', async () => {
  editor.configure({ 'marginalia.adaptModels': true });
  await editor.open('a.txt');
  await expect
    .poll(async () => {
      await editor.run('Marginalia: Save Model');
      return (await editor.notification(/Save Model saves|does not learn/)).innerText();
    })
    .toContain('Correct a tag');
});

test('a correction holds in a new sentence, also after a reload', async () => {
  await labels().toContain('tonight/NOUN');
  await editor.goTo(TEXT, 'tonight');
  await editor.press('Alt+m');
  await editor.pick('ADV');
  await labels().toContain('tonight/ADV✓');
  await editor.open('b.txt');
  await labels().toContain('tonight/ADV');
  await editor.reload();
  await labels().toContain('tonight/ADV');
});

test('confirmed tags stay when the saved model is used in the place of its base', async () => {
  await editor.run('Marginalia: Save Model');
  await editor.answer('Save the model as');
  await editor.notification(/^Saved en-upos-accurate-adapted\.marginalia\.$/);
  await editor.run('Marginalia: Select Model');
  await editor.pick('en-upos-accurate-adapted');
  await expect.poll(() => editor.status.innerText()).toContain('accurate-adapted');
  await editor.open('a.txt');
  await labels().toContain('tonight/ADV✓');
});
