import { findSentenceEnds } from './tokenizer/sentences';
import { TokenList } from './tokenizer/token-list';
import { tokenize } from './tokenizer/tokenize';

/** Token i is text.slice(starts[i], ends[i]). The arrays may be views of a shared buffer. */
export interface Segmentation {
  starts: Int32Array;
  ends: Int32Array;
  /** The exclusive token index of each sentence's end. */
  sentenceEnds: Int32Array;
  /** By token index: the words that are not simply their stretch of the text. */
  forms?: ReadonlyMap<number, WordForm>;
}

/** One token of the text that stands for several words, as French "du" does for "de le". */
export interface Multiword {
  text: string;
  /** The number of its words. */
  count: number;
}

export interface WordForm {
  text: string;
  /** On the first of its words. Words that do not spell it all have its offsets. */
  multiword?: Multiword;
}

/** Cuts plain text: `segment`, or what a model has learned in its place. */
export type Cutter = (text: string) => Segmentation;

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

/** Up to this length, `withSegments` allocates no list of tokens. */
const LONGEST_LENT = 1 << 21;
let spare: TokenList | undefined;

/** As `segment`, but the arrays are only lent to `use`. Fresh memory costs a tenth of cutting. */
export function withSegments<Result>(text: string, use: (cuts: Segmentation) => Result): Result {
  if (text.length <= SHORT_TEXT || text.length > LONGEST_LENT) return use(segment(text));
  const tokens = spare ?? new TokenList(text.length >> 1);
  spare = undefined;
  const result = use(segmentInto(tokens, text));
  spare = tokens;
  return result;
}

function segmentInto(tokens: TokenList, text: string): Segmentation {
  tokens.count = 0;
  tokenize(text, tokens);
  const sentenceEnds = new Int32Array(findSentenceEnds(text, tokens));
  const { starts, ends, count } = tokens;
  return { starts: starts.subarray(0, count), ends: ends.subarray(0, count), sentenceEnds };
}

/** Cuts plain text into tokens and sentences, in time proportional to its length. */
export function segment(text: string): Segmentation {
  if (text.length > SHORT_TEXT) return segmentInto(new TokenList(text.length >> 2), text);
  scratch.count = 0;
  tokenize(text, scratch);
  const sentenceEnds = findSentenceEnds(text, scratch);
  return {
    starts: pooledCopy(scratch.starts, scratch.count),
    ends: pooledCopy(scratch.ends, scratch.count),
    sentenceEnds: pooledCopy(sentenceEnds, sentenceEnds.length),
  };
}
