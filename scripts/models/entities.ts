import type { Sentence } from '../../src/corpus/sentence';
import type { WordLists } from '../../src/features/word-list';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import { readData } from '../data';
import { readExtraEntities, recased, surelyTagged } from './corpora';
import { sourceOf } from './credit';
import { ENTITY_TEMPLATES } from './templates';

const OPTIONS = { epochs: 10, learningRate: 0.07, margin: 6, dropout: 0.4, l1: 0.1 };

const hasEntity = ({ tokens }: Sentence): boolean => tokens.some(({ tag = 'O' }) => tag !== 'O');

/** Learns from UNER and WikiGold, and from text that `en-entities` has labelled. */
export async function trainEntities(
  labelled: readonly Sentence[],
  wordLists: WordLists,
): Promise<Model> {
  const uner = await readData('uner/train.iob2');
  const { wikiGold } = await readExtraEntities();
  const taught = surelyTagged(labelled, 0.6);
  return trainModel(
    [
      ...uner,
      ...uner,
      ...wikiGold,
      ...recased([...uner, ...wikiGold].filter(hasEntity), 'lower', 2),
      ...recased(uner, 'upper', 19),
      ...taught,
      ...recased(taught.filter(hasEntity), 'lower', 12),
    ],
    { ...OPTIONS, features: ENTITY_TEMPLATES },
    {
      dev: await readData('uner/dev.iob2'),
      wordLists,
      layer: 'ner',
      description: 'English people, places and organisations',
      sources: [sourceOf('uner', uner), sourceOf('wikiGold', wikiGold), sourceOf('text', taught)],
    },
  );
}
