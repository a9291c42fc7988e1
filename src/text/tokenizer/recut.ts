import { lastAtOrBefore } from '../../base/numbers';
import { MAX_SENTENCE_TOKENS, MAX_TOKEN_LENGTH } from '../limits';
import type { Segmentation, WordForm } from '../segmentation';
import type { Recut } from './special-cases';

/** The first index at which the ordered `offsets` reach `offset`. */
const firstFrom = (offsets: Int32Array, offset: number): number =>
  offsets.length === 0 || offsets[0]! >= offset
    ? 0
    : lastAtOrBefore(offsets, (each) => each, offset - 1) + 1;

/** Leaves out the recuts that would cut into a token, such as an address, or into each other. */
function withTokens({ starts, ends }: Segmentation, recuts: readonly Recut[]) {
  const room = recuts.reduce((sum, { tokens = [] }) => sum + tokens.length, starts.length);
  const made = { starts: new Int32Array(room), ends: new Int32Array(room) };
  const forms = new Map<number, WordForm>();
  let [count, copied] = [0, 0];
  const copyUpTo = (index: number) => {
    made.starts.set(starts.subarray(copied, index), count);
    made.ends.set(ends.subarray(copied, index), count);
    count += index - copied;
  };
  const applied = recuts.filter(({ tokens, breakAt = 0 }) => {
    if (!tokens) return (ends[firstFrom(starts, breakAt) - 1] ?? 0) <= breakAt;
    const [{ start }, { end }] = [tokens[0]!, tokens.at(-1)!];
    const [first, last] = [firstFrom(starts, start), firstFrom(ends, end)];
    if (first < copied || starts[first] !== start || ends[last] !== end) return false;
    if (end - start > MAX_TOKEN_LENGTH) return false;
    copyUpTo(first);
    copied = last + 1;
    for (const token of tokens) {
      if (token.text) forms.set(count, { text: token.text });
      made.starts[count] = token.start;
      made.ends[count++] = token.end;
    }
    return true;
  });
  copyUpTo(starts.length);
  return {
    starts: made.starts.subarray(0, count),
    ends: made.ends.subarray(0, count),
    forms,
    applied,
  };
}

/** The cuts of the basic rules, with the special cases laid over them. */
export function withRecuts(basic: Segmentation, recuts: readonly Recut[]): Segmentation {
  if (recuts.length === 0) return basic;
  const { starts, ends, forms, applied } = withTokens(basic, recuts);
  const tokenFrom = (offset: number) => firstFrom(starts, offset);
  const joined = new Set(applied.flatMap(({ goesOnAt = [] }) => goesOnAt.map(tokenFrom)));
  const added = applied.flatMap(({ breakAt }) => (breakAt === undefined ? [] : tokenFrom(breakAt)));
  const candidates = new Int32Array(basic.sentenceEnds.length + added.length);
  for (let at = 0, shift = 0; at < basic.sentenceEnds.length; at++) {
    const old = basic.sentenceEnds[at]!;
    const offset = old < basic.starts.length ? basic.starts[old]! : Infinity;
    // Few tokens come or go, so the new index is near the old one.
    let token = Math.min(starts.length, old + shift);
    while (token > 0 && starts[token - 1]! >= offset) token--;
    while (token < starts.length && starts[token]! < offset) token++;
    shift = token - old;
    candidates[at] = token;
  }
  candidates.set(added, basic.sentenceEnds.length);
  if (added.length > 0) candidates.sort();
  const sentenceEnds: number[] = [];
  for (let at = 0, first = 0; at < candidates.length; at++) {
    const end = candidates[at]!;
    while (end - first > MAX_SENTENCE_TOKENS) sentenceEnds.push((first += MAX_SENTENCE_TOKENS));
    const goesOn =
      joined.has(end) && (candidates[at + 1] ?? Infinity) - first <= MAX_SENTENCE_TOKENS;
    if (end > first && !goesOn) sentenceEnds.push((first = end));
  }
  return { starts, ends, sentenceEnds: new Int32Array(sentenceEnds), forms };
}
