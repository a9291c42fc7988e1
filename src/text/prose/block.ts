import type { Range } from '../../base/range';
import { segment } from '../segment';
import type { Cutter } from '../segmentation';
import type { TextToken } from '../tokens';

/** A paragraph of prose. Its sentences do not depend on `start` and `end`. */
export interface ProseBlock {
  start: number;
  end: number;
  /** The block's text, as long as its range, with markup replaced by spaces. */
  text: string;
  /** Inline code, formulas and addresses, in order, with offsets from the block's start. */
  hidden: readonly Range[];
  /** Whether `text` holds escapes such as `&eacute;` as their character and then PADDING. */
  padded: boolean;
}

/** An invisible character that keeps a decoded escape as long as it was written. */
export const PADDING = '\u2063';

/** The tokenizer takes this for a token of its own, whatever it touches. */
export const PLACEHOLDER = '\ufffc';

function withPlaceholders({ text, hidden }: ProseBlock): string {
  let result = '';
  for (const { start, end } of hidden) {
    result += text.slice(result.length, start) + PLACEHOLDER.padEnd(end - start);
  }
  return result + text.slice(result.length);
}

/** For each index into `text` without its padding, and for its end, the index into `text`. */
function paddedOffsets(text: string): number[] {
  const offsets: number[] = [];
  for (let index = 0; index <= text.length; index++) {
    if (text[index] !== PADDING) offsets.push(index);
  }
  return offsets;
}

/** The block's sentences. Offsets count from the block's start, plus `shift`. */
export function sentencesOf(block: ProseBlock, shift = 0, cutter: Cutter = segment): TextToken[][] {
  let text = withPlaceholders(block);
  const offsets = block.padded ? paddedOffsets(text) : undefined;
  if (offsets) text = text.replaceAll(PADDING, '');

  const { starts, ends, sentenceEnds, forms } = cutter(text);
  const sentences: TextToken[][] = [];
  let nextHidden = 0;
  let index = 0;
  for (const sentenceEnd of sentenceEnds) {
    const sentence: TextToken[] = [];
    for (; index < sentenceEnd; index++) {
      const from = starts[index]!;
      const to = ends[index]!;
      const start = offsets ? offsets[from]! : from;
      if (
        from < to &&
        nextHidden < block.hidden.length &&
        block.hidden[nextHidden]!.start === start
      ) {
        const { end } = block.hidden[nextHidden++]!;
        const code = block.text.slice(start, end).replaceAll(PADDING, '');
        sentence.push({ text: code, start: start + shift, end: end + shift, hidden: true });
      } else {
        const end = offsets ? offsets[to]! : to;
        const token = { text: text.slice(from, to), start: start + shift, end: end + shift };
        sentence.push(forms?.has(index) ? { ...token, ...forms.get(index) } : token);
      }
    }
    sentences.push(sentence);
  }
  return sentences;
}
