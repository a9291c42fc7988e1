// Lays the user's own token and sentence boundaries over those of the tokenizer.
import { extentOf, type PlacedSentence } from '../../document/sentence';
import type { TextView } from '../../text/text-view';
import type { TextToken } from '../../text/tokens';
import { onOneLine } from '../store/entry';
import { hullOf, overlap, type Range } from '../../base/range';

/** Says that a stretch is one word, or that a sentence starts or continues with the word there. */
export interface Cut extends Range {
  label: string;
  /** For a multiword token: its words, at their places in the document. */
  words?: TextToken[];
}

export const keyOfPlace = ({ start, end }: Range): string => `${start}-${end}`;

/** Whether each word that is shown has a confirmed tag. */
export function isSettled({ tokens, pins }: PlacedSentence, layerId: string): boolean {
  const own = pins?.get(layerId);
  return tokens.every(({ hidden }, index) => hidden ?? own?.[index]);
}

/** The tokens as they are written: the words of a multiword token stay together. */
function grouped(tokens: readonly TextToken[]): TextToken[][] {
  const groups: TextToken[][] = [];
  for (let at = 0; at < tokens.length;)
    groups.push(tokens.slice(at, (at += tokens[at]!.multiword?.count ?? 1)));
  return groups;
}

/**
 * Makes one token of the words. What it leaves of the tokens that it cuts into are tokens too.
 * Returns those that are gone.
 */
function impose(groups: TextToken[][], words: TextToken[], read: (at: Range) => TextToken) {
  const wanted = hullOf(words);
  const first = groups.findIndex((group) => overlap(hullOf(group), wanted));
  const last = groups.findLastIndex((group) => overlap(hullOf(group), wanted));
  if (first < 0 || groups.slice(first, last + 1).some(([word]) => word!.hidden)) return [];
  const rest = (start: number, end: number) => (start < end ? [[read({ start, end })]] : []);
  const before = rest(hullOf(groups[first]!).start, wanted.start);
  const after = rest(wanted.end, hullOf(groups[last]!).end);
  return groups.splice(first, last - first + 1, ...before, words, ...after);
}

const signatureOf = (words: readonly TextToken[]) =>
  words.map((word) => keyOfPlace(word) + (words.length > 1 ? word.text : '')).join(' ');

function recutParagraph(
  sentences: readonly PlacedSentence[],
  cuts: readonly Cut[],
  text: TextView,
): readonly PlacedSentence[] {
  const { offset } = sentences[0]!;
  const groups = grouped(sentences.flatMap((sentence) => sentence.tokens));
  const present = new Set(groups.map(signatureOf));
  const starts = new Set(sentences.map((sentence) => sentence.tokens[0]!.start));
  const read = ({ start, end }: Range): TextToken => {
    return { start, end, text: onOneLine(text.slice(offset + start, offset + end)) };
  };
  let isChanged = false;
  for (const cut of cuts) {
    const [{ label, words }, start, end] = [cut, cut.start - offset, cut.end - offset];
    const wanted = words?.map((at) => ({ ...at, start: at.start - offset, end: at.end - offset }));
    if (
      label === 'word' &&
      !present.has(wanted ? signatureOf(wanted) : keyOfPlace({ start, end }))
    ) {
      for (const gone of impose(groups, wanted ?? [read({ start, end })], read))
        present.delete(signatureOf(gone));
      isChanged = true;
    }
    if (label === 'starts') starts.add(start);
    if (label === 'continues') starts.delete(start);
    isChanged ||= label !== 'word';
  }
  if (!isChanged) return sentences;
  const result: PlacedSentence[] = [];
  for (const words of groups) {
    if (result.length === 0 || starts.has(words[0]!.start)) result.push({ offset, tokens: [] });
    result.at(-1)!.tokens.push(...words);
  }
  return result;
}

/** Where cuts disagree, the later one wins. An untouched paragraph keeps its arrays of tokens. */
export function recut(
  sentences: readonly PlacedSentence[],
  cuts: readonly Cut[],
  text: TextView,
): PlacedSentence[] {
  const sorted = cuts.map((cut, order) => ({ cut, order })).sort((a, b) => a.cut.end - b.cut.end);
  const result: PlacedSentence[] = [];
  let next = 0;
  for (let first = 0, last = 0; first < sentences.length; first = ++last) {
    while (sentences[last + 1]?.offset === sentences[first]!.offset) last++;
    const from = next;
    while (next < sorted.length && sorted[next]!.cut.end <= extentOf(sentences[last]!).end) next++;
    const own = sorted
      .slice(from, next)
      .sort((a, b) => a.order - b.order)
      .flatMap(({ cut }) => (cut.start >= extentOf(sentences[first]!).start ? cut : []));
    const paragraph = sentences.slice(first, last + 1);
    for (const sentence of own.length > 0 ? recutParagraph(paragraph, own, text) : paragraph) {
      result.push(sentence);
    }
  }
  return result;
}
