import type { Sentence } from '../../src/corpus/sentence';
import type { WordLists } from '../../src/features/word-list';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import { readData } from '../data';
import { recased, surelyTagged, withEmoji, type PosLayer } from './corpora';
import { sourceOf } from './credit';
import { UPOS_TEMPLATES, XPOS_TEMPLATES } from './templates';

/** Every so many of the model-labelled sentences are learned. */
const TAUGHT_STEP = 2;
const RECIPES = {
  upos: {
    description: 'English parts of speech, Universal tags',
    features: UPOS_TEMPLATES,
    l1: 0.14,
  },
  xpos: {
    description: 'English parts of speech, Penn Treebank tags',
    features: XPOS_TEMPLATES,
    l1: 0.22,
  },
};

export async function trainPartsOfSpeech(
  layer: PosLayer,
  gum: readonly Sentence[],
  labelled: readonly Sentence[],
  wordLists: WordLists,
): Promise<Model> {
  const { description, features, l1 } = RECIPES[layer];
  const ewt = await readData('ewt/train.conllu', { layer });
  const gold = [...ewt, ...gum];
  const cases = [
    ...recased(gold, 'lower', 11),
    ...recased(gold, 'upper', 37),
    ...recased(gold, 'title', 41),
  ];
  const taught = surelyTagged(
    labelled.filter((_, index) => index % TAUGHT_STEP === 0),
    0.7,
  );
  return trainModel(
    [...gold, ...cases, ...withEmoji(gold), ...taught],
    { features, epochs: 12, margin: 2, dropout: 0.2, l1 },
    {
      dev: await readData('ewt/dev.conllu', { layer }),
      wordLists,
      layer,
      description,
      sources: [sourceOf('ewt', ewt), sourceOf('gum', gum), sourceOf('text', taught)],
    },
  );
}
