import type { Sentence } from '../../src/corpus/sentence';
import type { WordLists } from '../../src/features/word-list';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import { openModel } from '../../src/models/open';
import { arrayOf } from '../../src/models/parameters';
import { readData } from '../data';
import { readExtraEntities, recased, surelyTagged } from './corpora';
import { sourceOf } from './credit';
import { ENTITY_TEMPLATES } from './templates';

const OPTIONS = { epochs: 10, learningRate: 0.09, margin: 6, dropout: 0.3, l1: 0.3 };
/** Taken from the score of O. In new text the model misses twice as many names as it makes up. */
const OUTSIDE_PENALTY = 1.5;

const hasEntity = ({ tokens }: Sentence): boolean => tokens.some(({ tag = 'O' }) => tag !== 'O');

/** Learns from UNER and WikiGold, and from text that `en-entities` has labelled. */
export async function trainEntities(
  labelled: readonly Sentence[],
  wordLists: WordLists,
): Promise<Model> {
  const uner = await readData('uner/train.iob2');
  const { wikiGold } = await readExtraEntities();
  const taught = surelyTagged(labelled, 0.6);
  const dev = await readData('uner/dev.iob2');
  const { info, parameters } = trainModel(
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
      dev,
      wordLists,
      layer: 'ner',
      description: 'English people, places and organisations',
      sources: [sourceOf('uner', uner), sourceOf('wikiGold', wikiGold), sourceOf('text', taught)],
    },
  );
  const [chain, outside] = [arrayOf(parameters, 'chain', 'f32'), info.tags.indexOf('O')];
  // Each row but the last, which is the stop, scores the step to a tag.
  for (let row = 0; row <= info.tags.length; row++)
    chain[row * info.tags.length + outside]! -= OUTSIDE_PENALTY;
  const model = openModel(info, parameters);
  info.report.heldOut = evaluateModel(model, dev);
  return model;
}
