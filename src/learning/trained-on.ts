// How much of a test a model has seen in training.
import { ratio } from '../base/numbers';
import type { Sentence } from '../corpus/sentence';
import { findHash, hashText } from '../features/hash';
import type { Model } from '../models/model';
import { copyKeyOf, countTokens, hasTags } from './split';

/** The tagged sentences of a test that were trained on, and their share of its tokens. */
export interface TrainedOn {
  sentences: number;
  share: number;
}

function trainedOnAmong(test: readonly Sentence[], isMet: (key: string) => boolean): TrainedOn {
  const tagged = test.filter(hasTags);
  const met = tagged.filter((sentence) => isMet(copyKeyOf(sentence)));
  return { sentences: met.length, share: ratio(countTokens(met), countTokens(tagged)) };
}

export function overlapOfTest(training: readonly Sentence[], test: readonly Sentence[]): TrainedOn {
  const keys = new Set(training.map(copyKeyOf));
  return trainedOnAmong(test, (key) => keys.has(key));
}

/** An older or bundled model records no sentences, and is judged by the files that it names. */
export function trainedOnOf(
  { parameters }: Model,
  test: readonly Sentence[],
  isSource: (file: string) => boolean,
): TrainedOn {
  const hashes = parameters.arrays.sentences;
  if (hashes instanceof Int32Array)
    return trainedOnAmong(test, (key) => findHash(hashes, hashText(key)) >= 0);
  return overlapOfTest(
    test.filter(({ file }) => file !== undefined && isSource(file)),
    test,
  );
}
