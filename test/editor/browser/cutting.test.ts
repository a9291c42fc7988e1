import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { STORE_EXTENSION, STORE_FOLDER } from '../../../src/annotation/store/names';
import { parseCorpus } from '../../../src/corpus/read';
import { trainModel } from '../../../src/learning/train';
import { writeModel } from '../../../src/models/file';
import { chinese, french, iberian } from '../../support/treebanks';
import { Editor } from './driver';

const FRENCH = `# Le potager

L'enfant parle du jardin.
M. Roux revient aujourd'hui.
Elle rêve au village.
La voisine s'approche de la porte.
`;
const CHINESE = '一个学生今天在图书馆学习中文。我们也在火车站等朋友。\n';
const IBERIAN = 'Ana quer levarme à praia.\n';

const modelOf = (corpus: string) =>
  writeModel(
    trainModel(parseCorpus(corpus, { file: 'a.conllu' }).sentences, {}, { cutsText: true }),
  );

let editor: Editor;
const labels = () => expect.poll(async () => (await editor.labels()).join(' '));
const stored = (name: string) =>
  expect.poll(() => editor.read(`${STORE_FOLDER}/${name}${STORE_EXTENSION}`), { timeout: 20_000 });

async function picture(name: string) {
  await editor.screenshot(`cutting-${name}-dark`);
  await editor.setTheme('light');
  await editor.screenshot(`cutting-${name}-light`);
  await editor.setTheme('dark');
}

beforeAll(async () => {
  const files = {
    'french.conllu': french(),
    'jardin.md': FRENCH,
    'zh/text.md': CHINESE,
    'pt/praia.md': IBERIAN,
    'zh.marginalia': await modelOf(chinese()),
    'pt.marginalia': await modelOf(iberian()),
  };
  const settings = { 'marginalia.autoTag': ['markdown'], 'marginalia.fastModels': true };
  editor = await Editor.start({ files, settings });
  editor.configure({ 'marginalia.modelsByPath': { zh: ['zh.marginalia'], pt: ['pt.marginalia'] } });
});
afterEach(({ task }) => editor.screenshotIfFailed(task));
afterAll(() => editor?.close());

test('a model that is trained on French cuts the open document as its treebank does', async () => {
  await editor.open('jardin.md');
  await editor.run('Marginalia: Train Model');
  await editor.pick('french.conllu');
  await editor.answer('Universal parts of speech');
  await editor.answer('Recommended');
  await editor.answer('Save the model as');
  await editor.pick('This Workspace');
  await editor.notification(/from raw text/);
  await labels().toContain("L'/DET enfant/NOUN parle/VERB du/ADP+DET jardin/NOUN M./NOUN");
  await labels().toContain("aujourd'hui/ADV Elle/PRON rêve/VERB au/ADP+DET");
  await picture('french');
});

test('the hover shows each word of a contraction, and corrects it', async () => {
  const hover = await editor.hover('d');
  await expect.poll(() => hover.innerText()).toMatch(/de \(in du\)[^]*ADP[^]*le \(in du\)[^]*DET/);
  await editor.screenshot('cutting-hover');
  await editor.page.keyboard.press('Escape');
  await editor.goTo(FRENCH, 'u jardin');
  await editor.run('Marginalia: Correct Tag');
  await editor.picker.getByText('Tag “le”').waitFor();
  await editor.pick('PRON');
  await labels().toContain('du/ADP+PRON✓');
  await stored('french').toMatch(/"de","source":"d","multiword":2.*"label":"PRON","text":"le"/s);
});

test('Chinese is cut into the words of its corpus', async () => {
  await editor.open('zh/text.md');
  await labels().toContain('一/NUM 个/NOUN 学生/NOUN 今天/NOUN 在/ADP 图书/NOUN 馆/PART 学习/VERB');
  await picture('chinese');
});

test('a word with no letter of its own is corrected at the end of its token', async () => {
  await editor.open('pt/praia.md');
  await labels().toContain('levar/VERB me/PRON à/ADP+DET');
  await editor.goTo(IBERIAN, ' praia');
  await editor.run('Marginalia: Correct Tag');
  await editor.picker.getByText('Tag “a”').waitFor();
  await editor.pick('PRON');
  await labels().toContain('à/ADP+PRON✓');
  await stored('pt').toMatch(/"a ","source":"".*"label":"PRON","text":"a"/s);
});
