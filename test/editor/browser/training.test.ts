import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { Editor } from './driver';

let editor: Editor;
afterEach(({ task }) => editor.screenshotIfFailed(task));
const labels = () => expect.poll(() => editor.labels());

describe('in a trusted workspace', () => {
  const files = {
    'empty.conllu': '1\tDogs\tdog\tNOUN\n\n',
    'broken.hmm.json': '{\n  "start": {\n    "N": oops\n}',
    'slow.train.json': JSON.stringify({ files: ['recipes.tagged'], epochs: 100_000 }),
    'quick.train.json': JSON.stringify({ files: ['recipes.tagged'], algorithm: 'hmm' }),
  };
  beforeAll(async () => {
    editor = await Editor.start({ files, settings: { 'marginalia.autoTag': ['markdown'] } });
  });
  afterAll(() => editor?.close());

  test('Train Model, with every default, saves a model and puts it to use', async () => {
    await editor.run('Marginalia: Train Model');
    await editor.pick('recipes.tagged');
    await editor.answer('Recommended');
    await editor.answer('Save the model as');
    await editor.notification(/entity F1 \d/);
    expect(existsSync(join(editor.workspace, 'recipes.marginalia'))).toBe(true);
    await editor.open('soup.md');
    await labels().toEqual(expect.arrayContaining(['butter/FOOD', 'minutes/TIME']));
    await editor.screenshot('trained');
  });

  test('from the Explorer, it asks before replacing a model', async () => {
    const before = editor.read('recipes.marginalia');
    await editor.page.getByRole('treeitem', { name: 'recipes.tagged' }).click({ button: 'right' });
    await editor.page.getByRole('menuitem', { name: 'Train Model' }).click({ delay: 200 });
    await editor.pick('HMM');
    await editor.answer('Save the model as', 'recipes');
    await editor.page.getByPlaceholder('exists. Replace it?').waitFor();
    await editor.pick('Cancel');
    expect(editor.read('recipes.marginalia')).toBe(before);
  });

  test('a bad corpus or model gets its cause and line, and the active model stays', async () => {
    await editor.run('Marginalia: Train Model');
    await editor.pick('empty.conllu');
    await editor.answer('Universal');
    await editor.answer('Recommended');
    await editor.answer('Save the model as');
    await editor.notification(/empty\.conllu:1:/);
    await editor.run('Marginalia: Select Model');
    await editor.pick('broken.hmm.json');
    await editor.notification(/broken\.hmm\.json:3:/);
    expect(await editor.status.innerText()).toContain('recipes');
  });

  test('Cancel stops a training and writes nothing', async () => {
    await editor.run('Notifications: Clear All Notifications');
    await editor.run('Marginalia: Train Model');
    await editor.pick('slow.train.json');
    const progress = await editor.notification('Training slow');
    await progress.getByRole('button', { name: 'Cancel' }).click();
    await progress.waitFor({ state: 'hidden' });
    expect(existsSync(join(editor.workspace, 'slow.marginalia'))).toBe(false);
  });

  test('a training file needs no questions', async () => {
    await editor.run('Marginalia: Train Model');
    await editor.pick('quick.train.json');
    await expect.poll(() => editor.status.innerText()).toContain('quick');
  });
});

describe('in Restricted Mode', () => {
  beforeAll(async () => void (editor = await Editor.start({ restricted: true })));
  afterAll(() => editor?.close());

  test('tagging works, and training says why it does not', async () => {
    await editor.status.click();
    await labels().toContain('notebook/NOUN');
    await editor.run('Marginalia: Train Model');
    await editor.notification('needs a trusted workspace');
  });
});
