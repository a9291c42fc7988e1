// A new user presses each button of the walkthrough, and Enter at each question.
import { afterEach, expect, test } from 'vitest';
import { Editor } from './driver';
import { shownPanel } from './panels';

let editor: Editor;
afterEach(async ({ task }) => {
  await editor.screenshotIfFailed(task);
  await editor.close();
});

async function press(step: string, button: string) {
  await editor.run('View: Close All Editor Groups');
  await editor.run('Welcome: Open Walkthrough');
  await editor.pick('Get Started with Marginalia');
  const row = editor.page.locator('.getting-started-step', { hasText: step });
  await row.waitFor();
  if (!(await row.getByText(button).isVisible())) await row.click();
  const picture = editor.page.locator('.getting-started-media img');
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await row.getByText(button, { exact: true }).click();
}

test.each([
  ['a folder', true],
  ['no folder', false],
])(
  'with %s open, no step of the walkthrough meets an error',
  async (_, folder) => {
    editor = await Editor.start({ folder });

    await press('See the grammar', 'Tag a Sample');
    await expect.poll(() => editor.labels(1)).toContain('notebook/NOUN');
    await editor.page.locator('.getting-started-step .codicon.complete').waitFor();
    await editor.screenshot('walkthrough');

    await press('See every reading', 'Show Marginals');
    await shownPanel(editor).getByRole('rowheader', { name: 'banana' }).waitFor();

    await press('Correct it', 'New Tag Set');
    if (folder) {
      await editor.answer('A name for the tag set', 'medicines');
      await editor.answer('Entities of one word');
      await editor.answer('The labels', 'DRUG DOSE');
    }
    await editor.notification(folder ? 'to label them' : 'Open one to annotate');

    await press('Train on tagged files', 'Train on a Sample');
    await editor.answer('Recommended');
    await editor.answer('Save the model as');
    await editor.answer('This File');
    await editor.notification(/Entity F1 about \d/);
    await expect.poll(() => editor.labels(1)).toContain('butter/FOOD');

    await press('Follow the arithmetic', 'Open a Worked Example');
    await shownPanel(editor).locator('td.best[title^="fail: V"]').waitFor();

    await press('See the grammar', 'Tag a Sample');
    await expect
      .poll(() => editor.labels(1))
      .toEqual(expect.arrayContaining(['notebook/NOUN', 'Edinburgh/LOC']));
    await editor.run('Notifications: Show Notifications');
    const alarms = '.notification-list-item :is(.codicon-error, .codicon-warning)';
    expect(await editor.page.locator(alarms).count()).toBe(0);
  },
  180_000,
);
