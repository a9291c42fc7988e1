import type { Model } from '../../src/models/model';
import { describeTagSet } from '../../src/views/tag-set';
import { trainModel } from '../../src/learning/train';

/** A sentence of space-separated words; `(word)` is hidden. */
export function placed(text: string, offset = 0) {
  const tokens = [...text.matchAll(/\S+/g)].map(({ 0: word, index }) => ({
    text: word,
    start: index,
    end: index + word.length,
    hidden: word.startsWith('('),
  }));
  return { offset, tokens };
}

export const tagSetOf = (tags: string, scheme = 'none', unit = 'token') =>
  describeTagSet({ tags: tags.split(' '), scheme, unit });

export const layerOf = (model: Model, id = 'test') => ({
  id,
  name: id,
  tagSet: describeTagSet(model.info),
  model,
});

export function tinyModel(): Model {
  const sentences = ['the/DET dog/NOUN barks/VERB', 'a/DET cat/NOUN sleeps/VERB'].map((line) => ({
    tokens: line.split(' ').map((pair) => ({ text: pair.split('/')[0], tag: pair.split('/')[1] })),
  }));
  return trainModel(sentences);
}
