// Other scripts, models by folder, morphology and the reading view.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { trainModel } from '../../../src/learning/train';
import { writeModel } from '../../../src/models/file';
import { tagged } from '../../support/toy-corpus';
import { Editor } from './driver';
import { seriousViolations, setPanelTheme } from './panels';
import { boxOfText } from './screen';

const HEBREW = [
  'דנה/PROPN קראה/VERB ספר/NOUN חדש/ADJ אתמול/ADV ./PUNCT',
  'היא/PRON אוהבת/VERB את/ADP New/PROPN York/PROPN (/PUNCT מאוד/ADV )/PUNCT ./PUNCT',
  'الولد/NOUN قرأ/VERB كتابا/NOUN جديدا/ADJ ./PUNCT',
];
const CHINESE = [
  '我们/PRON 喜欢/VERB 学习/VERB 中文/NOUN 。/PUNCT',
  '老师/NOUN 今天/NOUN 很/ADV 高兴/ADJ 。/PUNCT',
];
const CZECH = [
  ['Malá', 'ADJ', 'Case=Nom|Gender=Fem|Number=Sing'],
  ['kočka', 'NOUN', 'Case=Nom|Gender=Fem|Number=Sing'],
  ['dnes', 'ADV', '_'],
  ['honí', 'VERB', 'Number=Sing|Person=3|Tense=Pres|VerbForm=Fin'],
  ['šedé', 'ADJ', 'Case=Acc|Gender=Fem|Number=Plur'],
  ['myši', 'NOUN', 'Case=Acc|Gender=Fem|Number=Plur'],
  ['.', 'PUNCT', '_'],
];
const TREEBANK = `${CZECH.map(([form, upos, feats], i) => [i + 1, form, '_', upos, '_', feats, '_', '_', '_', '_'].join('\t')).join('\n')}\n\n`;
const STORY = `Maria Lopez flew from New York to Spain on Monday, and the old captain (who had never left the harbour) met her there.
They talked about ships, storms and the price of fish.

Time flies like an arrow, he said. Fruit flies like a banana.`;

const NOVEL = `It was late in the evening when Maria came down to the harbour, and the
boats that had gone out at dawn were not yet back. She sat on the wall
and watched the grey line of the sea for as long as there was any light
to see it by. Nobody spoke to her. The gulls had all flown off to Spain.`;

const modelOf = (lines: string[]) => writeModel(trainModel(tagged(...lines, ...lines, ...lines)));

let editor: Editor;
afterEach(({ task }) => editor.screenshotIfFailed(task));
beforeAll(async () => {
  editor = await Editor.start({
    settings: {
      'marginalia.fastModels': true,
      'marginalia.autoTag': ['plaintext'],
      'editor.occurrencesHighlight': 'off',
      'editor.minimap.enabled': false,
      'editor.wordWrap': 'on',
    },
    files: {
      'he.marginalia': await modelOf(HEBREW),
      'zh.marginalia': await modelOf(CHINESE),
      'cs.marginalia': await modelOf([CZECH.map(([form, upos]) => `${form}/${upos}`).join(' ')]),
      'czech.conllu': TREEBANK.repeat(6),
      'hebrew/sipur.txt':
        'דנה קראה ספר חדש אתמול. היא אוהבת את New York (מאוד).\n\nالولد قرأ كتابا جديدا.',
      'lesson.zh.txt': '我们喜欢学习中文。老师今天很高兴。',
      'long.zh.txt': '我们喜欢学习中文，老师今天很高兴。'.repeat(6),
      'czech/zprava.txt': 'Malá kočka dnes honí šedé myši.',
      'masal.txt': 'Bunu ben asla yapmam. Ali dün akşam okula gitti ve güzel bir kitap okudu.',
      'novel.txt': NOVEL,
      'story.txt': STORY,
      'long.txt': `${'The dog barks at the postman.\n\n'.repeat(200)}Goodbye`,
      '.vscode/settings.json': JSON.stringify({
        'marginalia.modelsByPath': { '*.zh.txt': ['zh.marginalia'], czech: ['cs.marginalia'] },
      }),
    },
  });
});
afterAll(() => editor?.close());

