// The default models, which read an encoder in a worker.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const NEWS = 'Maria Lopez said on Monday that Microsoft had paid $5 million for a site in Spain.';

let editor: Editor;
afterEach(({ task }) => editor.screenshotIfFailed(task));
beforeAll(async () => {
  editor = await Editor.start({
    files: { 'news/story.txt': `${NEWS}\n\nThe old dog sleeps.` },
    settings: { 'files.autoSave': 'off', 'editor.wordWrap': 'on' },
  });
  await editor.open('news/story.txt');
  await editor.run('Marginalia: Tag Document');
});
afterAll(() => editor?.close());

const labels = () => expect.poll(() => editor.labels());

test('dates and amounts show beside names, each with a plain name', async () => {
  await labels().toEqual(expect.arrayContaining(['Lopez/PER', 'Monday/DATE', 'million/AMOUNT']));
  const hover = await editor.hover('Monday');
  await expect.poll(() => hover.innerText()).toContain('B-DATE: date or time');
});

test('no label, colour or entity vanishes while a sentence is typed', async () => {
  await editor.click('sleeps');
  await editor.page.keyboard.press('Control+End');
  await editor.page.evaluate(() => {
    const lines = document.querySelector('.editor-group-container .view-lines');
    const top = (line: Element) => line.getBoundingClientRect().top;
    const seen = (window.firstLines = new Set());
    const note = () => {
      const [first] = [...lines.children].sort((a, b) => top(a) - top(b));
      const marked = first.querySelectorAll('[class*=ced-], [class*=dyn-rule-]');
      seen.add([...marked].map((span) => span.textContent).join('|'));
    };
    note();
    new MutationObserver(note).observe(lines, { childList: true, subtree: true });
  });
  for (const words of [' She smiled', ' at the', ' children happily.']) {
    await editor.page.keyboard.type(words, { delay: 40 });
    await labels().toContainEqual(expect.stringContaining(`${/(\w+)\.?$/.exec(words)[1]}/`));
  }
  expect(await editor.page.evaluate(() => [...window.firstLines])).toHaveLength(1);
  await editor.run('File: Revert File');
});

test('Why shows the words that moved the tag, and Compare the fast twin', async () => {
  await editor.click('paid');
  await editor.run('Marginalia: Show Marginals');
  await editor.webview.getByRole('tab', { name: 'Why' }).click();
  await editor.webview.locator('.bars').getByText('“paid” itself').waitFor();
  expect(await editor.webview.locator('.strip .pulls').count()).toBeGreaterThan(1);
  await editor.screenshot('why-encoder');
  await editor.webview.getByRole('tab', { name: 'Compare' }).click();
  await expect
    .poll(() => editor.webview.locator('.opinions thead th').allInnerTexts())
    .toEqual(['en-upos-accurate', 'en-upos']);
  await editor.run('View: Focus First Editor Group');
  await editor.run('View: Close Editors in Other Groups');
});

test('a correction that is typed ahead of its picker is not lost', async () => {
  await editor.click('Microsoft');
  await editor.page.keyboard.press('Alt+y');
  await editor.page.keyboard.press('Alt+m');
  await editor.page.locator('.quick-input-widget:visible').waitFor();
  await editor.page.keyboard.type('PRODUCT\n');
  await labels().toEqual(expect.arrayContaining(['Microsoft/PRODUCT✓', 'Lopez/PER✓']));
  await expect
    .poll(() => editor.read('annotations/en-ner.jsonl'))
    .toContain('"span","label":"PRODUCT"');
});

test('the side bar lists the entities, and the report opens', async () => {
  await editor.page.locator('.activitybar [aria-label^="Marginalia"]').first().click();
  await editor.page.locator('.pane .monaco-list-row', { hasText: 'DATE' }).last().waitFor();
  await editor.run('Marginalia: Show Model Report');
  await editor.pick('en-entities');
  await editor.webview.getByText(/^en-minilm/).waitFor();
  await editor.screenshot('report-encoder');
});
