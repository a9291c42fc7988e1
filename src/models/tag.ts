import type { Sentence, Token } from '../corpus/sentence';
import { segment } from '../text/segment';
import { decode, inputOf, quickPath, type DecodeOptions } from './decode';
import type { Model } from './model';

export interface TagOptions extends Pick<DecodeOptions, 'decoding' | 'pins'> {
  /** `best` adds `p`; `all` adds `marginals` too. */
  probabilities?: 'none' | 'best' | 'all';
}

export interface TaggedToken extends Token {
  tag: string;
  start: number;
  end: number;
}

/** A copy of the sentence with the model's tags. */
export function tagSentence<Tagged extends Sentence>(
  model: Model,
  sentence: Tagged,
  options: TagOptions = {},
): Tagged {
  const { probabilities = 'none' } = options;
  const { path, tags, marginals } = decode(model, inputOf(model, sentence), {
    ...options,
    marginals: probabilities !== 'none',
  });
  const tokens = sentence.tokens.map((token, position) => {
    const tagged: Token = { ...token, tag: tags[position] };
    // Probabilities from another model would be taken for this one's.
    if (token.p !== undefined || token.marginals) tagged.p = tagged.marginals = undefined;
    return tagged;
  });
  if (marginals && probabilities !== 'none')
    addProbabilities(model, tokens, path, marginals, probabilities);
  return { ...sentence, tokens };
}

/** Cuts raw text into sentences and tags them; for a model of lines, one sequence of its lines. */
export function tagText(
  model: Model,
  text: string,
  options: TagOptions = {},
): { tokens: TaggedToken[] }[] {
  if (model.info.unit === 'line')
    return text === '' ? [] : [tagSentence(model, { tokens: linesOf(text) }, options)];
  const { starts, ends, sentenceEnds } = segment(text);
  const isQuick = !options.probabilities && !options.decoding && model.info.columns.length === 0;
  const { tags } = model.info;
  const sentences: { tokens: TaggedToken[] }[] = [];
  let first = 0;
  for (const sentenceEnd of sentenceEnds) {
    const length = sentenceEnd - first;
    const scored = isQuick
      ? model.latticeOfText?.({ text, starts, ends, first, length })
      : undefined;
    const path = scored && quickPath(model, scored.lattice);
    const tokens = new Array<TaggedToken>(length);
    for (let i = 0; i < length; i++) {
      const start = starts[first + i]!;
      const end = ends[first + i]!;
      tokens[i] = path
        ? { text: scored.words[i]!, tag: tags[path[i]!]!, start, end }
        : { text: text.slice(start, end), tag: '', start, end };
    }
    sentences.push(path ? { tokens } : tagSentence(model, { tokens }, options));
    first = sentenceEnd;
  }
  return sentences;
}

function linesOf(text: string): TaggedToken[] {
  const lines = [...text.matchAll(/([^\r\n]*)(?:\r\n?|\n)|([^\r\n]+)$/g)];
  return lines.map(({ 1: ended, 2: last = '', index: start }) => {
    const line = ended ?? last;
    return { text: line, tag: '', start, end: start + line.length };
  });
}

function addProbabilities(
  { info: { tags } }: Model,
  tokens: Token[],
  path: Int32Array,
  marginals: Float32Array,
  which: 'best' | 'all',
): void {
  // Copying a blank makes each key an own property, even one called __proto__.
  const blank = Object.fromEntries(tags.map((tag) => [tag, 0.5]));
  tokens.forEach((token, position) => {
    const row = position * tags.length;
    token.p = Math.min(1, marginals[row + path[position]!]!);
    if (which === 'best') return;
    const byTag = (token.marginals = { ...blank });
    for (let tag = 0; tag < tags.length; tag++)
      byTag[tags[tag]!] = Math.min(1, marginals[row + tag]!);
  });
}
