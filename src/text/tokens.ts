import { segment } from './segment';

export interface TextToken {
  text: string;
  /** Half-open UTF-16 offsets. */
  start: number;
  end: number;
}

/** The sentences of plain text, each a list of tokens. */
export function splitSentences(text: string): TextToken[][] {
  const { starts, ends, sentenceEnds } = segment(text);
  const sentences: TextToken[][] = [];
  let token = 0;
  for (const sentenceEnd of sentenceEnds) {
    const sentence: TextToken[] = [];
    for (; token < sentenceEnd; token++) {
      const start = starts[token]!;
      const end = ends[token]!;
      sentence.push({ text: text.slice(start, end), start, end });
    }
    sentences.push(sentence);
  }
  return sentences;
}
