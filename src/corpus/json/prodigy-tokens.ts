// Prodigy's tokens, which its spans and relations count, on their way through a `Doc`.
import { lastAtOrBefore } from '../../base/numbers';
import { hullOf, type Range } from '../../base/range';
import type { Annotation, Doc } from '../../document/doc';
import { annotationsBySentence, tagsOf, wordsIn } from '../../document/projection';
import { isPrefixed, OUTSIDE } from '../../document/iob';
import type { TextToken } from '../../text/tokens';
import { isMark, writtenBy } from '../span-view';
import { UNTAGGED } from '../sentence';
import { type CodePoints, trimmed } from '../standoff';
import { alignedWords, type AlignedWord, cutAt, edgesOf } from '../word-alignment';
import type { JsonObject } from './records';

interface WrittenTokens {
  /** The task's original text. */
  text: string;
  /** For each token: the gap before it, its length, and its index in `shapes`. */
  tokens: number[];
  /** The tokens without their text and offsets, each kind once. */
  shapes: JsonObject[];
  /** A span began or ended inside a token. */
  isUncut?: boolean;
}

const isBlank = ({ text }: TextToken) => text.trim() === '';

/**
 * Adds the numbers of the tokens at `range` to an item's own, or with `sign` -1 takes them off.
 * What is left then is how far the file was off, as Prodigy is in the spans of its relations.
 */
export function countTokens(item: JsonObject, words: readonly Range[], range: Range, sign: 1 | -1) {
  const { start = 0, end = 0 } = wordsIn(words, range) ?? {};
  const first = end > start ? start : lastAtOrBefore(words, (word) => word.start, range.start);
  for (const [key, count] of [
    ['token_start', first],
    ['token_end', Math.max(first, end - 1)],
  ] as const)
    if (typeof item[key] === 'number') item[key] = (item[key] + sign * count) | 0;
}

/**
 * Records how a task's tokens were written. `words` are the `items` at their places in the text,
 * and `spans` the task's.
 */
export function tokensAnnotation(
  text: string,
  items: readonly JsonObject[],
  words: readonly TextToken[],
  spans: readonly Range[],
): Annotation | undefined {
  const filled = words.filter((word) => !isBlank(word));
  if (filled.length === 0) return undefined;
  const shapes = new Map<string, number>();
  const tokens = words.flatMap(({ text: word, start, end }, at) => {
    const blank: JsonObject = { ...items[at]!, start: 0, end: 0 };
    if ('text' in blank && word === text.slice(start, end)) blank.text = '';
    if ('id' in blank) blank.id = 0;
    const shape = JSON.stringify(blank);
    if (!shapes.has(shape)) shapes.set(shape, shapes.size);
    return [start - (words[at - 1]?.end ?? 0), end - start, shapes.get(shape)!];
  });
  const isUncut = cutAt(text, words, edgesOf(spans)).some((word, at) => word !== words[at]);
  const written: WrittenTokens = {
    text,
    tokens,
    shapes: [...shapes.keys()].map((shape) => JSON.parse(shape) as JsonObject),
    isUncut: isUncut || undefined,
  };
  const source = { format: 'spans', written: JSON.stringify(written) };
  return { id: 'tokens', kind: 'sentence', label: '', at: [hullOf(filled)], source };
}

/**
 * Adds white-space tokens as spaCy does: one space after a word is its `ws`, and any other is a
 * token.
 */
function withBlanks(text: string, words: readonly AlignedWord[], { start, end }: Range) {
  const all: AlignedWord[] = [];
  const fill = (from: number, to: number) => {
    if (to === from) return;
    const first = from + Number(from > 0 && text[from] === ' ');
    const blank = { text: text.slice(first, to), start: first, end: to };
    if (to > first && isBlank(blank)) all.push(blank);
  };
  for (const word of words) {
    fill(all.at(-1)?.end ?? start, word.start);
    all.push(word);
  }
  fill(all.at(-1)?.end ?? start, end);
  return all;
}

