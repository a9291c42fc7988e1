import type { Sentence, Token } from '../corpus/sentence';
import type { TextSentence } from '../features/extractor';
import { segment } from '../text/segment';
import { decode, decodeQuickly, inputOf, type DecodeOptions } from './decode';
import { marginalsByTag } from './marginal-objects';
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

/**
 * Makes what `{ text, tag, start, end }` would. V8 allocates a literal's objects in the old
 * generation once many have lived long, which makes tagging a long text a third slower.
 */
const PlainToken = Object.assign(
  function (this: TaggedToken, text: string, tag: string, start: number, end: number) {
    this.text = text;
    this.tag = tag;
    this.start = start;
    this.end = end;
  },
  { prototype: Object.prototype },
) as unknown as new (text: string, tag: string, start: number, end: number) => TaggedToken;

/** A copy of the sentence with the model's tags. */
export function tagSentence<Tagged extends Sentence>(
  model: Model,
  sentence: Tagged,
  options: TagOptions = {},
): Tagged {
  const { probabilities = 'none', decoding, pins } = options;
  const { path, tags, marginals } = decode(model, inputOf(model, sentence), {
    decoding,
    pins,
    marginals: probabilities !== 'none',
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
    return tagged;
  });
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
  const { probabilities = 'none', decoding } = options;
  const isPlain = probabilities !== 'best' && !decoding && model.info.columns.length === 0;
  const sentences = new Array<{ tokens: TaggedToken[] }>(sentenceEnds.length);
  for (let index = 0, first = 0; index < sentences.length; first = sentenceEnds[index++]!) {
    const sentence = { text, starts, ends, first, length: sentenceEnds[index]! - first };
    const tokens = isPlain ? tagInPlace(model, sentence, probabilities === 'all') : undefined;
    sentences[index] = tokens
      ? { tokens }
      : tagSentence(model, { tokens: tokensOf(sentence) }, options);
  }
  return sentences;
}

/** Makes nothing but the result. Gives nothing where the model cannot score text as it stands. */
function tagInPlace(
  model: Model,
  sentence: TextSentence,
  withMarginals: boolean,
): TaggedToken[] | undefined {
  const scored = model.latticeOfText?.(sentence);
  const decoded = scored && decodeQuickly(model, scored.lattice, withMarginals);
  if (!decoded) return;
  const { starts, ends, first, length } = sentence;
  const { path, marginals } = decoded;
  const { tags } = model.info;
  const byTag = marginals && marginalsByTag(tags);
  const tokens = new Array<TaggedToken>(length);
  for (let i = 0; i < length; i++) {
    const text = scored.words[i]!;
    const tag = tags[path[i]!]!;
    const start = starts[first + i]!;
    const end = ends[first + i]!;
    const all = byTag?.(marginals!, i * tags.length);
    tokens[i] = all
      ? { text, tag, start, end, p: all[tag], marginals: all }
      : new PlainToken(text, tag, start, end);
  }
  return tokens;
}

function tokensOf({ text, starts, ends, first, length }: TextSentence): TaggedToken[] {
  return Array.from(starts.subarray(first, first + length), (start, i) => {
    const end = ends[first + i]!;
    return { text: text.slice(start, end), tag: '', start, end };
  });
}

function linesOf(text: string): TaggedToken[] {
  const lines = [...text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)].filter(([whole]) => whole !== '');
  return lines.map(({ 1: line = '', index: start }) => ({
    text: line,
    tag: '',
    start,
    end: start + line.length,
  }));
}
