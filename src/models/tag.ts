import { lastAtOrBefore } from '../base/numbers';
import type { Range } from '../base/range';
import type { Sentence, Token } from '../corpus/sentence';
import { STAND_IN } from '../text/compatibility';
import { segment } from '../text/segment';
import type { Segmentation } from '../text/segmentation';
import { tokensOf } from '../text/tokens';
import { chainSolverOf, decode, inputOf, type DecodeOptions } from './decode';
import { inDocuments } from './document-names';
import { impossibilityOf } from './hmm/faults';
import { marginalsByTag } from './marginal-objects';
import type { Model } from './model';

export interface TagOptions extends Pick<DecodeOptions, 'decoding' | 'pins' | 'spanChances'> {
  /** `best` adds `p`; `all` adds `marginals` too. */
  probabilities?: 'none' | 'best' | 'all';
}

/** A token of raw text, with its offsets and the model's tag. */
type TaggedTextToken = Token & Range & { tag: string };

const TOKENS_AT_ONCE = 4096;

/** A copy of the sentence with the model's tags. */
export function tagSentence<Tagged extends Sentence>(
  model: Model,
  sentence: Tagged,
  options: TagOptions = {},
): Tagged {
  const { probabilities = 'none', decoding, pins } = options;
  const input = inputOf(model, sentence);
  const { path, tags, marginals, spanChances } = decode(model, input, {
    spanChances: options.spanChances,
    decoding,
    pins,
    // A sentence without a path has no probabilities.
    marginals: probabilities !== 'none' && !impossibilityOf(model, input),
  });
  const byTag = marginalsByTag(model.info.tags);
  const tokens = sentence.tokens.map((token, position) => {
    // Adding to a spread copy is several times slower.
    const tagged: Token = Object.assign({}, token, { tag: tags[position] });
    // Probabilities from another model would be taken for this one's.
    if (token.p !== undefined || token.marginals) tagged.p = tagged.marginals = undefined;
    if (!marginals || probabilities === 'none') return tagged;
    const all =
      probabilities === 'all' ? byTag(marginals, position * model.info.tags.length) : undefined;
    tagged.p =
      all?.[tags[position]!] ??
      Math.min(1, marginals[position * model.info.tags.length + path[position]!]!);
    if (all) tagged.marginals = all;
    if (spanChances?.has(position)) tagged.spanP = spanChances.get(position);
    return tagged;
  });
  return { ...sentence, tokens };
}

/** Cuts raw text into sentences and tags them; for a model of lines, one sequence of its lines. */
export function tagText(
  model: Model,
  text: string,
  options: TagOptions = {},
): { tokens: TaggedTextToken[] }[] {
  if (model.info.unit === 'line')
    return text === '' ? [] : [tagSentence(model, { tokens: linesOf(text) }, options)];
  return tagSegments(model, text, (model.cutter ?? segment)(text), options);
}

function tagSegments(model: Model, text: string, cuts: Segmentation, options: TagOptions) {
  const { probabilities = 'none', decoding } = options;
  const isPlain =
    probabilities !== 'best' &&
    !options.spanChances &&
    !decoding &&
    model.info.columns.length === 0;
  if (!isPlain || !model.readText) {
    const all = Array.from(cuts.sentenceEnds, (_, at) => ({ tokens: untagged(text, cuts, at) }));
    return Array.from(inDocuments(model, all), ([within, each]) =>
      tagSentence(within, each, options),
    );
  }
  const sentences = new Array<{ tokens: TaggedTextToken[] } | undefined>(cuts.sentenceEnds.length);
  for (let at = 0; at < sentences.length;)
    at = tagRun(model, text, cuts, at, probabilities === 'all', sentences);
  for (const index of respelledSentences(text, cuts)) sentences[index] = undefined;
  for (let index = 0; index < cuts.sentenceEnds.length; index++)
    sentences[index] ??= tagSentence(model, { tokens: untagged(text, cuts, index) }, options);
  return sentences as { tokens: TaggedTextToken[] }[];
}

/** The sentences with a word that a model is not to read straight from the text. */
function respelledSentences(text: string, { starts, sentenceEnds, forms }: Segmentation): number[] {
  const standIns = Array.from(text.matchAll(STAND_IN), ({ index }) =>
    lastAtOrBefore(starts, Number, index),
  );
  return [...(forms?.keys() ?? []), ...standIns].map((token) =>
    token < sentenceEnds[0]! ? 0 : lastAtOrBefore(sentenceEnds, Number, token) + 1,
  );
}

/**
 * Tags some sentences from number `from` on into `sentences`, and returns the number of the next. It
 * makes little but the result, and leaves out the sentences that need a more careful decoder.
 */
function tagRun(
  model: Model,
  text: string,
  { starts, ends, sentenceEnds }: Segmentation,
  from: number,
  withMarginals: boolean,
  sentences: ({ tokens: TaggedTextToken[] } | undefined)[],
): number {
  const { tags, temperature } = model.info;
  const first = from > 0 ? sentenceEnds[from - 1]! : 0;
  let to = from + 1;
  while (to < sentenceEnds.length && sentenceEnds[to]! - first <= TOKENS_AT_ONCE) to++;
  const run = { text, starts, ends, first, length: sentenceEnds[to - 1]! - first };
  const { words, lattice } = model.readText!(run, sentenceEnds.subarray(from, to));
  const solver = chainSolverOf(model, lattice);
  const paths = solver.viterbiEach(lattice.emissions, first, sentenceEnds.subarray(from, to));
  const byTag = withMarginals ? marginalsByTag(tags) : undefined;
  for (let at = from, offset = 0; at < to; offset = sentenceEnds[at++]! - first) {
    const length = sentenceEnds[at]! - first - offset;
    const own =
      byTag && lattice.emissions.subarray(offset * tags.length, (offset + length) * tags.length);
    const marginals = own && solver.forwardBackward(own, length, temperature)?.marginals;
    if (paths[offset]! < 0 || (byTag && !marginals)) continue;
    const tokens = new Array<TaggedTextToken>(length);
    for (let i = 0; i < length; i++) {
      const word = words[offset + i]!;
      const tag = tags[paths[offset + i]!]!;
      const start = starts[first + offset + i]!;
      const end = ends[first + offset + i]!;
      const all = marginals && byTag(marginals, i * tags.length);
      tokens[i] = all
        ? { text: word, tag, start, end, p: all[tag], marginals: all }
        : { text: word, tag, start, end };
    }
    sentences[at] = { tokens };
  }
  return to;
}

function untagged(text: string, cuts: Segmentation, sentence: number): TaggedTextToken[] {
  return tokensOf(text, cuts, sentence).map(({ text: word, start, end, multiword }) =>
    multiword
      ? { text: word, tag: '', start, end, multiword }
      : { text: word, tag: '', start, end },
  );
}

function linesOf(text: string): TaggedTextToken[] {
  const lines = [...text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)].filter(([whole]) => whole !== '');
  return lines.map(({ 1: line = '', index: start }) => ({
    text: line,
    tag: '',
    start,
    end: start + line.length,
  }));
}
