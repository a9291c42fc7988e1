// Run once for each new format version: `npx tsx test/models/write-fixtures.ts`. Never rewrite an
// older version's folder: it stands for the models that users have.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseCorpus } from '../../src/corpus/read';
import { loadBundledEncoder } from '../../src/files/encoders';
import { trainModel } from '../../src/learning/train';
import { writeModel } from '../../src/models/file';
import { FORMAT_VERSION } from '../../src/models/file/layout';
import { tagText } from '../../src/models/tag';
import { tagged, toyEntities, toySentences } from '../support/toy-corpus';
import { french } from '../support/treebanks';

const text = 'The old fish saw Omar in Lima Bay\n\nZoë’s 42 X-rays walked fast?';
const words = [...toySentences(25), ...tagged('Zoë/N ’s/D 42/A X-rays/N walked/V')];

/** A recipe for each thing that the newest version added. */
const recipesOf = (encoder) => ({
  vectors: [words, {}, { vectors: { encoder } }],
  'vectors-spans': [toyEntities(25), {}, { vectors: { encoder }, keepsTerms: true }],
  parts: [
    words.map(({ tokens }) => ({
      tokens: tokens.map(({ text, tag }) => ({ text, tag: `${tag}:${text.length % 3}` })),
    })),
    { tagParts: 'separated' },
  ],
  cutter: [parseCorpus(french(40), { file: 'fr.conllu' }).sentences, {}, { cutsText: true }],
  terms: [toyEntities(25), {}, { keepsTerms: true }],
});

async function write(folder) {
  mkdirSync(folder);
  const models = {};
  for (const [name, recipe] of Object.entries(recipesOf(await loadBundledEncoder()))) {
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
