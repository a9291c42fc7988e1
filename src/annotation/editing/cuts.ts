// Splits and joins words and sentences.
import { hullOf, overlap, type Range } from '../../base/range';
import { type PlacedSentence, placeOf } from '../../document/sentence';
import type { Cut } from '../anchoring/recut';
import type { Changes } from '../anchoring/rewrite';
import { isLabelled } from '../store/entry';
import type { NewId } from '../store/ids';
import type { Resolved } from '../store/resolve';
import { ChangeList } from './changes';

const wordAt = (sentence: PlacedSentence, index: number) =>
  placeOf(sentence, sentence.tokens[index]!);

/** Cuts a word in two at offsets of the document. */
export function splitWord(
  sentence: PlacedSentence,
  index: number,
  [leftEnd, rightStart]: [number, number],
): Cut[] {
  const { start, end } = wordAt(sentence, index);
  return [
    { label: 'word', start, end: leftEnd },
    { label: 'word', start: rightStart, end },
  ];
}

export const joinWords = (sentence: PlacedSentence, { start, end }: Range): Cut[] => [
  { label: 'word', ...hullOf([wordAt(sentence, start), wordAt(sentence, end - 1)]) },
];

/** Starts a sentence at the word. */
export const splitSentence = (sentence: PlacedSentence, index: number): Cut[] => [
  { label: 'starts', ...wordAt(sentence, index) },
];

export const joinWithPrevious = (sentence: PlacedSentence): Cut[] => [
  { label: 'continues', ...wordAt(sentence, 0) },
];

/**
 * The changes that new word boundaries bring. Both halves of a split word stay in its span, and the
 * first keeps its tag. A joined word takes the first label.
 */
export function changesForCuts(
  resolved: Resolved,
  cuts: Cut[],
  mayOverlap: boolean,
  newId: NewId,
): Changes {
  const list = new ChangeList(resolved, newId);
  for (const { label, start, end } of cuts) list.add({ kind: 'cut', label }, [{ start, end }]);
  const [word] = cuts.filter(({ label }) => label === 'word');
  const reach = hullOf(cuts);
  const isInside = (at: Range) =>
    overlap(at, reach) || (at.start > reach.start && at.end <= reach.end);
  const touched = resolved.all.filter(({ at }) => at.some(isInside));
  for (const old of touched)
    if (old.kind === 'cut' && (old.label === 'word') === !!word) list.remove(old);
  const labelled = word
    ? touched.filter(isLabelled).sort((a, b) => a.at[0]!.start - b.at[0]!.start)
    : [];
  for (const old of labelled) {
    const grown = old.at.map((at) =>
      isInside(at)
        ? { start: Math.min(at.start, reach.start), end: Math.max(at.end, reach.end) }
        : at,
    );
    if (old !== labelled[0] && !mayOverlap) list.remove(old, labelled[0]!.row.id);
    else if (old.kind === 'tag')
      list.change(old, old.label, [{ start: word!.start, end: word!.end }]);
    else if (cuts.length === 1) list.change(old, old.label, grown);
  }
  return { ...list.changes, cuts };
}
