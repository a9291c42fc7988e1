import type { ProgressOptions } from '../../base/progress';
import { Slices } from '../../base/slices';
import type { Sentence } from '../../corpus/sentence';
import { openModelData } from '../../files/models';
import type { Model } from '../../models/model';
import type { ModelData, Training } from './protocol';
import { Thread } from './thread';

/** Sentences are sent in batches of so many tokens, which take a few milliseconds. */
const TOKENS_AT_ONCE = 4000;

/** Trains in a worker, and does its own part in short slices. */
export async function trainApart(
  sentences: readonly Sentence[],
  training: Training,
  { onProgress, signal }: ProgressOptions,
): Promise<Model> {
  signal?.throwIfAborted();
  const [thread, slices] = [new Thread(onProgress), new Slices()];
  const cancel = () => thread.stop(signal!.reason);
  signal?.addEventListener('abort', cancel);
  try {
    for (let next = 0; next < sentences.length;) {
      const first = next;
      for (let tokens = 0; next < sentences.length && tokens < TOKENS_AT_ONCE;)
        tokens += sentences[next++]!.tokens.length;
      thread.tell({ type: 'sentences', sentences: sentences.slice(first, next) });
      await slices.breathe();
      signal?.throwIfAborted();
    }
    const data = (await thread.ask({ type: 'train', ...training })) as ModelData;
    await slices.pause();
    const model = await openModelData(data);
    onProgress?.(1, 'Done');
    return model;
  } finally {
    signal?.removeEventListener('abort', cancel);
    thread.stop();
  }
}
