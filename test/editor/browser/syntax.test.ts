// Trees and roles are read, corrected and exported, in prose and in a treebank.
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const TEXT =
  'I saw the man with the telescope.\n\nMary gave the children a book yesterday, and they wanted to read it at once.\n';
const row = (id, form, upos, head, deprel) =>
  `${id}\t${form}\t${form}\t${upos}\t_\t_\t${head}\t${deprel}\t_\t_\n`;
const TREEBANK =
  row(1, 'Dogs', 'NOUN', 2, 'nsubj') +
  row(2, 'chase', 'VERB', 0, 'root') +
  row(3, 'cats', 'NOUN', 0, 'root');

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    files: { 'story.txt': TEXT, 'bank.conllu': TREEBANK },
    settings: { 'marginalia.models': ['en-roles'] },
  });
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.screenshotIfFailed(task));

const arcs = () =>
  expect.poll(() => editor.webview.locator('.arc-label:not(.rival)').allTextContents(), {
    timeout: 30_000,
  });

async function exported(title: string, name: string) {
  await editor.run('View: Focus First Editor Group');
  await editor.run('Marginalia: Export Tags');
  await editor.pick(title);
  await expect
    .poll(() => editor.picker.locator('.quick-input-box input').inputValue())
    .toContain('story-tagged');
  await editor.answer(`Export as ${title}`, join(editor.workspace, name));
  await editor.notification(`to ${name}`);
  await editor.run('Notifications: Clear All Notifications');
  return editor.read(name);
}

test('the hover says who did what, and a verb’s arguments light up', async () => {
  await editor.open('story.txt');
  await editor.run('Marginalia: Tag Document');
  await expect.poll(() => editor.labels(), { timeout: 60_000 }).toContain('gave/VERB');
  await editor.goTo(TEXT, 'gave');
  await expect
    .poll(() =>
      editor.page
        .locator('.view-overlays .cdr')
        .evaluateAll(
          (all) =>
            all.filter(
              (each) =>
                getComputedStyle(each).borderTopStyle === 'solid' &&
                each.className.includes('TextEditorDecorationType'),
            ).length,
        ),
    )
    .toBeGreaterThanOrEqual(3);
  const hover = await editor.hover('gave');
  await expect
    .poll(() => hover.innerText())
    .toMatch(/root of the sentence[^]*Lemma: give[^]*who: “Mary”[^]*when: “yesterday”/);
  await editor.screenshot('syntax-hover');
  await editor.press('Escape');
});

test('an arc is corrected in the drawn tree, survives a reload, and is exported', async () => {
  await editor.goTo(TEXT, 'telescope');
  await editor.run('Marginalia: Show Marginals');
  await editor.webview.getByRole('tab', { name: 'Tree' }).click();
  await arcs().toContain('obj');
  await editor.screenshot('syntax-tree-dark');
  const boxes = editor.webview.locator('svg.graph').first().locator('.box');
  await boxes.nth(0).dragTo(boxes.nth(6));
  await editor.pick('appos');
  await arcs().toContain('appos');
  await editor.reload();
  await arcs().toContain('appos');
  await editor.run('View: Focus First Editor Group');
  await editor.goTo(TEXT, 'saw');
  await editor.run('Marginalia: Correct Lemma');
  await editor.answer('Leave it empty', 'saw');
  await expect.poll(() => editor.read('annotations/en-upos.jsonl')).toContain('"lemma"');
  const conllu = await exported('CoNLL-U', 'out.conllu');
  expect(conllu).toMatch(/\n7\ttelescope\ttelescope\tNOUN\t\S+\t\S+\t1\tappos\t/);
  expect(conllu).toContain('\n2\tsaw\tsaw\tVERB');
});

test('a role is corrected, undone and redone', async () => {
  await editor.goTo(TEXT, 'yesterday');
  await editor.run('Marginalia: Correct Role');
  await editor.pick('for “gave”', 'gave');
  await editor.pick('ARGM-MNR');
  const box = () =>
    expect.poll(() => editor.webview.locator('.box').allTextContents().then(String));
  await box().toContain('ARGM-MNR');
  await editor.run('Marginalia: Undo Annotation');
  await box().toContain('when · ARGM-TMP');
  await editor.run('Marginalia: Redo Annotation');
  await box().toContain('ARGM-MNR');
  await editor.setTheme('light');
  await editor.screenshot('syntax-roles-light');
  expect(await exported('PropBank columns', 'out.props')).toContain('yesterday\t-\t(ARGM-MNR*)');
  await editor.run('Marginalia: Show Reading View');
  await editor.webview.getByText('Trees', { exact: true }).click();
  await arcs().toEqual(expect.arrayContaining(['appos', 'iobj']));
  await editor.screenshot('syntax-reading-light');
});

test('a treebank’s second root is underlined, and mended in the file', async () => {
  await editor.run('View: Close All Editors');
  await editor.open('bank.conllu');
  const squiggles = editor.page.locator('.monaco-editor .squiggly-warning');
  await squiggles.first().waitFor();
  await editor.goTo(TREEBANK, 'cats');
  await editor.run('Marginalia: Correct Head');
  await editor.picker.getByText('object of “chase”').waitFor();
  await editor.screenshot('syntax-treebank');
  await editor.pick('object of “chase”', 'object');
  await expect.poll(() => squiggles.count()).toBe(0);
  await editor.run('File: Save');
  await expect
    .poll(() => editor.read('bank.conllu'))
    .toBe(TREEBANK.replace(/0\troot(?=\t_\t_\n$)/, '2\tobj'));
});
