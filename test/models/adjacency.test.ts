import { expect, it } from 'vitest';
import { UNTAGGED } from '../../src/models/training';
import { discourageAdjacentSpans } from '../../src/models/vectors/adjacency';

function discouraged(tags, ...paths) {
  const chain = new Float32Array((tags.length + 2) * tags.length);
  const examples = paths.map((path) => ({
    tags: path.split(' ').map((tag) => (tag === '?' ? UNTAGGED : tags.indexOf(tag))),
  }));
  discourageAdjacentSpans(chain, tags, examples);
  return [...chain.keys()]
    .filter((at) => chain[at] !== 0)
    .map((at) => `${tags[Math.floor(at / tags.length)]} ${tags[at % tags.length]}`);
}

it('discourages spans from touching, unless their types have been seen so', () => {
  const tags = ['O', 'B-DRUG', 'I-DRUG', 'B-DOSE', 'I-DOSE'];
  expect(
    discouraged(tags, 'O B-DRUG B-DOSE I-DOSE B-DOSE', 'B-DRUG ? B-DRUG O B-DOSE', 'B-DRUG'),
  ).toEqual(['B-DRUG B-DRUG', 'I-DRUG B-DRUG', 'B-DOSE B-DRUG', 'I-DOSE B-DRUG']);
});

it('leaves tags that mark no spans alone', () => {
  expect(discouraged(['BE', 'NOUN'], 'NOUN')).toEqual([]);
});
