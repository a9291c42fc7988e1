import type { Sentence } from '../corpus/sentence';
import { mayGainFromEncoder, type VectorSource } from '../learning/encoder-use';
import type { TrainingContext } from '../learning/train';
import { NO_ENCODER } from '../models/bundled';
import type { TrainingOptions } from '../models/options';
import { loadBundledEncoder, openEncoder } from './encoders';

/** Opens the encoder that a training names. If it names none, the bundled one is offered. */
export async function vectorsFor(
  name: string | undefined,
  sentences: readonly Sentence[],
  options: TrainingOptions,
  context: TrainingContext,
): Promise<VectorSource | undefined> {
  if (name === NO_ENCODER) return undefined;
  if (name !== undefined)
    return {
      encoder: await openEncoder(name, { mayDownload: true, onProgress: context.onProgress }),
    };
  if (!mayGainFromEncoder(sentences, options, context)) return undefined;
  return { encoder: await loadBundledEncoder(), isOptional: true };
}
