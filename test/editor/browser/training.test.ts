import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { readCorpusFiles } from '../../../src/files/corpus-files';
import { loadModelFile } from '../../../src/files/models';
import { evaluateModel } from '../../../src/learning/evaluate';
import { learningCurve } from '../../../src/learning/learning-curve';
import { describeEstimate } from '../../../src/views/estimate';
import { formatScore } from '../../../src/views/percent';
import { Editor } from './driver';
import { seriousViolations, setPanelTheme, shownPanel } from './panels';

let editor: Editor;
afterEach(({ task }) => editor.screenshotIfFailed(task));
const labels = () => expect.poll(() => editor.labels());

const report = () => shownPanel(editor);
const headline = () => expect.poll(() => report().locator('.figure').first().innerText());
const modelOf = (name: string) => loadModelFile(join(editor.workspace, name));
const sentencesOf = async (name: string) =>
  (await readCorpusFiles([join(editor.workspace, name)])).sentences;

describe('in a trusted workspace', () => {
  const files = {
    'empty.conllu': 'one\tDogs\tdog\tNOUN\tNNS\t_\t0\troot\t_\t_\n\n',
    'broken.hmm.json': '{\n  "start": {\n    "N": oops\n}',
    'cut.marginalia': 'not a model',
    'odd.tagged': 'Add/O the/O <img>/B-FOOD and/B-TOOL stir/O ./O\nBoil/O rice/B-FOOD ./O\n',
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
    await editor.pick('This Workspace');
    await editor.notification(/Entity F1 about \d+ to \d+/);
    expect(existsSync(join(editor.workspace, 'recipes.marginalia'))).toBe(true);
    await editor.open('soup.md');
    await labels().toEqual(expect.arrayContaining(['butter/FOOD', 'minutes/TIME']));
    await editor.screenshot('trained');
  });

  test('the report shows the model’s own figures, and a learning curve on request', async () => {
    await editor.page.getByRole('button', { name: 'Show Report' }).click();
    const { info, encoder } = await modelOf('recipes.marginalia');
    await report().getByText(describeEstimate(info.report.estimate).summary).waitFor();
    expect(await report().locator('.figure').count()).toBe(0);
    await editor.screenshot('report-range');
    expect(await report().locator('.facts').innerText()).toContain(
      `temperature of ${info.temperature}`,
    );
    await report().getByRole('combobox', { name: 'Tag' }).selectOption({ index: 1 });
    const features = info.report.topFeatures.filter(({ tag }) => tag === info.tags[1]);
    await expect
      .poll(() => report().getByLabel('Top features').locator('.value').allInnerTexts())
      .toEqual(features.map(({ weight }) => `+${weight.toFixed(2)}`));

    await report().getByRole('button', { name: 'Measure the Learning Curve' }).click();
    const curve = learningCurve(await sentencesOf('recipes.tagged'), info.options, {
      vectors: { encoder },
    });
    const chart = report().getByRole('img', { name: /tokens learned from/ });
    const described = await chart.getAttribute('aria-label');
    for (const { tokens, score } of curve)
      expect(described).toContain(`${tokens} tokens: ${formatScore(score)}`);
    for (const theme of ['light', 'contrast', 'dark'] as const) {
      await setPanelTheme(editor, theme);
      expect(await seriousViolations(report())).toEqual([]);
      await editor.screenshot(`report-${theme}`);
    }
  });

  test('Evaluate Model leads from a confusion to its sentence, also after a reload', async () => {
    await editor.run('Marginalia: Evaluate Model');
    await editor.pick('odd.tagged');
    await editor.answer('in use');
    const { entities } = evaluateModel(
      await modelOf('recipes.marginalia'),
      await sentencesOf('odd.tagged'),
    );
    await report().getByRole('heading', { name: 'On odd.tagged' }).waitFor();
    await editor.reload();
    await report().getByRole('heading', { name: 'On odd.tagged' }).waitFor({ timeout: 90_000 });
    await headline().toBe(formatScore(entities.f1));
    await report().getByTitle('B-TOOL tagged as O: 1').press('Enter');
    const sentence = report().getByRole('button', {
      name: 'Add the <img> and stir . odd.tagged:1',
    });
    await sentence.waitFor();
    expect(await seriousViolations(report())).toEqual([]);
    await sentence.press('Enter');
    const selection = editor.page.locator('[id="status.editor.selection"]');
    await expect.poll(() => selection.innerText()).toBe('Ln 1, Col 26');
    await editor.screenshot('report-mistake');
    await editor.run('View: Close All Editors');
  });

  test('Compare Models ranks the families, and trains the chosen one', async () => {
    await editor.run('Marginalia: Compare Models');
    await editor.pick('recipes.tagged');
    await editor.answer('Held-Out Fifth');
    await report().getByRole('radio', { name: 'Perceptron' }).check();
    expect(await report().getByRole('radio').count()).toBe(4);
    const row = report().getByRole('row', { name: 'Perceptron' });
    await headline().toBe(await row.locator('td').first().innerText());
    expect(await seriousViolations(report())).toEqual([]);
    await editor.screenshot('report-comparison');
    await report().getByRole('button', { name: 'Train and Use' }).click();
    await editor.answer('Save the model as');
    await editor.pick('This Workspace');
    await editor.notification('recipes-2.marginalia is saved');
  });

  test('a model file opens as its report, or says why it cannot', async () => {
    await editor.page.getByRole('treeitem', { name: 'recipes-2.marginalia' }).click();
    await report().getByText('a perceptron has none of its own').waitFor();
    await editor.page.getByRole('treeitem', { name: 'cut.marginalia' }).click();
    await expect
      .poll(() => report().getByRole('alert').innerText())
      .toMatch(/^cut\.marginalia: .*not a/);
    await editor.page.getByRole('treeitem', { name: 'recipes.marginalia' }).click();
    await report().getByRole('button', { name: 'Use This Model' }).click();
    await editor.pick('This Workspace');
    await report().getByRole('button', { name: 'In Use' }).waitFor();
    await editor.open('soup.md');
  });

  test('from the Explorer, it asks before replacing a model', async () => {
    const before = editor.read('recipes.marginalia');
    await editor.chooseInExplorer('recipes.tagged', 'Train Model', (timeout) =>
      editor.picker.waitFor({ timeout }),
    );
    await editor.pick('HMM');
    await editor.answer('Save the model as', 'recipes');
    await editor.page.getByPlaceholder('exists. Replace it?').waitFor();
    await editor.pick('Cancel');
    expect(editor.read('recipes.marginalia')).toBe(before);
  });

  test('a bad corpus or model gets its cause and line, and the active model stays', async () => {
    await editor.run('Marginalia: Train Model');
    await editor.pick('empty.conllu');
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
    const saved = await editor.notification('quick.marginalia is saved, and tags no file yet');
    await saved.getByRole('button', { name: 'Use…' }).click();
    await editor.pick('This Workspace');
    await expect.poll(() => editor.status.innerText()).toContain('quick');
  });

  test('tagged lines and untagged text are offered the learners that suit them', async () => {
    await editor.open('lines/faqs.txt');
    await editor.run('Marginalia: Train Model');
    await editor.pick('faqs.txt');
    await editor.pick('HMM of Words');
    await editor.answer('Save the model as');
    await editor.pick('This Workspace');
    await editor.notification('faqs.marginalia is saved');
    expect((await modelOf('faqs.marginalia')).info).toMatchObject({
      unit: 'line',
      options: { emits: 'words' },
    });

    await editor.open('lines/tea-faq.txt');
    await editor.run('Marginalia: Train Model');
    await editor.pick('tea-faq.txt');
    await editor.answer('Baum-Welch');
    await editor.answer('Save the model as');
    await editor.pick('This Workspace');
    await editor.notification('tea-faq.marginalia is saved');
    expect((await modelOf('tea-faq.marginalia')).info).toMatchObject({
      algorithm: 'em',
      induced: true,
    });
  });

  test('More Options starts a training file', async () => {
    await editor.run('Marginalia: Train Model');
    await editor.pick('recipes.tagged');
    await editor.pick('More Options');
    await editor.notification('Add options to recipes.train.json');
    expect(JSON.parse(editor.read('recipes.train.json')).files).toEqual(['recipes.tagged']);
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
