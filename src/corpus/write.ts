import { conllWriter } from './formats/conll';
import { conlluWriter } from './formats/conllu';
import type { WriteOptions } from './formats/format';
import { slashWriter } from './formats/slash';
import type { Sentence } from './sentence';

const WRITERS = {
  slash: slashWriter('/'),
  underscore: slashWriter('_'),
  conll: conllWriter,
  conllu: conlluWriter,
};

export function formatCorpus(
  sentences: readonly Sentence[],
  format: keyof typeof WRITERS,
  options: WriteOptions = {},
): string {
  const writer = WRITERS[format](options, sentences);
  return sentences.map((sentence) => writer.sentence(sentence)).join('');
}
