import { expect, test } from 'vitest';
import { sum } from '../../../src/base/numbers';
import { GibbsSampler } from '../../../src/models/unsupervised/gibbs';
import { NumberedText } from '../../../src/models/unsupervised/numbered-text';
import { combinations, taskOf } from './fixtures';

const [ALPHA, BETA] = [0.3, 0.6];
const task = taskOf(['a a a b', 'c b/2'], { a: [0, 1], b: [1, 2] });
const text = new NumberedText(task);
/** Tag 0 may emit a and c; tag 1 all three words; tag 2 b and c. */
const VOCABULARIES = [2, 3, 2];

/** p(words, tags), drawing one event after another from Pólya urns. */
function joint(path: number[], order: number): number {
  const seen = new Map<string, number>();
  const next = (key: string) => seen.set(key, (seen.get(key) ?? 0) + 1).get(key)! - 1;
  const draw = (urn: string, outcome: unknown, prior: number, size: number) =>
    (next(`${urn}>${outcome}`) + prior) / (next(urn) + size * prior);
  let [p, at] = [1, 0];
  for (const { words } of task.training) {
    const history: unknown[] = ['*', '*'];
    for (const word of [...words, undefined]) {
      const tag = word === undefined ? 'STOP' : path[at++]!;
      p *= draw(history.slice(-order).join(), tag, ALPHA, 4);
      if (tag !== 'STOP') p *= draw(`emit ${tag}`, word, BETA, VOCABULARIES[tag]!);
      history.push(tag);
    }
  }
  return p;
}

test.each([1, 2] as const)('samples of order %i follow the enumerated posterior', (order) => {
  const paths = combinations(text.allowed);
  const tags = Int32Array.from(paths[0]!);
  const priors = { order, transitionPrior: ALPHA, emissionPrior: BETA };
  const sampler = new GibbsSampler(text, tags, priors, task.random);
  const SWEEPS = 100_000;
  const visits = new Map<string, number>();
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    sampler.sweep();
    visits.set(tags.join(), (visits.get(tags.join()) ?? 0) + 1);
  }
  const total = sum(paths.map((path) => joint(path, order)));
  const gaps = paths.map((path) =>
    Math.abs(joint(path, order) / total - (visits.get(path.join()) ?? 0) / SWEEPS),
  );
  expect(sum(gaps) / 2).toBeLessThan(0.015);
  expect(sampler.logProbability()).toBeCloseTo(Math.log(joint([...tags], order)), 9);
});
