import type { Range } from '../base/range';
import { segment } from './segment';
import type { Cutter, Segmentation, WordForm } from './segmentation';

/** `text` is the source between the offsets, except for escapes and multiword tokens. */
export interface TextToken extends WordForm, Range {
  /** Inline code or an address: part of the sentence for a model, but never shown with a tag. */
  hidden?: boolean;
  /** The cells of the token's row, in a corpus with columns. */
  fields?: readonly string[];
}

/** The tokens of one sentence of the text that was cut. */
export function tokensOf(text: string, cuts: Segmentation, sentence: number): TextToken[] {
  const { starts, ends, sentenceEnds, forms } = cuts;
  const tokens: TextToken[] = [];
  for (let token = sentenceEnds[sentence - 1] ?? 0; token < sentenceEnds[sentence]!; token++) {
    const start = starts[token]!;
    const end = ends[token]!;
    const form = forms?.get(token);
    tokens.push(form ? { ...form, start, end } : { text: text.slice(start, end), start, end });
  }
  return tokens;
}

/** The sentences of plain text, each a list of tokens. */
export function splitSentences(text: string, cutter: Cutter = segment): TextToken[][] {
  const cuts = cutter(text);
  return Array.from(cuts.sentenceEnds, (_, sentence) => tokensOf(text, cuts, sentence));
}
