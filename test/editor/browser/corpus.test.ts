import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

const HOSTILE = '[x](command:workbench.action.quit)<img>$(zap)';
const HOSTILE_FILE = '[a](command:x) $(zap) <b>.tagged';
const SOUND = ['The/DT dog/NN barks/VBZ ./.', 'A/DT cat/NN sleeps/VBZ ./.'];
const lines = (...all: string[]) => `${all.join('\n')}\n`;
const TREEBANK = lines(
  '# sent_id = 1',
  '# genre = news',
  '1\tAna\tAna\tPROPN\tNNP\tNumber=Sing\t4\tnsubj\t_\t_',
  "2-3\tdoesn't\t_\t_\t_\t_\t_\t_\t_\t_",
  '2\tdoes\tdo\tAUX\tVBZ\tMood=Ind|Person=3\t4\taux\t_\t_',
  "3\tn't\tnot\tPART\tRB\t_\t4\tadvmod\t_\t_",
  '4\tlike\tlike\tADP\tVB\tVerbForm=Inf\t0\troot\t_\t_',
  '5\tOslo\tOslo\tPROPN\tNNP\tNumber=Sing\t4\tobj\t_\tSpaceAfter=No',
  '6\t.\t.\tPUNCT\t.\t_\t4\tpunct\t_\t_',
  '',
  '1\tDogs\tdog\tNOUN\tNNS\t_\t2\tnsubj\t_\t_',
  '2\tbark\tbark\t_\t_\t_\t0\troot\t_\t_',
  '',
  '1\tBroken\tNOUN',
);

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    files: {
      'bank.conllu': TREEBANK,
      'news.txt': lines('-DOCSTART- -X- O', '', 'Ana NNP I-PER', 'left VBD O', 'Oslo NNP I-LOC'),
      'pets.txt': lines('The/DT cat/VBZ barks/VBZ ./.', ...Array(12).fill(SOUND).flat()),
      [HOSTILE_FILE]: lines(`${HOSTILE}/$(zap)\${1:x} is/VBZ odd/JJ`),
      'slips.tagged': lines(
        ...SOUND,
        ...SOUND,
        'The/DT bird sings/VBZ ./.',
        'A/DT fox NN runs ./.',
      ),
      'brief.txt':
        'Der Hund schläft auf dem Sofa, und wir sind nicht zu Hause. Er ist müde, aber sie hat noch keine Zeit für ihn, weil es schon spät ist.',
      'story.md': 'Ana left `code` in Oslo.\n\nThe dog barks.\n',
      'notes/a.md': 'The dog barks.',
      'notes/deep/b.txt': 'Ana left.',
      'long/a.txt': 'The dog barks.',
      'long/b.txt': 'The quick dog barks at Ana. '.repeat(1_500_000),
    },
  });
});
afterEach(({ task }) => editor.screenshotIfFailed(task));
afterAll(() => editor?.close());

const find = (selector: string) => editor.page.locator(selector);
const reading = () => find('.statusbar-item[id="marginalia.marginalia.corpus"]');
const textOf = (locator) => expect.poll(async () => (await locator.allInnerTexts()).join('\n'));
const problems = () => textOf(find('.statusbar-item[id="status.problems"]'));
const press = async (...keys: string[]) => {
  for (const key of keys) await editor.page.keyboard.press(key);
};

// VS Code closes the list if the problems change meanwhile.
const fix = (title: string) =>
  expect
    .poll(async () => {
      await press('Escape', 'Control+.');
      await find('.action-widget').waitFor({ timeout: 3000 });
      return find('.action-widget').innerText();
    })
    .toMatch(title);

async function exportAs(format: string, tags: string, name: string) {
  // VS Code shows no more than three toasts in 800 ms, and each export has two.
  await editor.page.waitForTimeout(800);
  await editor.run('Marginalia: Export Tags');
  await editor.pick(format);
  await editor.pick(tags);
  await expect.poll(() => find('.quick-input-box input').inputValue()).toContain(name);
  await editor.answer('Export as');
  await editor.notification(`to ${name.replace('](', '] (')}`);
  return editor.read(name);
}

