// What the library and its worker threads say to each other.
import type { Problem } from '../../base/problem';
import type { Sentence } from '../../corpus/sentence';
import type { Model } from '../../models/model';
import type { TrainingOptions } from '../../models/options';
import type { TaggedSentence, TagOptions } from '../types';

export type ModelData = Pick<Model, 'info' | 'parameters'>;

export interface Training {
  options: TrainingOptions;
  learnsParser: boolean;
  base?: ModelData;
  encoder?: string;
  dictionary?: ReadonlyMap<string, readonly string[]>;
}

export type ToWorker =
  | { type: 'open'; model: ModelData }
  | { type: 'tag'; text: string; options?: TagOptions }
  | { type: 'sentences'; sentences: readonly Sentence[] }
  | ({ type: 'train' } & Training);

/** Objects cost more to send than a fast model takes to tag them. So each token is its start, end and tag, and -1 ends a sentence. */
export type Tagged = Int32Array | TaggedSentence[];

export type FromWorker =
  | { type: 'progress'; fraction: number; message: string }
  | { type: 'done'; result: Tagged | ModelData }
  | { type: 'failed'; name: string; message: string; problem?: Problem };

export function packed(sentences: TaggedSentence[], text: string, tags: readonly string[]): Tagged {
  const numbers: number[] = [];
  for (const { tokens } of sentences) {
    for (const { start, end, tag, text: word, p, multiword } of tokens) {
      if (
        p !== undefined ||
        multiword ||
        word.length !== end - start ||
        !text.startsWith(word, start)
      )
        return sentences;
      numbers.push(start, end, tags.indexOf(tag));
    }
    numbers.push(-1);
  }
  return Int32Array.from(numbers);
}

export function unpacked(tagged: Tagged, text: string, tags: readonly string[]): TaggedSentence[] {
  if (Array.isArray(tagged)) return tagged;
  const sentences: TaggedSentence[] = [];
  for (let at = 0; at < tagged.length; at++) {
    const tokens: TaggedSentence['tokens'] = [];
    for (; tagged[at]! >= 0; at += 3) {
      const [start, end] = [tagged[at]!, tagged[at + 1]!];
      tokens.push({ text: text.slice(start, end), tag: tags[tagged[at + 2]!]!, start, end });
    }
    sentences.push({ tokens });
  }
  return sentences;
}
