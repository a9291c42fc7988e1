// Lays the user's own token and sentence boundaries over those of the tokenizer.
import { type Notes, onOneLine, overlap, type Stretch } from './entry';

export interface TextView {
  readonly length: number;
  slice(start: number, end: number): string;
}

interface CutToken extends Stretch {
  text: string;
  hidden?: boolean;
}

/** Token offsets count from `offset`, which the sentences of a paragraph share. */
export interface CutSentence {
  offset: number;
  tokens: CutToken[];
  /** Confirmed tags, by layer id. */
  pins?: ReadonlyMap<string, readonly (string | undefined)[]>;
}

/** A word's notes at its place in the document. */
export interface Mark extends Stretch {
  notes: Notes;
  /** The tags of the sentence's versions, where they differ. The word then has none. */
  rivals?: readonly string[];
}

export const placeOf = ({ offset }: CutSentence, { start, end }: Stretch): Stretch => ({
  start: offset + start,
  end: offset + end,
});

export const extentOf = ({ offset, tokens }: CutSentence): Stretch => ({
  start: offset + tokens[0]!.start,
  end: offset + tokens.at(-1)!.end,
});

/** Whether each word that is shown has a confirmed tag. */
export function isSettled({ tokens, pins }: CutSentence, layerId: string): boolean {
  const own = pins?.get(layerId);
  return tokens.every(({ hidden }, index) => hidden ?? own?.[index]);
}

/** Makes `wanted` a token. What it leaves of the tokens that it cuts into are tokens too. */
function impose(tokens: CutToken[], wanted: Stretch, read: (at: Stretch) => string): void {
  const first = tokens.findIndex((token) => overlap(token, wanted));
  const last = tokens.findLastIndex((token) => overlap(token, wanted));
  if (first < 0 || tokens.slice(first, last + 1).some(({ hidden }) => hidden)) return;
  const pieces = [
    { start: tokens[first]!.start, end: wanted.start },
    wanted,
    { start: wanted.end, end: tokens[last]!.end },
  ].filter(({ start, end }) => start < end);
  tokens.splice(first, last - first + 1, ...pieces.map((at) => ({ ...at, text: read(at) })));
}

function recutParagraph(
  sentences: readonly CutSentence[],
  cuts: readonly Mark[],
  text: TextView,
): readonly CutSentence[] {
  const { offset } = sentences[0]!;
  const tokens = sentences.flatMap((sentence) => sentence.tokens);
  const ends = new Map(tokens.map(({ start, end }) => [start, end]));
  const starts = new Set(sentences.map((sentence) => sentence.tokens[0]!.start));
  const read = ({ start, end }: Stretch) => onOneLine(text.slice(offset + start, offset + end));
  let isChanged = false;
  for (const { notes, ...at } of cuts) {
    const [start, end] = [at.start - offset, at.end - offset];
    if (notes.fixed && ends.get(start) !== end) {
      impose(tokens, { start, end }, read);
      isChanged = true;
    }
    if (notes.sentence === 'starts') starts.add(start);
    if (notes.sentence === 'continues') starts.delete(start);
    isChanged ||= !!notes.sentence;
  }
  if (!isChanged) return sentences;
  const result: CutSentence[] = [];
  for (const token of tokens) {
    if (result.length === 0 || starts.has(token.start)) result.push({ offset, tokens: [] });
    result.at(-1)!.tokens.push(token);
  }
  return result;
}

/** Where cuts disagree, the later one wins. An untouched paragraph keeps its arrays of tokens. */
export function recut(
  sentences: readonly CutSentence[],
  cuts: readonly Mark[],
  text: TextView,
): CutSentence[] {
  const sorted = cuts.map((cut, order) => ({ cut, order })).sort((a, b) => a.cut.end - b.cut.end);
  const result: CutSentence[] = [];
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
