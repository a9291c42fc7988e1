import { range, sum } from '../../base/numbers';
import { BOUNDARY, stepsOf, type Steps } from '../../lattice/lattice';
import type { Model } from '../../models/model';

/** What a model has learned about the tag that comes next. */
export interface Transitions {
  measure: 'probability' | 'weight';
  /** The model reads from right to left, so "next" is the tag before. */
  reversed: boolean;
  /** For each tag, its strongest next tags; of weights, the most negative ones too. */
  next: { tag: string; value: number }[][];
}

const [STRONGEST, WEAKEST] = [6, 3];
const [WALKED_STEPS, WALKED_HISTORIES] = [12, 200];

export function transitionsOf(model: Model): Transitions {
  const { tags, columns } = model.info;
  const words = ['a', 'a', 'a'];
  const input = { words, columns: columns.map(() => words) };
  const steps = stepsOf(model.lattice(input));
  const isJoint = model.normalisation === 'joint';
  const walked = isJoint && steps.order === 2 ? walk(steps, tags.length) : undefined;

  const rowOf = (tag: number): number[] => {
    if (walked) return walked[tag]!;
    if (model.normalisation === 'local') {
      const evidence = model.evidence(input, 1, [tag, tag, tag]);
      return [...(evidence.find(({ label }) => /^tag\[.1]=/.test(label))?.scores ?? [])];
    }
    const scores = [...steps.next(1, BOUNDARY, tag)];
    return isJoint ? scores.map(Math.exp) : scores;
  };
  const next = tags.map((_, from) => {
    const ranked = rowOf(from)
      .map((value, to) => ({ tag: tags[to]!, value }))
      .filter(({ value }) => Number.isFinite(value) && value !== 0)
      .sort((a, b) => b.value - a.value);
    return ranked.filter(
      ({ value }, rank) => rank < STRONGEST || (value < 0 && rank >= ranked.length - WEAKEST),
    );
  });
  return { measure: isJoint ? 'probability' : 'weight', reversed: !!steps.reversed, next };
}

/** p(tag | previous) of a second-order HMM, over the likeliest tag sequences that it generates. */
function walk(steps: Steps, tagCount: number): number[][] {
  const counts = range(tagCount).map(() => new Array<number>(tagCount).fill(0));
  const visits = new Array<number>(tagCount).fill(0);
  let histories = [{ older: BOUNDARY, previous: BOUNDARY, p: 1 }];
  for (let step = 0; step < WALKED_STEPS; step++) {
    const reached = new Map<number, Float64Array>();
    for (const { older, previous, p } of histories) {
      const row = reached.get(previous) ?? new Float64Array(tagCount);
      reached.set(previous, row);
      steps.next(step, older, previous).forEach((score, tag) => (row[tag]! += p * Math.exp(score)));
      if (previous !== BOUNDARY) visits[previous]! += p;
    }
    const least = sum(histories.map(({ p }) => p)) / (20 * WALKED_HISTORIES);
    histories = [];
    for (const [older, row] of reached) {
      row.forEach((p, previous) => {
        if (older !== BOUNDARY) counts[older]![previous]! += p;
        if (p > least) histories.push({ older, previous, p });
      });
    }
    histories = histories.sort((a, b) => b.p - a.p).slice(0, WALKED_HISTORIES);
  }
  return counts.map((row, tag) => row.map((count) => count / visits[tag]!));
}
