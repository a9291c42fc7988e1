import { findSentenceEnds } from './tokenizer/sentences';
import { TokenList } from './tokenizer/token-list';
import { tokenize } from './tokenizer/tokenize';

/** Token i is text.slice(starts[i], ends[i]). The arrays may be views of a shared buffer. */
export interface Segmentation {
  starts: Int32Array;
  ends: Int32Array;
  /** The exclusive token index of each sentence's end. */
  sentenceEnds: Int32Array;
}

/** Tokens still in their text: token i runs from `starts[first + i]` to `ends[first + i]`. */
export interface TokenRun {
  text: string;
  starts: Int32Array;
  ends: Int32Array;
  first: number;
  length: number;
}

/** Allocating a buffer costs more than cutting a sentence, so short texts share their buffers. */
const SHORT_TEXT = 2048;
const POOL_BYTES = 1 << 16;
const scratch = new TokenList(SHORT_TEXT);
let pool = new ArrayBuffer(POOL_BYTES);
let poolUsed = 0;

function pooledCopy(values: ArrayLike<number>, count: number): Int32Array {
  if (poolUsed + 4 * count > POOL_BYTES) {
    pool = new ArrayBuffer(POOL_BYTES);
    poolUsed = 0;
  }
  const copy = new Int32Array(pool, poolUsed, count);
  poolUsed += 4 * count;
  for (let index = 0; index < count; index++) copy[index] = values[index]!;
  return copy;
}

/** Cuts plain text into tokens and sentences, in time proportional to its length. */
export function segment(text: string): Segmentation {
  const isShort = text.length <= SHORT_TEXT;
  const tokens = isShort ? scratch : new TokenList(text.length >> 2);
  tokens.count = 0;
  tokenize(text, tokens);
  const sentenceEnds = findSentenceEnds(text, tokens);
  const { starts, ends, count } = tokens;
  if (isShort) {
    return {
      starts: pooledCopy(starts, count),
      ends: pooledCopy(ends, count),
      sentenceEnds: pooledCopy(sentenceEnds, sentenceEnds.length),
    };
  }
  return {
    starts: starts.subarray(0, count),
    ends: ends.subarray(0, count),
    sentenceEnds: new Int32Array(sentenceEnds),
  };
}
