import { trainCrf } from '../linear/crf';
import { type Parameters, partOf, withParts } from '../parameters';
import type { Trainer } from '../training';
import { storedPinHead, withPinHead } from './pin-head';
import { VECTOR_CHAIN } from './scorer';
import { storedVectorWeights, withMoreTags, withVectorWeights } from './weights';

/** Trains onward from a model on an encoder. Features learn the difference, and its heads are kept. */
export const fineTuneOnEncoder: Trainer = (task) => {
  const { info, parameters } = task.base!;
  const head = withMoreTags(storedVectorWeights(parameters, info.tags.length), task.tags.length);
  const pinHead = storedPinHead(parameters, info.tags.length);
  const withHead = (features: Parameters) =>
    withParts(
      withPinHead(withVectorWeights(features, VECTOR_CHAIN, head), pinHead),
      partOf(parameters, 'zeroShot'),
    );
  const { final, trial, ...rest } = trainCrf(task);
  return { ...rest, final: withHead(final), trial: trial && withHead(trial) };
};
