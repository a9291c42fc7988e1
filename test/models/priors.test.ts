import { expect, it } from 'vitest';
import { NO_TAG } from '../../src/models/training';
import { discourageAdjacentSpans, typeBonuses } from '../../src/models/vectors/priors';
import { RECIPE } from '../../src/models/vectors/recipe';

function discouraged(tags, ...paths) {
  const chain = new Float32Array((tags.length + 2) * tags.length);
  const examples = paths.map((path) => ({
    tags: path.split(' ').map((tag) => (tag === '?' ? NO_TAG : tags.indexOf(tag))),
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

it('favours rare types, within a bound, and neither O nor a type without spans', () => {
  const tags = ['O', 'B-A', 'I-A', 'B-B', 'I-B', 'B-C'];
  const bonuses = (many) =>
    typeBonuses(tags, [{ tags: [0, NO_TAG, 3, 4, ...Array(many).fill(1)] }]);
  const [outside, frequent, inside, rare, , absent] = bonuses(3);
  expect([outside, inside, absent]).toEqual([0, frequent, 0]);
  expect(rare - frequent).toBeCloseTo(RECIPE.balancing * Math.log(4 / 2));
  expect(3 * frequent + rare).toBeCloseTo(0);
  expect(bonuses(5000)[3]).toBe(RECIPE.mostBonus);
  expect(typeBonuses(['BE', 'NOUN'], [{ tags: [0, 1, 1] }])).toEqual([0, 0]);
});
