// Each worker that opens a model has to find its encoder.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { parseStore } from '../../../src/annotation/store/read';
import { tagFolder } from '../../../src/jobs/tag-folder';
import { handleOf } from '../../../src/workers/engine';
import { REPORT_JOBS } from '../../../src/jobs/report';
import { readCorpusFiles } from '../../../src/files/corpus-files';
import { loadModelFile } from '../../../src/files/models';
import { evaluateModel } from '../../../src/learning/evaluate';
import { writeModel } from '../../../src/models/file';
import { trainingSetOf } from '../../../src/suggest/training';
import { hostLayerOf, localEngine } from './local-engine';

const home = mkdtempSync(join(tmpdir(), 'marginalia-encoder-'));
afterAll(() => rmSync(home, { recursive: true }));
const quietly = () => undefined;

/** Corrections as they are stored for `en-ner`, with a type that no bundled model has. */
function storeOf(drugs: string[]) {
  const head = '# marginalia.format = 1\n# marginalia.layer = ner\n# marginalia.model = en-ner\n';
  const entries = drugs.map((drug, id) => {
    const words = ['She', 'took', drug, 'daily'];
    const rows = words.map(
      (word, i) => `${i + 1}\t${word}${'\t_'.repeat(7)}\tNE=${word === drug ? 'B-DRUG' : 'O'}\n`,
    );
    return `# sent_id = ${id}\n# document = a.txt\n# text = ${words.join(' ')}\n${rows.join('')}\n`;
  });
  return parseStore(head + entries.join(''), 'en-ner.conllu');
}

test('en-entities learns a new type, and is saved, opened again and used on a folder', async () => {
  const [learning, tagging] = [localEngine().engine, localEngine().engine];
  const base = hostLayerOf(await loadModelFile('en-entities'));
  const store = storeOf(['aspirin', 'heparin', 'warfarin', 'insulin', 'digoxin', 'morphine']);
  const adapted = handleOf(await learning.ask('retrain', [base], trainingSetOf(store, 'en-ner')));
  const file = join(home, 'adapted.marginalia');
  writeFileSync(file, await writeModel(await tagging.ask('data', [{ ...base, model: adapted }])));
  const saved = await tagging.open({ uri: file, file });
  expect(saved.info.encoder).toEqual(base.model.info.encoder);

  const [folder, draft] = [join(home, 'texts'), join(home, 'tagged')];
  for (const each of [folder, draft]) mkdirSync(each);
  writeFileSync(join(folder, 'a.txt'), 'She took aspirin daily.\n\nHe lives in London.');
  const model = await tagging.ask('data', [{ ...base, model: saved }]);
  await tagFolder({ folder, draft, model, format: 'conll' }, quietly);
  expect(readFileSync(join(draft, 'a.conll'), 'utf8')).toMatch(/aspirin\sB-DRUG.*London\sB-LOC/s);
});

test('Evaluate Model scores names within their document, as the command line does', async () => {
  const file = join(home, 'gold.tagged');
  writeFileSync(file, 'Chelsea/B-ORG beat/O Arsenal/B-ORG ./O\nChelsea/B-ORG smiled/O ./O\n');
  const { sentences } = await readCorpusFiles([file]);
  const expected = evaluateModel(await loadModelFile('en-entities'), sentences);
  const input = { model: 'en-entities', files: [file] };
  const { evaluation } = await REPORT_JOBS.evaluateOn(input, quietly);
  expect(evaluation.calibration).toEqual(expected.calibration);
});
