import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    files: {
      'story.md':
        '# A party\n\nThe cake was quickly eaten by the guests.\n\nNobody minded, although the plates and the glasses were never washed that night.\n\nThe dog is old.\n',
      'more/notes.txt': 'A <b>zebra</b> was seen.\n',
      'more/gold.tagged': 'It/PRP was/VBD zebra/VBN ./.\n',
    },
  });
});
afterEach(({ task }) => editor.screenshotIfFailed(task));
afterAll(() => editor?.close());

const matches = () => expect.poll(() => editor.webview.locator('mark').allInnerTexts());
const status = (text: RegExp) => editor.webview.getByRole('status').getByText(text).waitFor();

test('a ready pattern lists the passives of a file, and a click goes to one', async () => {
  await editor.open('story.md');
  await editor.run('Marginalia: Find by Tags');
  await editor.pick('Passives');
  await editor.pick('In story.md');
  await status(/^2 matches in story.md$/);
  await matches().toEqual(['was quickly eaten', 'were never washed']);
  await editor.screenshot('concordance-dark');
  await editor.webview.getByText('were never washed').click();
  await editor.page.locator('.monaco-editor .selected-text').first().waitFor();
  await editor.run('View: Focus First Editor Group');
  await editor.position.getByText(/Ln 5.*17 selected/).waitFor();
});

test('a faulty pattern says where, and can be mended in the panel', async () => {
  const box = editor.webview.getByLabel('Pattern');
  await box.fill('[tag=ADJ]');
  await box.press('Enter');
  await editor.webview.getByText('At character 6').waitFor();
  await box.fill('"is" [tag="ADJ"]');
  await box.press('Enter');
  await matches().toEqual(['is old']);
});

test('the matches are counted by lemma', async () => {
  const box = editor.webview.getByLabel('Pattern');
  await box.fill('[tag="AUX"]');
  await box.press('Enter');
  await matches().toEqual(['was', 'were', 'is']);
  await editor.webview.getByText('Frequencies').click();
  await editor.webview.getByLabel('Count by').selectOption('lemma');
  await expect
    .poll(() => editor.webview.locator('td').allInnerTexts())
    .toEqual(['be', '3', expect.any(String)]);
  await editor.webview.getByText('Collocates').click();
  await editor.webview.getByText('logDice').waitFor();
  await editor.screenshot('concordance-collocates');
  await editor.webview.getByText('Matches', { exact: true }).click();
});

test("the workspace is searched with a corpus's own tags, and text stays text", async () => {
  await editor.setTheme('light');
  await editor.run('Marginalia: Find by Tags');
  await editor.answer('Find by Tags', '"was" [tag="ADV"]* [xpos="VBN"]');
  await editor.pick('In the workspace');
  await status(/matches in the workspace$/);
  await matches().toEqual(expect.arrayContaining(['was zebra', 'was seen', 'was quickly eaten']));
  await editor.webview.getByText('<b>zebra</b>').waitFor();
  await editor.screenshot('concordance-light');
});