const labels = () => expect.poll(() => editor.labels());
const status = () => expect.poll(async () => (await editor.status.innerText()).trim());
const column = (word: string) =>
  editor.webview
    .locator('.passage .column', { has: editor.webview.getByText(word, { exact: true }) })
    .first();
const glossed = (word: string) =>
  expect.poll(async () => (await column(word).innerText()).trim().split(/\s+/));
const current = () =>
  expect.poll(() => editor.webview.locator('[aria-current=true] .form').allInnerTexts());
const press = (key: string) => editor.page.keyboard.press(key);
const lines = () => editor.page.locator('.editor-group-container .view-lines').first();

async function open(name: string) {
  await editor.run('View: Focus First Editor Group');
  await editor.open(name);
}

async function inBothThemes(name: string, hasPanel = true) {
  for (const theme of ['light', 'dark'] as const) {
    await (hasPanel ? setPanelTheme(editor, theme) : editor.setTheme(theme));
    await editor.screenshot(`${name}-${theme}`);
    if (hasPanel) expect(await seriousViolations(editor.webview)).toEqual([]);
  }
}

async function leftToRight(words: string[], xOf: (word: string) => Promise<number>) {
  const places = await Promise.all(words.map(xOf));
  return words.toSorted((a, b) => places[words.indexOf(a)] - places[words.indexOf(b)]);
}

test('the English models keep quiet on Turkish, say why, and can be asked anyway', async () => {
  await editor.run('View: Close Primary Side Bar');
  await editor.open('masal.txt');
  await status().toBe('Not English');
  expect(await editor.markedPieces()).toEqual([]);
  await editor.status.hover();
  const tooltip = editor.page.locator('.workbench-hover', {
    hasText: 'en-upos and en-ner keep quiet',
  });
  await tooltip.waitFor();
  await editor.screenshot('not-english');
  await tooltip.getByText('Tag as English').click();
  await status().toBe('en-upos + en-ner');
  await labels().toContainEqual(expect.stringMatching(/\/[A-Z]+$/));
});

test('labels give way where they would push lines out of view, and a click changes the mode', async () => {
  editor.configure({ 'editor.wordWrap': 'off' });
  await editor.open('novel.txt');
  const mode = editor.page.locator('.statusbar-item[id="marginalia.marginalia.labels"]');
  await labels().toEqual(['Maria/PER', 'Spain/LOC']);
  await editor.screenshot('labels-entities');
  await mode.getByText('Labels: entities').click();
  await labels().toContain('gulls/NOUN');
  await mode.getByText('Labels: every word').click();
  await labels().not.toContain('gulls/NOUN');
  await editor.goTo(NOVEL, 'spoke');
  await labels().toEqual([
    'Maria/PER',
    'Nobody/PRON',
    'spoke/VERB',
    'to/ADP',
    'her/PRON',
    'Spain/LOC',
  ]);
  await editor.screenshot('labels-sentence');
  // VS Code shows no tooltip after a click until the mouse has left.
  await editor.page.mouse.move(0, 0);
  await mode.hover();
  await editor.page.locator('.workbench-hover').getByText('Choose to Fit the Lines').click();
  await mode.getByText('Labels: entities').waitFor();
  editor.configure({ 'editor.wordWrap': undefined });
  await mode.getByText('Labels: every word').waitFor();
});

test('a pattern has its own model, and a Chinese label is nearer to its word than to the next', async () => {
  await editor.open('lesson.zh.txt');
  await status().toBe('zh');
  await labels().toEqual(expect.arrayContaining(['我们/PRON', '喜欢/VERB', '很/ADV']));
  const [before, after] = await lines().evaluate((all) => {
    const hint = all.querySelector('[class*=dyn-rule-]');
    const letters = document.createRange();
    letters.setStart(hint.firstChild, hint.textContent.search(/\S/));
    letters.setEnd(hint.firstChild, hint.textContent.trimEnd().length);
    const { left, right } = letters.getBoundingClientRect();
    return [
      left - hint.previousElementSibling.getBoundingClientRect().right,
      hint.nextElementSibling.getBoundingClientRect().left - right,
    ];
  });
  expect(after).toBeGreaterThan(before + 6);
  await inBothThemes('chinese', false);
});

