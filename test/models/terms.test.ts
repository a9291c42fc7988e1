import { expect, it } from 'vitest';
import { sum } from '../../src/base/numbers';
import { loadModelFile } from '../../src/files/models';
import { trainModel } from '../../src/learning/train';
import { decode } from '../../src/models/decode';
import { readModel, writeModel } from '../../src/models/file';
import { tagged } from '../support/toy-corpus';

const outside = (line) => line.replace(/(?<=^| )[^ /]+(?= |$)/g, '$&/O');
/** One pass leaves the weights too weak to find anything by themselves. */
const modelOf = (lines, keepsTerms = true) =>
  trainModel(
    tagged(...[...lines, ...FILLERS].map(outside)),
    { epochs: 1, heldOut: 0 },
    { keepsTerms },
  );
const FILLERS = Array.from({ length: 60 }, (_, n) => `we saw the thing ${n} in a jar today`);
const tagsOf = (model, text) => decode(model, { words: text.split(' ') }).tags.join(' ');

it('suggests a confirmed term wherever it recurs, in any case', () => {
  const lines = ['her kidney/B-ORGAN hurt', 'his heart/B-ILL attack/I-ILL passed'];
  expect(tagsOf(modelOf(lines, false), 'we saw the kidney in a jar')).not.toContain('ORGAN');
  const model = modelOf(lines);
  expect(tagsOf(model, 'we saw the kidney in a jar')).toBe('O O O B-ORGAN O O O');
  expect(tagsOf(model, 'the KIDNEY in a Heart Attack')).toBe('O B-ORGAN O O B-ILL I-ILL');
  expect(tagsOf(model, 'we saw the heart today')).toBe('O O O O O');
});

it('takes a name that was confirmed with its capitals only with them', () => {
  const model = modelOf(['she has ALL/B-ILL now', 'Will/B-PER came']);
  expect(tagsOf(model, 'we will all saw the ALL in Will')).toBe('O O O O O B-ILL O B-PER');
});

it('drops a sentence’s first capital for a label that is written in lower case', () => {
  const model = modelOf(['she has flu/B-ILL now', 'Gout/B-ILL hurts']);
  expect(tagsOf(model, 'we saw the gout')).toBe('O O O B-ILL');
});

it('keeps its terms when it is trained onward', () => {
  const base = modelOf(['her kidney/B-ORGAN hurt']);
  const model = trainModel(tagged(outside('his liver/B-ORGAN hurt')), { epochs: 1 }, { base });
  expect(tagsOf(model, 'the kidney in a liver')).toBe('O B-ORGAN O O B-ORGAN');
});

it('leaves its type to a longer name that begins with a term', async () => {
  const base = await loadModelFile('en-entities');
  const sentences = tagged(outside('She was born in Manchester/B-LOC .'));
  const model = trainModel(sentences, {}, { base, keepsTerms: true });
  expect(tagsOf(model, 'He plays for Manchester United .')).toBe('O O O B-ORG I-ORG O');
});

it('keeps quiet where the term was rejected in a like context', () => {
  const model = modelOf(['her kidney/B-ORGAN hurt', 'we ate kidney beans']);
  expect(tagsOf(model, 'a jar of kidney beans')).toBe('O O O O O');
  expect(tagsOf(model, 'we saw the kidney in a jar')).toBe('O O O B-ORGAN O O O');
});

it('keeps its terms in its file, and counts them in its evidence', async () => {
  const model = await readModel(await writeModel(modelOf(['her kidney/B-ORGAN hurt'])), 'file');
  const input = { words: ['the', 'kidney'] };
  const evidence = model.evidence(input, 1, [0, 0]);
  expect(evidence.map(({ label }) => label)).toContain('confirmed elsewhere');
  const { emissions, tagCount } = model.lattice(input);
  for (let tag = 0; tag < tagCount; tag++)
    expect(sum(evidence.map(({ scores }) => scores[tag]))).toBeCloseTo(
      emissions[tagCount + tag],
      3,
    );
});
