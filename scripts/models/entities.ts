import type { Sentence } from '../../src/corpus/sentence';
import type { WordLists } from '../../src/features/word-list';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import { readData } from '../data';
import { documentsOf, readExtraEntities, recased, surelyTagged } from './corpora';
import { sourceOf } from './credit';
import { ENTITY_OPTIONS, trainTeacher } from './entity-teacher';
import { glossesOf, readSynsets } from './wordnet';

const hasEntity = ({ tokens }: Sentence): boolean => tokens.some(({ tag }) => tag !== 'O');

/**
 * Learns from UNER and WikiGold, and from MASC, GUM and WordNet's glosses as a teacher labels them.
 * Only the teacher learns from tweets, whose conventions differ. `gum` has Penn tags.
 */
export async function trainEntities(
  gum: readonly Sentence[],
  masc: readonly Sentence[],
  wordLists: WordLists,
): Promise<Model> {
  const uner = await readData('uner/train.iob2');
  const { wikiGold, tweets } = await readExtraEntities();
  const gold = [...uner, ...uner, ...wikiGold];
  const label = await trainTeacher([...gold, ...tweets], gum, wordLists);
  const glosses = glossesOf(readSynsets())
    .filter((words) => words.some((word) => /^\p{Lu}\p{Ll}/u.test(word)))
    .map((words) => ({ tokens: words.map((text) => ({ text })) }));
  const taught = [...documentsOf([...masc, ...gum]), ...glosses.map((gloss) => [gloss])]
    .flatMap(label)
    .filter((sentence, index) => hasEntity(sentence) || index % 4 === 0);
  return trainModel(
    [
      ...gold,
      ...recased([...uner, ...wikiGold].filter(hasEntity), 'lower', 2),
      ...recased(uner, 'upper', 19),
      ...surelyTagged(taught, 0.7),
    ],
    { ...ENTITY_OPTIONS, dropout: 0.4, l1: 0.1 },
    {
      dev: await readData('uner/dev.iob2'),
      wordLists,
      layer: 'ner',
      description: 'English people, places and organisations',
      sources: [
        sourceOf('uner', uner),
        sourceOf('wikiGold', wikiGold),
        sourceOf('tweets', tweets),
        sourceOf('masc', masc),
        sourceOf('gum', gum),
        sourceOf('wordNet', glosses),
      ],
    },
  );
}
