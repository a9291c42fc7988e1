import type { Sentence } from '../../src/corpus/sentence';
import type { WordLists } from '../../src/features/word-list';
import { trainModel } from '../../src/learning/train';
import { decode, inputOf } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import { tagSentence } from '../../src/models/tag';
import { readData } from '../data';
import {
  documentsOf,
  mapTokens,
  readExtraEntities,
  recased,
  surelyTagged,
  wordsOf,
} from './corpora';
import { Counts } from './counts';
import { sourceOf } from './credit';
import { ENTITY_TEMPLATES } from './templates';

const OPTIONS = { features: ENTITY_TEMPLATES, epochs: 10, margin: 6, dropout: 0.25, l1: 0.05 };
/** What the rest of a document adds to a type's score when all of it agrees. */
const AGREEMENT = 4;

const hasEntity = ({ tokens }: Sentence): boolean => tokens.some(({ tag }) => tag !== 'O');
const coarse = (pennTag = ''): string => (pennTag.startsWith('NNP') ? 'NNP' : pennTag.slice(0, 2));

/**
 * A teacher that sees parts of speech, and tags a name alike through a document, labels MASC and GUM.
 * The model learns from that too, and needs neither at run time. `gum` has Penn tags.
 */
export async function trainEntities(
  gum: readonly Sentence[],
  masc: readonly Sentence[],
  wordLists: WordLists,
): Promise<Model> {
  const uner = await readData('uner/train.iob2');
  const { wikiGold, tweets } = await readExtraEntities();
  const gold = [...uner, ...uner, ...wikiGold, ...tweets];
  const withPos = await posAdder(gum);
  const teacher = trainModel(
    gold.map(withPos),
    { ...OPTIONS, columns: [1], heldOut: 0.02 },
    { wordLists },
  );
  const unlabelled = mapTokens([...masc, ...gum], ({ text, tag }) => ({
    text,
    fields: [coarse(tag)],
  }));
  const taught = documentsOf(unlabelled)
    .flatMap((document) => tagAlike(teacher, document))
    .filter((sentence, index) => hasEntity(sentence) || index % 4 === 0);
  const named = [...uner, ...wikiGold].filter(hasEntity);
  return trainModel(
    [
      ...gold,
      ...recased(named, 'lower', 2),
      ...recased(uner, 'upper', 19),
      ...surelyTagged(taught, 0.7),
    ],
    OPTIONS,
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
      ],
    },
  );
}

/** Adds a column of parts of speech: the treebank's where it has the sentence, else predicted. */
async function posAdder(gum: readonly Sentence[]): Promise<(sentence: Sentence) => Sentence> {
  const treebank = [...(await readData('ewt/train.conllu', { layer: 'xpos' })), ...gum];
  const tagged = mapTokens(treebank, ({ text, tag }) => ({ text, tag: coarse(tag) }));
  const tagger = trainModel(tagged, { heldOut: 0, epochs: 3 });
  const known = new Map(tagged.map((sentence) => [wordsOf(sentence).join('\n'), sentence]));
  return (sentence) => {
    const { tokens } = known.get(wordsOf(sentence).join('\n')) ?? tagSentence(tagger, sentence);
    return {
      tokens: sentence.tokens.map((token, at) => ({ ...token, fields: [tokens[at]!.tag!] })),
    };
  };
}

/** Tags twice: the second time, each word leans towards the types of its other mentions. */
function tagAlike(model: Model, document: readonly Sentence[]): Sentence[] {
  const types = model.info.tags.map((tag) => tag.slice(2));
  const votes = new Counts();
  const ownVotes = document.map((sentence) => {
    const { marginals } = decode(model, inputOf(model, sentence), { marginals: true });
    const own = new Counts();
    marginals!.forEach((p, at) => {
      const [position, type] = [Math.floor(at / types.length), types[at % types.length]!];
      own.add(String(position), type, p);
      votes.add(sentence.tokens[position]!.text.toLowerCase(), type, p);
    });
    return own;
  });
  return document.map((sentence, index) => {
    const lattice = model.lattice(inputOf(model, sentence));
    wordsOf(sentence).forEach((text, position) => {
      const word = text.toLowerCase();
      if (!/^\p{L}{2}/u.test(word) || /^(of|the|and|for|in)$/.test(word)) return;
      const weight = AGREEMENT / (votes.total(word) - 0.5);
      types.forEach((type, tag) => {
        const others =
          votes.get(word)!.get(type)! - ownVotes[index]!.get(String(position))!.get(type)!;
        lattice.emissions[position * types.length + tag]! += weight * others;
      });
    });
    return tagSentence({ ...model, lattice: () => lattice }, sentence, { probabilities: 'best' });
  });
}
