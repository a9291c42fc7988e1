/** Token i is text.slice(starts[i], ends[i]). */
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
  /** The number of the token's words. */
  count: number;
}

export interface WordForm {
  text: string;
  /**
   * Set on a multiword token's first word. Words that do not spell the token each have its offsets.
   */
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
