// Run once for each new format version: `npx tsx test/models/write-fixtures.ts`. Never rewrite an
// older version's folder: it stands for the models that users have.
import { mkdirSync, writeFileSync } from 'node:fs';
import { buildWordList } from '../../src/features/word-list';
import { trainModel } from '../../src/learning/train';
import { writeModel } from '../../src/models/file';
import { FORMAT_VERSION } from '../../src/models/file/layout';
import { tagText } from '../../src/models/tag';
import { tagged, toyEntities, toySentences } from '../support/toy-corpus';

const text = 'The old fish saw Omar in Lima Bay\n\nZoë’s 42 X-rays walked fast?';
const words = [...toySentences(25), ...tagged('Zoë/N ’s/D 42/A X-rays/N walked/V')];
const wordLists = new Map([
  [
    'places',
    buildWordList([
      ['Lima Bay', 'bay\twater'],
      ['Lima', 'town\tland'],
    ]),
  ],
]);
const attributes = ['default', 'class', 'hasDigit', 'hasHyphen', 'list:places.2', 'phrase:places'];
const lines = ['Why?', '', '  Because (1) it is.'].map((line, at) => ({
  text: line,
  tag: at ? 'answer' : 'question',
}));
const RECIPES = {
  crf: [words, { features: attributes }, { wordLists }],
  spans: [toyEntities(25), { algorithm: 'perceptron' }],
  memm: [words, { algorithm: 'memm', features: ['ratnaparkhi'] }],
  hmm: [words, { algorithm: 'hmm' }],
  'hmm-classes': [
    words,
    { algorithm: 'hmm', order: 1, rareWords: 'classes', smoothing: 'additive' },
  ],
  em: [
    words,
    { algorithm: 'em' },
    {
      dictionary: new Map([
        ['fish', ['N', 'V']],
        ['the', ['D']],
      ]),
    },
  ],
  bayesian: [words, { algorithm: 'bayesian', states: 4 }],
  contrastive: [words, { algorithm: 'contrastive', states: 4 }],
  'lines-crf': [[{ tokens: lines }], { unit: 'line' }],
  'lines-hmm': [[{ tokens: lines }], { unit: 'line', algorithm: 'hmm' }],
  'lines-hmm-words': [[{ tokens: lines }], { unit: 'line', algorithm: 'hmm', emits: 'words' }],
};

async function write(folder) {
  mkdirSync(folder);
  const models = {};
  for (const [name, recipe] of Object.entries(RECIPES)) {
    const model = trainModel(...recipe);
    writeFileSync(`${folder}/${name}.marginalia`, await writeModel(model));
    const tokens = tagText(model, text, { probabilities: 'best' }).flatMap(
      (sentence) => sentence.tokens,
    );
    models[name] = tokens.map(({ tag, p }) => [tag, Number(p.toFixed(6))]);
  }
  writeFileSync(`${folder}/expected.json`, `${JSON.stringify({ text, models })}\n`);
}

void write(`${__dirname}/fixtures/v${FORMAT_VERSION}`);
