import type { Sentence } from '../corpus/sentence';
import { mayGainFromEncoder, type VectorSource } from '../learning/encoder-use';
import type { TrainingContext } from '../learning/train';
import { BUNDLED_ENCODERS, NO_ENCODER } from '../models/bundled';
import type { TrainingOptions } from '../models/options';
import { loadBundledEncoder, openEncoder } from './encoders';
import { loadTypeSource } from './models';

/** Opens the encoder that a training names. If it names none, the bundled one is offered. */
export async function vectorsFor(
  name: string | undefined,
  sentences: readonly Sentence[],
  options: TrainingOptions,
  context: TrainingContext,
): Promise<VectorSource | undefined> {
  if (name === NO_ENCODER) return undefined;
  if (name === undefined && !mayGainFromEncoder(sentences, options, context)) return undefined;
  const encoder = await (name === undefined
    ? loadBundledEncoder()
    : openEncoder(name, { mayDownload: true, onProgress: context.onProgress }));
  const hasSpans = sentences.some(({ tokens }) => tokens.some(({ tag }) => tag?.startsWith('B-')));
  const types =
    hasSpans && encoder.name === BUNDLED_ENCODERS[0] ? await loadTypeSource() : undefined;
  return { encoder, types, isOptional: name === undefined };
}
