// Tags a stream of texts, on all cores once it proves long.
import { availableParallelism } from 'node:os';
import { MOST_THREADS } from '../../base/limits';
import type { Model } from '../../models/model';
import { tagText } from '../../models/tag';
import { checkText, checkTexts, tagOptionsOf } from '../tagger';
import type { TaggedSentence, TagOptions } from '../types';
import { type Tagged, unpacked } from './protocol';
import { Thread } from './thread';

/** With fewer characters than this, tagging ends before a worker has loaded its model. */
const WORTH_A_WORKER = { fast: 500_000, onEncoder: 10_000 };
/** How many texts each thread may have waiting. */
const LEAD = 16;

export async function* tagAll(
  model: Model,
  texts: Iterable<string> | AsyncIterable<string>,
  options?: TagOptions,
): AsyncGenerator<TaggedSentence[]> {
  checkTexts(texts);
  const [how, cores] = [
    tagOptionsOf('tagAll', options),
    Math.min(MOST_THREADS, availableParallelism()),
  ];
  const { info, parameters } = model;
  const [threads, pending] = [[] as Thread[], [] as Promise<TaggedSentence[]>[]];
  let characters = 0;
  const begin = async (text: string) => {
    checkText('tagAll', text);
    characters += text.length;
    if (cores === 1 || characters < WORTH_A_WORKER[model.encoder ? 'onEncoder' : 'fast'])
      return tagText(model, text, how);
    while (threads.length < cores)
      threads[threads.push(new Thread()) - 1]!.tell({ type: 'open', model: { info, parameters } });
    const idlest = threads.reduce((best, each) => (each.load < best.load ? each : best));
    return unpacked((await idlest.ask({ type: 'tag', text, options })) as Tagged, text, info.tags);
  };
  const source = (async function* () {
    yield* texts;
  })();
  /** Keeps a promise from being reported as unhandled before its turn to be awaited comes. */
  const quietly = <Result>(promise: Promise<Result>) => (promise.catch(() => undefined), promise);
  try {
    for (
      let next: ReturnType<typeof source.next> | undefined = quietly(source.next());
      next || pending[0];
    ) {
      const isRoom = pending.length < Math.max(1, LEAD * threads.length);
      const answered = pending.slice(0, 1).map((first) => first.then(() => undefined));
      const arrived: IteratorResult<string> | undefined = await Promise.race(
        next && isRoom ? [next, ...answered] : answered,
      );
      if (!arrived) yield await pending.shift()!;
      else if (arrived.done) next = undefined;
      else {
        pending.push(quietly(begin(arrived.value)));
        next = quietly(source.next());
      }
    }
  } finally {
    for (const thread of threads) thread.stop();
    void quietly(source.return());
  }
}
