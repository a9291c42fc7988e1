// Sets of spans that do not overlap, and in which some labels occur at most once: a predicate's
// arguments. The state of both recurrences is a place between words, and the set of those labels
// that have been used, as bits.
import { groupedBy } from '../base/grouped-by';
import type { Range } from '../base/range';

export interface Candidate extends Range {
  /** The bit of its label if that may not repeat, and otherwise 0. */
  bit: number;
}

const statesOf = (candidates: readonly Candidate[]) =>
  1 << (32 - Math.clz32(candidates.reduce((all, { bit }) => all | bit, 0)));

const byStart = (candidates: readonly Candidate[]) =>
  groupedBy([...candidates.keys()], (at) => candidates[at]!.start);

function logAdd(a: number, b: number): number {
  const top = Math.max(a, b);
  return top === -Infinity ? top : top + Math.log1p(Math.exp(Math.min(a, b) - top));
}

/** Each candidate's probability, where that of a set is proportional to exp(the sum of its scores). */
export function spanMarginals(
  candidates: readonly Candidate[],
  scores: readonly number[],
  length: number,
): number[] {
  const [states, starting] = [statesOf(candidates), byStart(candidates)];
  const ahead = new Float64Array((length + 1) * states).fill(-Infinity);
  const behind = new Float64Array((length + 1) * states);
  const eachMove = (place: number, visit: (from: number, to: number, at?: number) => void) => {
    for (let used = 0, from = place * states; used < states; used++, from++) {
      if (ahead[from] === -Infinity) continue;
      visit(from, from + states);
      for (const at of starting.get(place) ?? []) {
        const { end, bit } = candidates[at]!;
        if (!(used & bit)) visit(from, end * states + (used | bit), at);
      }
    }
  };
  ahead[0] = 0;
  for (let place = 0; place < length; place++)
    eachMove(place, (from, to, at) => {
      ahead[to] = logAdd(ahead[to]!, ahead[from]! + (at === undefined ? 0 : scores[at]!));
    });
  const logZ = ahead.subarray(length * states).reduce(logAdd);
  const marginals = candidates.map(() => 0);
  for (let place = length - 1; place >= 0; place--)
    eachMove(place, (from, to, at) => {
      const onward = behind[to]! + (at === undefined ? 0 : scores[at]!);
      behind[from] = at === undefined ? onward : logAdd(behind[from]!, onward);
      if (at !== undefined) marginals[at]! += Math.exp(ahead[from]! + onward - logZ);
    });
  return marginals.map((p) => Math.min(1, p));
}

/** The indexes of the set with the highest sum of gains, in the order of the words. */
export function bestSpans(
  candidates: readonly Candidate[],
  gains: readonly number[],
  length: number,
): number[] {
  const [states, starting] = [statesOf(candidates), byStart(candidates)];
  const best = new Float64Array((length + 1) * states);
  const chosen = new Int32Array(length * states).fill(-1);
  for (let state = length * states - 1; state >= 0; state--) {
    const used = state % states;
    best[state] = best[state + states]!;
    for (const at of starting.get(Math.floor(state / states)) ?? []) {
      const { end, bit } = candidates[at]!;
      const gain = gains[at]! + best[end * states + (used | bit)]!;
      if (!(used & bit) && gain > best[state]!) [best[state], chosen[state]] = [gain, at];
    }
  }
  const set: number[] = [];
  for (let state = 0; state < length * states;) {
    const own = candidates[chosen[state]!];
    if (own) set.push(chosen[state]!);
    state = own ? own.end * states + ((state % states) | own.bit) : state + states;
  }
  return set;
}