test('a folder is given its model, and its Hebrew and Arabic keep their order', async () => {
  await editor.open('hebrew/sipur.txt');
  await status().toBe('Not English');
  await editor.run('Marginalia: Choose Models for Folder or Pattern');
  await editor.answer('A folder, a file or a pattern');
  await editor.picker.getByText('Models for hebrew').waitFor();
  await editor.tick('he.marginalia');
  await editor.answer();
  await status().toBe('he');
  expect(JSON.parse(editor.read('.vscode/settings.json'))['marginalia.modelsByPath']).toEqual({
    '*.zh.txt': ['zh.marginalia'],
    czech: ['cs.marginalia'],
    hebrew: ['he.marginalia'],
  });
  await expect
    .poll(() => editor.page.locator('.view-overlays [class*=ced-]').count())
    .toBeGreaterThan(12);
  const xOf = async (word: string) => (await lines().evaluate(boxOfText, word)).x;
  for (const words of [
    ['אתמול', 'חדש', 'ספר', 'קראה', 'דנה'],
    ['جديدا', 'كتابا', 'قرأ', 'الولد'],
  ])
    expect(await leftToRight(words, xOf)).toEqual(words);
  expect(await editor.labels()).toEqual([]);
  await (await editor.hover('ספר')).getByText('NOUN').first().waitFor();
});

test('the reading view has Hebrew from the right, with its tags, and a Latin name from the left', async () => {
  await editor.page.locator('.statusbar-item', { hasText: 'Labels in Reading View' }).click();
  await glossed('ספר').toEqual(['ספר', 'NOUN']);
  const order = ['New', 'York', 'את', 'אתמול', 'ספר', 'דנה'];
  expect(await leftToRight(order, async (word) => (await column(word).boundingBox()).x)).toEqual(
    order,
  );
  await column('קראה').locator('.form').click();
  await press('ArrowLeft');
  await current().toEqual(['ספר']);
  await inBothThemes('hebrew');
  await editor.webview.getByRole('tab', { name: 'Why' }).click();
  const inStrip = async (word: string) =>
    (await editor.webview.locator('.strip').getByText(word).boundingBox()).x;
  expect(await leftToRight(order.slice(3), inStrip)).toEqual(order.slice(3));
  await editor.screenshot('hebrew-why');
  await editor.run('Marginalia: Show Reading View');
});

test('the reading view follows the cursor, and leads it', async () => {
  await open('story.txt');
  await status().toBe('en-upos + en-ner');
  await editor.goTo(STORY, 'ships');
  await current().toEqual(['ships']);
  await glossed('captain').toEqual(['captain', 'NOUN']);
  const entities = await editor.webview.locator('.entity').allInnerTexts();
  expect(entities.map((each) => each.replace(/\s+/g, ' ').trim())).toContain(
    'Maria PROPN Lopez PROPN PER',
  );
  await column('Time').locator('.form').click();
  await editor.run('View: Focus First Editor Group');
  await editor.position.getByText('Ln 4, Col 5 (4 selected)').waitFor();
});

test('tags are corrected there by the mouse and by keys', async () => {
  await column('flies').locator('.label').click();
  await editor.picker.getByText('Tag “flies”').waitFor();
  await editor.pick('INTJ');
  await glossed('flies').toEqual(['flies', 'INTJ']);
  await labels().toContain('flies/INTJ✓');
  // The focus is back on the word.
  await editor.webview.locator('.column:focus', { hasText: 'flies' }).waitFor();
  for (const key of ['ArrowRight', 'ArrowRight', 'Shift+ArrowRight', 'Enter']) await press(key);
  await editor.picker.getByText('Tag “an arrow”').waitFor();
  await editor.pick('ORG');
  await labels().toContain('arrow/ORG✓');
  await editor.webview.locator('.entity', { hasText: 'arrow' }).waitFor();
  await inBothThemes('reading');
  await editor.webview.locator('.column:focus', { hasText: 'arrow' }).waitFor();
  await press('Control+z');
  await labels().not.toContain('arrow/ORG✓');
  await editor.webview.locator('.column:focus').waitFor();
  await press('y');
  await labels().toContain('said/VERB✓');
  await editor.webview.getByRole('button', { name: 'Doubt', exact: true }).click();
  await glossed('captain').toEqual(['captain']);
  await editor.screenshot('reading-doubt');
  await editor.webview.getByRole('button', { name: 'Tags', exact: true }).click();
});