/** The file's tokens where they still stand, and the document's words elsewhere. */
function placedTokens({ text, sentences }: Doc, at?: Range, own?: WrittenTokens): AlignedWord[] {
  const words = (sentences.length === 1 ? sentences[0]! : sentences.flat()).filter(
    ({ start, end }) => end > start,
  );
  const whole = { start: 0, end: text.length };
  if (!own || !at || words.length === 0) return withBlanks(text, words, whole);
  const old: AlignedWord[] = [];
  for (let index = 0, end = 0; index < own.tokens.length; index += 3) {
    const start = end + own.tokens[index]!;
    end = start + own.tokens[index + 1]!;
    old.push({ text: own.text.slice(start, end), start, end, old: old.length });
  }
  const filled = old.filter((word) => !isBlank(word));
  const start = at.start - filled[0]!.start;
  const end = start + own.text.length;
  if (start >= 0 && text.startsWith(own.text, start)) {
    const cut = cutAt(text, words, [start, end]);
    return [
      ...withBlanks(
        text,
        cut.filter((word) => word.end <= start),
        { start: 0, end: start },
      ),
      ...old.map((word) => ({ ...word, start: word.start + start, end: word.end + start })),
      ...withBlanks(
        text,
        cut.filter((word) => word.start >= end),
        { start: end, end: text.length },
      ),
    ];
  }
  const aligned = alignedWords(
    text,
    filled.map((word) => word.text),
    words,
  );
  return withBlanks(
    text,
    aligned.map((word) => ({ ...word, old: filled[word.old ?? -1]?.old })),
    whole,
  );
}

/**
 * The tokens of a task, and their places. A token's `tag` says what spans cannot: that it is
 * untagged, or that its tag is no span tag. The file's own tokens get one only if they had.
 */
export function taskTokens(doc: Doc, points: CodePoints) {
  const { text, annotations } = doc;
  const holder = annotations.find(
    (each) => each.kind === 'sentence' && each.source?.format === 'spans',
  );
  const own = holder && writtenBy<WrittenTokens>('spans', holder);
  const marks = annotations.filter((each) => isMark(each) && !(own?.isUncut && each.source));
  const edges = edgesOf(marks.map(({ at }) => trimmed(text, at![0]!)));
  const places: AlignedWord[] = cutAt(text, placedTokens(doc, holder?.at![0], own), edges);
  const tags =
    places.length > 0 ? tagsOf(places, annotationsBySentence([places], annotations)[0]!) : [];
  const isPlain = tags.some((tag) => tag !== undefined && tag !== OUTSIDE && !isPrefixed(tag));
  const isTagged = !own || own.shapes.some((shape) => 'tag' in shape);
  const isReviewed = annotations.some(({ kind }) => kind === 'review');
  const marksUntagged = isTagged || isReviewed || isPlain;
  const items = places.map((place, id): JsonObject => {
    const [start, end] = [points.fromUnits(place.start), points.fromUnits(place.end)];
    const word = text.slice(place.start, place.end);
    const ws = (places[id + 1]?.start ?? text.length) > place.end;
    const isSaid = marksUntagged && !isBlank(place);
    const tag = !isSaid
      ? undefined
      : tags[id] === undefined
        ? UNTAGGED
        : isPlain
          ? tags[id]
          : undefined;
    if (place.old === undefined) return { text: word, start, end, id, ws, tag };
    const token: JsonObject = { ...own!.shapes[own!.tokens[3 * place.old + 2]!], start, end };
    if (token.text === '') token.text = word;
    if ('id' in token) token.id = id;
    if ('ws' in token && text !== own!.text) token.ws = ws;
    if (isSaid && (isPlain || (token.tag ?? UNTAGGED) === UNTAGGED)) token.tag = tag;
    return token;
  });
  return { items, places, marksUntagged };
}
