import { cutDecoded } from './escapes';
import type { Segmentation } from './segmentation';
import { withRecuts } from './tokenizer/recut';
import { findRecuts } from './tokenizer/special-cases';
import { findSentenceEnds } from './tokenizer/sentences';
import { TokenList } from './tokenizer/token-list';
import { tokenize } from './tokenizer/tokenize';

/** Stored cutters read these rules' decisions as features, so the rules never change: add a special case. */
export function basicSegment(text: string): Segmentation {
  const tokens = new TokenList(1 + (text.length >> 2));
  tokenize(text, tokens);
  const sentenceEnds = new Int32Array(findSentenceEnds(text, tokens));
  const { starts, ends, count } = tokens;
  return { starts: starts.subarray(0, count), ends: ends.subarray(0, count), sentenceEnds };
}

/** Cuts plain text into tokens and sentences, in time proportional to its length. */
export function segment(text: string): Segmentation {
  return cutDecoded(text, (plain) => withRecuts(basicSegment(plain), findRecuts(plain)));
}
