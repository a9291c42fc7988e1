import { BOUNDARY, type Chain, type Lattice, type Scores, type Steps } from './lattice';

/** For each position, the tags that it may take; any tag where there is no entry. */
export type Mask = readonly (readonly number[] | undefined)[];

/**
 * Forbids all that the mask leaves out. Where the model rules out every tag that the mask allows,
 * the mask wins and the word is taken to say nothing.
 */
export function masked(lattice: Lattice, mask: Mask): Lattice {
  const { tagCount } = lattice;
  const emissions = lattice.emissions.slice();
  mask.forEach((allowed, position) => {
    if (!allowed) return;
    const row = emissions.subarray(position * tagCount, (position + 1) * tagCount);
    const scores = allowed.map((tag) => row[tag]!);
    const possible = scores.some((score) => score > -Infinity);
    row.fill(-Infinity);
    allowed.forEach((tag, index) => (row[tag] = possible ? scores[index]! : 0));
  });
  return { ...lattice, emissions };
}

/** Scores 0 for what IOB2 allows, and forbids an I- tag that continues nothing. */
export function spanRules(tags: readonly string[]): Chain {
  const continues = (previous: string, tag: string): number =>
    !tag.startsWith('I') || previous === tag || previous === `B${tag.slice(1)}` ? 0 : -Infinity;
  return {
    kind: 'chain',
    start: Float32Array.from(tags, (tag) => continues('O', tag)),
    next: Float32Array.from(
      tags.flatMap((previous) => tags.map((tag) => continues(previous, tag))),
    ),
    stop: new Float32Array(tags.length),
  };
}

/** Adds `rules`, which read from left to right, to a model's transitions. */
export function withRules(transitions: Chain | Steps, rules: Chain): Chain | Steps {
  const tagCount = rules.start.length;
  if (transitions.kind === 'chain') {
    return mapChain(transitions, (score, index, part) => score + rules[part][index]!);
  }
  const row = new Float64Array(tagCount);
  const [first, last] = transitions.reversed
    ? [rules.stop, rules.start]
    : [rules.start, rules.stop];
  const [previousStep, tagStep] = transitions.reversed ? [1, tagCount] : [tagCount, 1];
  return {
    ...transitions,
    next(position, older, previous) {
      const scores = transitions.next(position, older, previous);
      for (let tag = 0; tag < tagCount; tag++) {
        const rule =
          previous === BOUNDARY ? first[tag] : rules.next[previous * previousStep + tag * tagStep];
        row[tag] = scores[tag]! + rule!;
      }
      return row;
    },
    stop: (older, previous) => transitions.stop(older, previous) + (last[previous] ?? 0),
  };
}

/** Far costlier than any real evidence, yet within the range of the kernels. */
const LAST_RESORT = -40;

/** Makes forbidden transitions merely very costly, so that a path breaks as few as it can. */
export function relaxed(transitions: Chain | Steps): Chain | Steps {
  const relax = (score: number): number => (score === -Infinity ? LAST_RESORT : score);
  if (transitions.kind === 'chain') return mapChain(transitions, relax);
  return {
    ...transitions,
    next: (position, older, previous) => transitions.next(position, older, previous).map(relax),
    stop: (older, previous) => relax(transitions.stop(older, previous)),
  };
}

type Part = 'start' | 'next' | 'stop';

function mapChain(
  chain: Chain,
  change: (score: number, index: number, part: Part) => number,
): Chain {
  const map = (part: Part): Scores => chain[part].map((score, index) => change(score, index, part));
  return { kind: 'chain', start: map('start'), next: map('next'), stop: map('stop') };
}
