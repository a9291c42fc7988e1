// The counts behind the probabilities of one cell, for a model that is made of plain counts.
import { BOUNDARY } from '../../lattice/lattice';
import type { Counts, Fraction } from '../../models/model';

/** P(outcome | given) = count / total */
export interface Counted extends Fraction {
  kind: 'transition' | 'emission';
  outcome: string;
  given: string;
  /** Why the trellis does not multiply by 0, although the count is 0, and the log that it takes. */
  standIn?: { cause: 'unseen' | 'pinned' | 'noPath'; score: number };
}

/** A step from one tag to the next. BOUNDARY is the start or the end, which emits no `word`. */
export interface Move {
  previous: number;
  tag: number;
  word: string | undefined;
  /** The logs that the trellis uses; none for a move that it rules out. */
  scores?: { transition: number; emission?: number };
}

/** The transitions of the moves, then their emissions, each once. */
export function countedFor(
  moves: readonly Move[],
  counts: Counts,
  tags: readonly string[],
): Counted[] {
  // In Brown, * is the tag of "not".
  const start = tags.includes('*') ? 'start' : '*';
  const transitions = moves.flatMap(({ previous, tag, scores }): Counted[] => {
    const fraction = counts.transition(previous, tag);
    // A move that is ruled out is of interest only if its count is the reason.
    if (!scores && fraction.count > 0) return [];
    const score = scores?.transition ?? -Infinity;
    const isWaived = fraction.count === 0 && score > -Infinity;
    const [outcome, given] = [tags[tag] ?? 'STOP', tags[previous] ?? start];
    const standIn = isWaived ? ({ cause: 'noPath', score } as const) : undefined;
    return [{ kind: 'transition', outcome, given, ...fraction, standIn }];
  });
  const emissions = new Map<number, Counted>();
  for (const { tag, word, scores } of moves) {
    if (tag === BOUNDARY || word === undefined || scores?.emission === undefined) continue;
    const fraction = counts.emission(tag, word);
    const cause = counts.hasSeen(word) ? 'pinned' : 'unseen';
    const standIn = fraction.count === 0 ? ({ cause, score: scores.emission } as const) : undefined;
    emissions.set(tag, {
      kind: 'emission',
      outcome: word,
      given: tags[tag]!,
      ...fraction,
      standIn,
    });
  }
  return [...transitions, ...emissions.values()];
}

/** Whether a path has a pair of tags that was never counted. The best has one only if all do. */
export function hasUnseenPair(path: Int32Array, counts: Counts): boolean {
  return [...path, BOUNDARY].some(
    (tag, at) => counts.transition(path[at - 1] ?? BOUNDARY, tag).count === 0,
  );
}
