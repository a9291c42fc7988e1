import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

let editor: Editor;
afterEach(({ task }) => editor.screenshotIfFailed(task));
beforeAll(async () => {
  editor = await Editor.start({
    files: { 'markup.txt': 'We saw <b>bold</b> and [a](command:x).' },
  });
});
afterAll(() => editor?.close());

const tokens = () => expect.poll(() => editor.webview.locator('tbody th').allInnerTexts());

test('the hover opens the heat map of its sentence, with the best path', async () => {
  await editor.status.click();
  await expect.poll(() => editor.labels()).toContain('notebook/NOUN');
  await (await editor.hover('notebook')).getByText('Show Marginals').click();
  await tokens().toEqual(expect.arrayContaining(['She', 'notebook', 'Society']));
  const best = editor.webview.locator('tr[aria-current=true] td.best');
  expect(await best.getAttribute('title')).toMatch(/^notebook: NOUN .*best path/);
  const cells = await editor.webview.locator('tr[aria-current=true] td').allInnerTexts();
  expect(Math.abs(cells.reduce((sum, cell) => sum + Number(cell), 0) - 100)).toBeLessThan(4);
});

test('it follows the cursor, and a click selects the token', async () => {
  await editor.click('arrow');
  await tokens().toContain('banana');
  await editor.webview.getByRole('button', { name: 'banana' }).click();
  const selection = editor.page.locator('[id="status.editor.selection"]');
  await expect
    .poll(() => editor.webview.locator('tr[aria-current=true] th').innerText())
    .toBe('banana');
  await editor.screenshot('marginals-dark');
  await editor.run('View: Focus First Editor Group');
  await expect.poll(() => selection.innerText()).toContain('(6 selected)');
  await editor.setTheme('light');
  await editor.screenshot('marginals-light');
});

test('it comes back after a reload, with its model and the tags', async () => {
  await editor.webview.getByRole('button', { name: 'en-ner' }).click();
  const columns = () => expect.poll(() => editor.webview.locator('thead th').allInnerTexts());
  await columns().toContain('O');
  await editor.click('arrow');
  await editor.reload();
  await editor.webview.locator('table').waitFor({ timeout: 90_000 });
  await columns().toContain('O');
  await expect.poll(() => editor.labels()).toContain('banana/NOUN');
});

test('markup in a word stays text', async () => {
  await editor.run('View: Focus First Editor Group');
  await editor.open('markup.txt');
  await expect
    .poll(async () => (await editor.webview.locator('tbody th').allInnerTexts()).join(''))
    .toBe('Wesaw<b>bold</b>and[a](command:x).');
});