test('the focus returns to the word also where nothing is drawn anew', async () => {
  const focused = editor.webview.locator('.column:focus', { hasText: 'banana' });
  await column('banana').locator('.form').click();
  await press('Enter');
  await editor.picker.getByText('Tag “banana”').waitFor();
  // What the last corrections have changed is drawn meanwhile.
  await editor.page.waitForTimeout(1500);
  await press('Escape');
  await editor.picker.waitFor({ state: 'hidden' });
  await expect.poll(() => focused.count()).toBe(1);
  await press('ArrowLeft');
  await current().toEqual(['a']);
});

test('text without spaces wraps in the reading view', async () => {
  await open('long.zh.txt');
  await glossed('我们').toEqual(['我们', 'PRON']);
  const passage = editor.webview.locator('.passage');
  expect(await passage.evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(0);
});

test('keys lead through a long text', async () => {
  await open('long.txt');
  await column('dog').locator('.form').click();
  await press('ArrowDown');
  await editor.webview.locator('p:nth-of-type(2) .column:focus', { hasText: 'dog' }).waitFor();
  await press('PageDown');
  await column('Goodbye').waitFor();
  await editor.webview.locator('.column:focus').waitFor();
  await press('End');
  await current().toEqual(['Goodbye']);
  await editor.screenshot('reading-long');
});

test('morphology is trained, shown beside the parts of speech, and corrected by one feature', async () => {
  await open('czech.conllu');
  await editor.run('Marginalia: Train Model');
  await editor.pick('czech.conllu');
  await editor.pick('FEATS');
  await editor.pick('CRF');
  await editor.answer('Save the model as');
  await editor.pick('Not Yet');
  await editor.notification('czech-feats.marginalia is saved');
  await editor.run('Notifications: Clear All Notifications');
  await open('czech/zprava.txt');
  await editor.run('Marginalia: Select Model');
  await editor.picker.getByText('Select Model for czech').waitFor();
  await editor.pick('czech-feats.marginalia');
  await labels().toEqual(expect.arrayContaining(['kočka/NOUN\u00a0Nom·Fem·Sing', 'dnes/ADV']));
  await glossed('honí').toEqual(['honí', 'VERB', 'Sing.3.Pres']);
  await column('myši').getByText('Acc.Fem.Plur').click();
  await editor.picker.getByText('accusative, feminine, plural').waitFor();
  await editor.screenshot('features-picker');
  await editor.pick('Case=Gen|Gender=Fem|Number=Plur', 'case=gen');
  await glossed('myši').toEqual(['myši', 'NOUN', 'Gen.Fem.Plur']);
  await expect
    .poll(() => editor.read('annotations/czech-feats.jsonl'))
    .toContain('"label":"Case=Gen|Gender=Fem|Number=Plur","text":"myši"');
  await (await editor.hover('kočka')).getByText('nominative, feminine, singular').waitFor();
  await inBothThemes('features');
  await editor.webview.getByRole('button', { name: /^czech-feats/ }).click();
  for (const [tab, part] of [
    ['Heat map', '.heat-map'],
    ['Trellis', '.trellis'],
    ['Why', '.bars'],
  ]) {
    await editor.webview.getByRole('tab', { name: tab }).click();
    await editor.webview.locator(part).waitFor();
    await editor.screenshot(`features-${part.slice(1)}`);
  }
});
