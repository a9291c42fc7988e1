import { type Cutter, segment, type Segmentation, type WordForm } from './segment';

export interface TextToken extends WordForm {
  /** Half-open UTF-16 offsets. */
  start: number;
  end: number;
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
