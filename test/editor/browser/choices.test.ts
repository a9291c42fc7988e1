// What the user chooses for one file or folder leaves the others alone.
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const TEXT = 'Joe Biden visited Paris.\n\nMelt the butter in a pan.\n';
const CORPUS = readFileSync('media/samples/recipes.tagged', 'utf8');

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    files: { 'kitchen/a.txt': TEXT, 'kitchen/food.tagged': CORPUS, 'news/b.txt': TEXT },
    settings: { 'files.autoSave': 'off', 'workbench.editor.enablePreview': false },
  });
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const labels = () => expect.poll(() => editor.labels());
const settings = () => expect.poll(() => JSON.parse(editor.read('.vscode/settings.json')));
const ruleOf = (folder: string, model: string) => ({
  'marginalia.modelsByPath': { [folder]: ['en-upos-accurate', model] },
});
const activeTab = () => expect.poll(() => editor.page.locator('.tab.active').innerText());

async function rename(name: string, to: string) {
  const input = editor.page.locator('.explorer-item input');
  await editor.chooseInExplorer(name, 'Rename', async (timeout) => {
    await input.fill(to, { timeout });
    await input.press('Enter', { timeout });
  });
  await input.waitFor({ state: 'hidden' });
}

test('a model that is trained for one folder leaves the tags of another', async () => {
  const userSettings = editor.read('../data/User/settings.json');
  for (const name of ['news/b.txt', 'kitchen/a.txt']) {
    await editor.open(name);
    await editor.run('Marginalia: Tag Document');
    await labels().toContain('Biden/PER');
  }
  await editor.run('Marginalia: Train Model');
  await editor.pick('food.tagged');
  await editor.answer('Recommended');
  await editor.answer('Save the model as');
  await editor.picker.getByText('Not Yet').waitFor();
  await editor.screenshot('where');
  await editor.pick('This Folder');
  await editor.notification('food.marginalia is saved and in use for kitchen');
  await labels().toContain('butter/FOOD');
  await editor.screenshot('where-done');
  await settings().toEqual(ruleOf('kitchen', 'food.marginalia'));
  await editor.open('news/b.txt');
  await labels().toEqual(expect.arrayContaining(['Biden/PER', 'butter/NOUN']));
  expect(editor.read('../data/User/settings.json')).toBe(userSettings);
});

test('it stays in use when its file or the folder is renamed, in the editor or outside', async () => {
  await rename('food.marginalia', 'dishes.marginalia');
  await settings().toEqual(ruleOf('kitchen', 'dishes.marginalia'));
  await rename('kitchen', 'cooking');
  await settings().toEqual(ruleOf('cooking', 'dishes.marginalia'));
  await editor.open('cooking/a.txt');
  await expect.poll(() => editor.status.innerText()).toContain('dishes');
  renameSync(
    join(editor.workspace, 'dishes.marginalia'),
    join(editor.workspace, 'cooking/meals.marginalia'),
  );
  await settings().toEqual(ruleOf('cooking', 'cooking/meals.marginalia'));
  await expect.poll(() => editor.status.innerText()).toContain('meals');
  await labels().toContain('butter/FOOD');
  expect(await editor.page.locator('.notification-toast .codicon-error').count()).toBe(0);
});

test('an untitled file that is saved still shows its tags, and keeps its pins', async () => {
  await editor.run('File: New Untitled Text File');
  await editor.page.keyboard.type('The dog barks.');
  await editor.run('Marginalia: Tag Document');
  await labels().toContain('dog/NOUN');
  await editor.goTo('The dog barks.', 'The');
  await editor.press('Alt+m');
  await editor.pick('PRON');
  await labels().toContain('The/PRON✓');
  await editor.press('Control+s');
  await editor.picker.locator('.monaco-list-row', { hasText: '..' }).waitFor();
  const input = editor.picker.locator('.quick-input-box input');
  await expect.poll(() => input.inputValue()).toContain('cooking/The dog');
  await editor.answer('Save As', join(editor.workspace, 'cooking/dog.txt'));
  await activeTab().toContain('dog.txt');
  await labels().toEqual(expect.arrayContaining(['The/PRON✓', 'barks/VERB']));
  await expect.poll(() => editor.read('annotations/en-upos.jsonl')).toContain('cooking/dog.txt');
});

test('in a project, VS Code’s own keys switch tabs', async () => {
  await editor.run('View: Close All Editors');
  await editor.open('news/b.txt');
  await editor.open('cooking/dog.txt');
  await editor.run('Marginalia: New Tag Set');
  await editor.answer('A name for the tag set', 'things');
  await editor.answer('Entities of one word');
  await editor.answer('The labels', 'PET PLACE');
  await editor.notification('to label them');
  const apart = await editor.notification('cooking has models of its own');
  await apart.getByRole('button', { name: 'Use It There Too' }).click();
  await expect.poll(() => editor.status.innerText()).toContain('things');
  await editor.goTo('The dog barks.', 'dog');
  await editor.press('Alt+1');
  await activeTab().toContain('b.txt');
  await editor.goTo(TEXT, 'Paris');
  await editor.press('Alt+q 2');
  await labels().toEqual(['Paris/PLACE✓']);
  await editor.press('Alt+2');
  await activeTab().toContain('dog.txt');
  await labels().toContain('dog/NOUN');
});
