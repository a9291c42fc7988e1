// The text around the cursor, with each tag under its word and the entities as spans.
import { groupedBy } from '../../base/grouped-by';
import { NO_FEATURES } from '../../corpus/feats';
import { spansOf } from '../../document/iob';
import type { TagColor } from '../colors';
import { type Direction, directionOf, directionsOf } from '../direction';
import { formatPercent } from '../percent';
import type { Layer, Tagging } from '../tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';
import { type Graph, graphOf } from './graph';

/** A tag as it is shown. */
export interface Gloss {
  layerId: string;
  /** The tag's short form; empty where it goes without saying, or there is none. */
  label: string;
  /** The tag's full name, with its probability. */
  title: string;
  color?: TagColor;
  p: number;
  isPinned: boolean;
}

export interface GlossedWord {
  offset: number;
  end: number;
  /** The word's index in its sentence. The words of a contraction may share an offset. */
  index: number;
  text: string;
  /** No space stands before the word. */
  isJoined: boolean;
  /** Untagged code stands before the word. */
  followsCode: boolean;
  direction: Direction;
  /** One for each layer of words. */
  glosses: Gloss[];
  /** The probability of the word's tag in the first layer. */
  p: number;
}

/** The words of a span, or some between spans. */
export interface Run {
  span?: Gloss;
  words: GlossedWord[];
}

interface Paragraph {
  direction: Direction;
  runs: Run[];
}

export interface ReadingPage {
  paragraphs: Paragraph[];
  /** The kinds that there are, and those of the kind that is shown. Links are of the first layer of spans. */
  graphs: Partial<Record<'links' | 'trees' | 'roles', Graph[]>>;
  /** Offsets in the passages before and after, where there are any. */
  earlier?: number;
  later?: number;
}

/** A sentence with its tags in each layer. */
export interface ReadSentence {
  sentence: PlacedSentence;
  taggings: readonly Tagging[];
}

type ShownLayer = Pick<Layer<unknown>, 'id' | 'tagSet'>;

/** Characters. */
export const PASSAGE_LENGTH = 5000;
/** Whole sentences are shown, unless one is as long as a page of lines. */
const SLACK = PASSAGE_LENGTH / 10;
/** A longer line is cut short. */
export const LONGEST_WORD = 120;

/** The tag of the words from `start` to `end`, which is as sure as the least sure of them. */
function glossOf(
  { id, tagSet }: ShownLayer,
  { pins, confidence }: Tagging,
  { type, start, end }: { type: string | undefined; start: number; end: number },
): Gloss {
  if (type === undefined) return { layerId: id, label: '', title: 'no tag', p: 1, isPinned: false };
  const isPinned = pins?.[start] !== undefined;
  const p = isPinned ? 1 : Math.min(1, ...(confidence?.subarray(start, end) ?? []));
  const name = tagSet.nameOf(type);
  const chance = isPinned ? 'confirmed' : confidence && formatPercent(p);
  const isPlain = tagSet.familyOf(type) === 'punctuation' || type === NO_FEATURES;
  return {
    layerId: id,
    label: isPlain && !isPinned ? '' : tagSet.shortOf(type),
    title: [type, name && `(${name})`, chance].filter(Boolean).join(' '),
    color: tagSet.colorOf(type),
    p,
    isPinned,
  };
}

function runsOf(
  { sentence: { offset, tokens }, taggings }: ReadSentence,
  layers: readonly ShownLayer[],
  isShown: (offset: number) => boolean,
): Run[] {
  // Spans of two layers may cross, so only the first layer's are drawn.
  const ofSpans = layers.findIndex(({ tagSet }) => tagSet.kind === 'spans');
  const spans = ofSpans < 0 ? [] : spansOf(taggings[ofSpans]!.tags);
  const runs: Run[] = [];
  let open: (typeof spans)[number] | undefined;
  tokens.forEach(({ text, start, end, hidden }, index) => {
    if (hidden || !isShown(offset + start)) return;
    const span = spans.find((each) => each.start <= index && index < each.end);
    if (runs.length === 0 || span !== open)
      runs.push({ span: span && glossOf(layers[ofSpans]!, taggings[ofSpans]!, span), words: [] });
    open = span;
    const [previous, first] = [tokens[index - 1], taggings[0]!];
    runs.at(-1)!.words.push({
      offset: offset + start,
      end: offset + end,
      index,
      text: text.slice(0, LONGEST_WORD),
      isJoined: !!previous && previous.end >= start,
      followsCode: !!previous?.hidden && layers[0]!.tagSet.kind !== 'lines',
      direction: 'ltr',
      glosses: layers.flatMap((layer, at) => {
        const own = { type: taggings[at]!.tags[index], start: index, end: index + 1 };
        return layer.tagSet.kind === 'spans' ? [] : glossOf(layer, taggings[at]!, own);
      }),
      p: first.pins?.[index] === undefined ? (first.confidence?.[index] ?? 1) : 1,
    });
  });
  return runs;
}

function paragraphOf(runs: Run[]): Paragraph {
  const words = runs.flatMap((run) => run.words);
  const direction = directionOf(words.map(({ text }) => text).join(''));
  directionsOf(words, direction).forEach((own, at) => (words[at]!.direction = own));
  return { direction, runs };
}

/**
 * A page of the reading view. `sentences` are those that touch the passage which begins at `start`,
 * in a document of `length`.
 */
export function passageOf(
  sentences: readonly ReadSentence[],
  layers: readonly ShownLayer[],
  start: number,
  length: number,
): ReadingPage {
  const end = start + PASSAGE_LENGTH;
  const isShown = (offset: number) => offset >= start - SLACK && offset < end + SLACK;
  // The sentences of a paragraph count their places from its start.
  const byOffset = groupedBy(sentences, ({ sentence }) => sentence.offset);
  let groups = [...byOffset.values()]
    .map((own) => own.flatMap((sentence) => runsOf(sentence, layers, isShown)))
    .filter((runs) => runs.length > 0);
  const words = groups.flat().flatMap((run) => run.words);
  if (layers[0]?.tagSet.kind === 'lines') groups = words.map((word) => [{ words: [word] }]);
  const earlier = Math.min(start, words[0]?.offset ?? start) - 1;
  const later = Math.max(end, (words.at(-1)?.end ?? 0) + 1);
  const ofSpans = layers.findIndex(({ tagSet }) => tagSet.kind === 'spans');
  const read = sentences.map(({ sentence, taggings }) => ({
    sentence,
    tagging: taggings[ofSpans]!,
  }));
  return {
    paragraphs: groups.map(paragraphOf),
    graphs: ofSpans >= 0 ? { links: [graphOf(read, layers[ofSpans]!, isShown)] } : {},
    ...(start > 0 && earlier >= 0 && { earlier }),
    ...(later < length && { later }),
  };
}

export const wordsIn = ({ paragraphs }: ReadingPage): GlossedWord[] =>
  paragraphs.flatMap(({ runs }) => runs.flatMap(({ words }) => words));
