import { readFileSync, writeFileSync, mkdtempSync, rmSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { REPORT_JOBS as jobs } from '../../../src/jobs/report';
import { train } from '../../../src/jobs/train';
import { formatCorpus } from '../../../src/corpus/write';
import { trainModel } from '../../../src/learning/train';
import { readWrittenHmm } from '../../../src/models/hmm/written';
import { confusedTags } from '../../../src/views/report/matrix';
import { transitionsOf } from '../../../src/views/report/transitions';
import { cautionOf, verdictOf } from '../../../src/views/report/wording';
import { tagged, toySentences } from '../../support/toy-corpus';

const folder = mkdtempSync(join(tmpdir(), 'marginalia-report-'));
afterAll(() => rmSync(folder, { recursive: true }));
const quiet = () => undefined;

function write(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function trained(name: string, plan) {
  const path = join(folder, name);
  const { bytes, info } = await train({ options: {}, ...plan, out: path }, quiet);
  await jobs.saveModel({ path, bytes });
  return { path, info };
}

const toy = write('toy.tagged', formatCorpus(toySentences(80), 'slash'));

test('an evaluation warns of training data and of foreign tags', async () => {
  const { path: model } = await trained('toy.marginalia', { files: [toy] });
  expect(readdirSync(folder).sort()).toEqual(['toy.marginalia', 'toy.tagged']);
  const warningsOn = async (file: string) =>
    (await jobs.evaluateOn({ model, files: [file] }, quiet)).warnings;
  expect(await warningsOn(toy)).toEqual([expect.stringContaining('trained on this text')]);
  expect(await warningsOn(write('penn.tagged', 'the/DT dog/NN\n'))).toEqual([
    expect.stringContaining('hardly overlap'),
  ]);
  await expect(warningsOn(write('prose.txt', 'The dog barks.\n'))).rejects.toThrow(
    'no token has a tag',
  );
});

test('CoNLL-U is scored in the layer of the model’s tags, and mistakes are quoted', async () => {
  const { path: model } = await trained('toy.marginalia', { files: [toy] });
  const row = (id, word, xpos) => `${id}\t${word}\t_\tX\t${xpos}\t_\t_\t_\t_\t_\n`;
  const file = write(
    'test.conllu',
    `${row(1, 'the', 'D')}${row(2, 'dog', 'A')}${row(3, 'walked', 'V')}\n`,
  );
  const { evaluation } = await jobs.evaluateOn({ model, files: [file] }, quiet);
  expect(evaluation.accuracy).toBeCloseTo(2 / 3);
  expect(confusedTags(evaluation, 12)).toEqual({
    gold: ['A', 'N'],
    predicted: ['A', 'N'],
    isCut: false,
  });
  const quote = () => jobs.quoteExamples({ folder, examples: evaluation.confusions[0].examples });
  expect(Object.values(await quote())).toEqual([{ before: 'the ', word: 'dog', after: ' walked' }]);
  write('test.conllu', readFileSync(file, 'utf8').replace('dog', 'cat'));
  expect(await quote()).toEqual({});
});

test('a learning curve follows the training file, and names a corpus that is gone', async () => {
  const gone = write('gone.tagged', readFileSync(toy, 'utf8'));
  const { path: model } = await trained('gone.marginalia', { files: [gone] });
  rmSync(gone);
  await expect(jobs.measureCurve({ model, trainingFiles: [] }, quiet)).rejects.toThrow(
    'gone.tagged was not found',
  );
  const trainingFiles = [
    write('broken.train.json', '{'),
    write('gone.train.json', '{ "files": ["toy.tagged"] }'),
  ];
  expect((await jobs.measureCurve({ model, trainingFiles }, quiet)).at(-1).sentences).toBe(64);
});

test('scores on few entities come with a caution', () => {
  expect(cautionOf({ entities: { support: 99 } })).toMatch(/^These scores rest on 99 entities\./);
  expect(cautionOf({ entities: { support: 100 } })).toBeUndefined();
  expect(cautionOf({ tokens: 20 })).toBeUndefined();
});

test('the verdict on more data follows the last doubling', () => {
  const verdict = (tokens: number, gain: number) =>
    verdictOf(
      [
        { sentences: 1, tokens: tokens / 2, score: 0.8 },
        { sentences: 2, tokens, score: 0.8 + gain },
      ],
      'token',
    );
  expect(verdict(10_000, 0.02)).toBe('Yes. Going from 5,000 to 10,000 tokens gained 2.0 points.');
  expect(verdict(10_000, -0.001)).toMatch(/^Hardly.*lost 0.1/);
  expect(verdict(300, 0)).toMatch(/noisy/);
});

test('transitions are an HMM’s own probabilities, at either order', () => {
  const file = 'media/samples/hmm/deal-talks-fail.hmm.json';
  const [[first]] = transitionsOf(readWrittenHmm(readFileSync(file, 'utf8'), file)).next;
  expect(first).toEqual({ tag: 'V', value: expect.closeTo(0.6) });
  const corpus = tagged('a/A b/B', 'a/A b/B', 'a/A b/B', 'a/A c/C');
  const counted = trainModel(corpus, { algorithm: 'hmm', interpolationWeights: [0, 0, 1] });
  expect(transitionsOf(counted).next[0]).toEqual([
    { tag: 'B', value: expect.closeTo(0.75) },
    { tag: 'C', value: expect.closeTo(0.25) },
  ]);
});
