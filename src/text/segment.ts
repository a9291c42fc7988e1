import { cutDecoded } from './escapes';
import type { Segmentation } from './segmentation';
import { withRecuts } from './tokenizer/recut';
import { findRecuts } from './tokenizer/special-cases';
import { findSentenceEnds } from './tokenizer/sentences';
import { tokenize } from './tokenizer/tokenize';

/** Stored cutters read these rules' decisions as features, so the rules never change: add a special case. */
export function basicSegment(text: string): Segmentation {
  const tokens = tokenize(text);
  const sentenceEnds = new Int32Array(findSentenceEnds(text, tokens));
  const { starts, ends, count } = tokens;
  return { starts: starts.slice(0, count), ends: ends.slice(0, count), sentenceEnds };
}

/** Cuts plain text into tokens and sentences, in time proportional to its length. */
export function segment(text: string): Segmentation {
  return cutDecoded(text, (plain) => withRecuts(basicSegment(plain), findRecuts(plain)));
}
