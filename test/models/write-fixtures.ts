// Run once for each new format version: `npx tsx test/models/write-fixtures.ts`. Never rewrite an
// older version's folder: it stands for the models that users have.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseCorpus } from '../../src/corpus/read';
import { loadBundledEncoder } from '../../src/files/encoders';
import { loadModelFile } from '../../src/files/models';
import { trainModel } from '../../src/learning/train';
import { writeModel } from '../../src/models/file';
import { FORMAT_VERSION } from '../../src/models/file/layout';
import { tagText } from '../../src/models/tag';
import { tagged, toySentences } from '../support/toy-corpus';
import { asLines, toyRecords } from '../support/toy-relations';

const text = 'The old fish saw Omar in Lima Bay\n\nZoë’s 42 X-rays walked fast?';
/** For each sentence. A tag that a model lacks pins nothing. */
const pins = ['', '', 'ADP'];

/** A recipe for each thing that the newest version added. */
const recipesOf = (bundled) => ({
  corrections: [
    tagged('The/D old/N fish/V saw/N Omar/A', 'Zoë/N walked/A fast/N'),
    {},
    { base: trainModel(toySentences(25)) },
  ],
  'pins-and-corrections': [tagged('Omar/X walked/ADJ fast/NOUN'), {}, { base: bundled }],
});

async function write(folder) {
  mkdirSync(folder);
  const models = {};
  for (const [name, recipe] of Object.entries(recipesOf(await loadModelFile('en-upos-accurate')))) {
    const model = trainModel(...recipe);
    writeFileSync(`${folder}/${name}.marginalia`, await writeModel(model));
    const tokens = tagText(model, text, { probabilities: 'best', pins }).flatMap(
      (sentence) => sentence.tokens,
    );
    models[name] = tokens.map(({ tag, p }) => [tag, Number(p.toFixed(6))]);
  }
  const { sentences } = parseCorpus(asLines(toyRecords(16)), { file: 'a.jsonl', marks: true });
  const heads = trainModel(sentences, {}, { vectors: { encoder: await loadBundledEncoder() } });
  writeFileSync(`${folder}/heads.marginalia`, await writeModel(heads));
  writeFileSync(`${folder}/expected.json`, `${JSON.stringify({ text, pins, models })}\n`);
}

void write(`${__dirname}/fixtures/v${FORMAT_VERSION}`);