test('a treebank has colours, problems and hovers, and labels only where it has no tag', async () => {
  await editor.open('bank.conllu');
  await problems().toMatch(/1\s+0/);
  await textOf(reading()).toMatch('Tags: upos');
  await textOf(await editor.hover('ADP')).toMatch(/Tagged ADP: preposition[^]*VERB/);
  await editor.screenshot('corpus-hover');
  await textOf(await editor.hover('NNS')).toMatch('noun, plural');
  const colorOf = async (text: string) => (await editor.styleOf(text)).color;
  const colors = () => Promise.all(['PROPN', 'AUX', 'nsubj'].map(colorOf));
  await expect.poll(async () => new Set(await colors()).size).toBe(3);

  await editor.run('Marginalia: Tag Document');
  await expect.poll(() => editor.labels()).toEqual([expect.stringMatching(/^bark\//)]);
  await expect
    .poll(async () => (await editor.styleOf('like')).textDecorationLine)
    .toBe('underline');
  await editor.hover('Oslo');
  await editor.screenshot('corpus-tagged');
  await editor.setTheme('light');
  await editor.screenshot('corpus-light');
});

test('CoNLL in a .txt file is recognised, and another column can be chosen', async () => {
  await editor.open('news.txt');
  await textOf(reading()).toMatch('column 3, IOB1');
  await reading().click();
  await find('.quick-input-list .monaco-list-row').first().waitFor();
  await editor.screenshot('corpus-reading');
  await editor.pick('Tags in column 2');
  await textOf(reading()).toMatch(/column 2\s*$/);
  const text = await exportAs('word/TAG', 'The tags in this file', 'news-tagged.txt');
  expect(text).toBe('Ana/NNP left/VBD Oslo/NNP\n');
});

test('Check Corpus marks a slip, follows it through edits, and mends it', async () => {
  await editor.open('pets.txt');
  await textOf(reading()).toMatch('word/TAG');
  await editor.run('Marginalia: Check Corpus');
  await editor.notification('1 likely mistake');
  await problems().toMatch(/\s1\s*$/);
  await editor.click('The');
  await press('Control+Home', 'Enter', 'ArrowUp');
  await editor.page.keyboard.type('A/DT dog/');
  await textOf(find('.suggest-widget .monaco-list-row')).toMatch(/NN\s*noun, singular/);
  await editor.screenshot('corpus-completion');
  await editor.page.keyboard.type('NN');
  await press('Escape', 'ArrowDown', 'Home', ...Array(12).fill('ArrowRight'));
  await fix('Change VBZ to NN');
  await editor.screenshot('corpus-check');
  await press('Enter');
  await problems().toMatch(/\s0\s*$/);
  await press('Control+s');
  await expect.poll(() => editor.read('pets.txt')).toMatch(/^A\/DT dog\/NN\nThe\/DT cat\/NN barks/);
  await press('Control+z');
  await problems().toMatch(/\s1\s*$/);
});

test('Quick Fix gives a word the model’s tag, and then mends the whole file', async () => {
  await editor.open('slips.tagged');
  await editor.run('Marginalia: Select Model');
  await editor.pick('en-xpos-accurate');
  await editor.run('Marginalia: Tag Document');
  await textOf(editor.status).toMatch('en-xpos-accurate');
  await editor.click('bird');
  await fix('Tag "bird" as NN');
  await editor.screenshot('corpus-fix');
  await press('Enter');
  await editor.click('runs');
  await fix('guess missing tags');
  await press('ArrowDown', 'ArrowDown', 'Enter');
  await editor.notification('Fixed 3 problems, with 1 guessed tag.');
  await press('Control+s');
  await expect
    .poll(() => editor.read('slips.tagged'))
    .toContain(lines('The/DT bird/NN sings/VBZ ./.', 'A/DT fox/NN runs/VBZ ./.'));
  await editor.run('Marginalia: Select Model');
  await editor.pick('en-upos-accurate');
});

test('a hostile-looking word, tag and file name stay text', async () => {
  await find('.explorer-folders-view .monaco-list-row').filter({ hasText: '<b>' }).dblclick();
  await textOf(find('.view-lines')).toMatch('odd');
  const hover = await editor.hover('zap)${');
  await textOf(hover).toMatch('Tagged $(zap)${1:x}');
  expect(await hover.locator('a[data-href], img, .codicon-zap').count()).toBe(0);
  await editor.click('odd');
  await press('End');
  await editor.page.keyboard.type(' new/');
  const offer = find('.suggest-widget .monaco-list-row').filter({ hasText: '$(zap)${1:x}' });
  await offer.click();
  const page = await exportAs(
    'HTML page',
    'The tags in this file',
    HOSTILE_FILE.replace('.tagged', '-tagged.html'),
  );
  expect(page).not.toMatch(/<img|<b>/);
  expect(page.match(/data-tag="\$\(zap\)\$\{1:x\}"/g)).toHaveLength(2);
});

test('Export Tags writes a document with all its layers, or a selection', async () => {
  await editor.open('story.md');
  const all = await exportAs('CoNLL-U', 'All', 'story-tagged.conllu');
  expect(all).toMatch(/\tOslo\t_\tPROPN\t.*NE=B-LOC/);
  expect(all).not.toContain('code');
  await editor.click('dog');
  await press('Home', 'Control+Shift+ArrowRight', 'Control+Shift+ArrowRight');
  expect(await exportAs('word/TAG', 'Parts of speech', 'story-tagged.txt')).toBe(
    'The/DET dog/NOUN\n',
  );
  await editor.goTo(editor.read('story.md'), 'dog', true);
  expect(await exportAs('CSV', 'Parts of speech', 'story-tagged.csv')).toMatch(/,Ana,[^]*,barks,/);
  await editor.open('brief.txt');
  await editor.run('Marginalia: Export Tags');
  await editor.notification('not English, so there are no tags to export');
});

async function tagFolder(name: string) {
  await editor.chooseInExplorer(name, 'Tag Folder', (timeout) =>
    editor.picker.waitFor({ timeout }),
  );
  await editor.pick('CoNLL columns');
  await editor.pick('Parts of speech');
  await editor.answer('new folder');
}

test('Tag Folder fills a new folder, and leaves nothing when cancelled', async () => {
  await tagFolder('notes');
  await editor.notification('Tagged 2 files into notes-tagged');
  expect(editor.read('notes-tagged/deep/b.conll')).toBe('Ana\tPROPN\nleft\tVERB\n.\tPUNCT\n\n');

  // Until the Explorer has caught up, its rows can move under the mouse.
  await find('.explorer-folders-view [aria-label="notes-tagged"]').first().waitFor();
  const before = readdirSync(editor.workspace);
  await tagFolder('long');
  const progress = await editor.notification('2 of 2');
  await editor.screenshot('corpus-folder');
  await progress.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => readdirSync(editor.workspace)).toEqual(before);
  expect(existsSync(join(editor.workspace, 'long-tagged'))).toBe(false);
});

test('in Restricted Mode, tags can be exported, and Check Corpus asks for trust', async () => {
  await editor.close();
  editor = await Editor.start({ files: { 'pets.tagged': lines(...SOUND) }, restricted: true });
  await editor.open('pets.tagged');
  expect(await exportAs('CSV', 'Parts of speech', 'pets-tagged.csv')).toContain('1,dog,NOUN,');
  await editor.run('Marginalia: Check Corpus');
  await editor.notification('needs a trusted workspace');
});
