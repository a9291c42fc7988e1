export interface Optimiser {
  /** How many epochs to run on this many sentences, unless the options say. */
  defaultEpochs(sentenceCount: number): number;
  /**
   * Runs an epoch, and returns its loss; or nothing if there is no more to gain. `progress` goes
   * from 0 towards 1 over the run.
   */
  epoch(sentences: readonly number[], progress: number): number | undefined;
  /** The address of the weights as they stand. */
  result(): number;
  /** Goes back to an earlier result. */
  restore(weights: Float32Array): void;
  /** The epochs that take in sentences which were held out for a run of `epochs`. */
  catchUp(
    training: readonly number[],
    heldOut: readonly number[],
    epochs: number,
  ): (readonly number[])[];
}
