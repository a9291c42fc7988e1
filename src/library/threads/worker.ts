// The entry of the library's worker threads. Each answers its messages in order.
import { parentPort } from 'node:worker_threads';
import { InputError } from '../../base/problem';
import type { Sentence } from '../../corpus/sentence';
import { openModelData } from '../../files/models';
import { vectorsFor } from '../../files/vectors';
import { trainModel } from '../../learning/train';
import { trainAllLayers } from '../../learning/treebank';
import { checkTags } from '../../learning/usable';
import type { Model } from '../../models/model';
import { needsTags } from '../../models/options';
import { tagText } from '../../models/tag';
import { tagOptionsOf } from '../tagger';
import { type FromWorker, type ModelData, packed, type ToWorker, type Training } from './protocol';

const PROGRESS_MS = 50;

const post = (message: FromWorker) => parentPort!.postMessage(message);
const sentences: Sentence[] = [];
let opened: Promise<Model> | undefined;

async function train({
  options,
  learnsParser,
  encoder,
  dictionary,
  base,
}: Training): Promise<ModelData> {
  let last = -Infinity;
  const onProgress = (fraction: number, message: string) => {
    if (performance.now() - last < PROGRESS_MS) return;
    last = performance.now();
    post({ type: 'progress', fraction, message });
  };
  const context = {
    base: base && (await openModelData(base)),
    dictionary,
    learnsParser,
    onProgress,
  };
  if (needsTags(options.algorithm ?? 'crf') && !base) checkTags(sentences);
  const vectors = await vectorsFor(encoder, sentences, options, context);
  const { info, parameters } = (learnsParser ? trainAllLayers : trainModel)(sentences, options, {
    ...context,
    vectors,
    cutsText: true,
  });
  return { info, parameters };
}

async function answer(message: ToWorker): Promise<void> {
  if (message.type === 'sentences') for (const each of message.sentences) sentences.push(each);
  else if (message.type === 'open')
    void (opened = openModelData(message.model)).catch(() => undefined);
  else if (message.type === 'train') post({ type: 'done', result: await train(message) });
  else {
    const [model, { text, options }] = [await opened!, message];
    post({
      type: 'done',
      result: packed(tagText(model, text, tagOptionsOf('tagAll', options)), text, model.info.tags),
    });
  }
}

let work = Promise.resolve();
parentPort!.on('message', (message: ToWorker) => {
  work = work
    .then(() => answer(message))
    .catch((error: unknown) => {
      const { name, message: cause } = error as Error;
      post({
        type: 'failed',
        name,
        message: cause,
        problem: error instanceof InputError ? error.problem : undefined,
      });
    });
});
