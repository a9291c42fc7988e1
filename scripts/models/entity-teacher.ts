// A tagger of names that is too slow or needs too much to ship, and labels text for the one that is.
import type { Sentence } from '../../src/corpus/sentence';
import { spansOf } from '../../src/corpus/spans';
import type { WordLists } from '../../src/features/word-list';
import { trainModel } from '../../src/learning/train';
import { decode, inputOf } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import { tagSentence } from '../../src/models/tag';
import { readData } from '../data';
import { mapTokens, wordsOf } from './corpora';
import { Counts } from './counts';
import { ENTITY_TEMPLATES } from './templates';

export const ENTITY_OPTIONS = {
  features: ENTITY_TEMPLATES,
  epochs: 10,
  learningRate: 0.07,
  margin: 6,
  dropout: 0.25,
  l1: 0.05,
};
/** What the rest of a document adds to a type's score when all of it agrees. */
const AGREEMENT = 4;

const coarse = (pennTag = ''): string => (pennTag.startsWith('NNP') ? 'NNP' : pennTag.slice(0, 2));

/**
 * Gives a function that labels a document, whose tokens have Penn tags or none. The teacher sees
 * parts of speech, tells where a name ends, and tags a name alike through the document.
 */
export async function trainTeacher(
  gold: readonly Sentence[],
  gum: readonly Sentence[],
  wordLists: WordLists,
): Promise<(document: readonly Sentence[]) => Sentence[]> {
  const pennTagged = await pennTagger(gum);
  const withColumn = (sentence: Sentence, pennTags: Sentence): Sentence => ({
    tokens: sentence.tokens.map((token, at) => ({
      ...token,
      fields: [coarse(pennTags.tokens[at]!.tag)],
    })),
  });
  const teacher = trainModel(
    gold.map((sentence) => withColumn(withEnds(sentence), pennTagged(sentence))),
    { ...ENTITY_OPTIONS, columns: [1], heldOut: 0.02 },
    { wordLists },
  );
  return (document) => {
    const untagged = mapTokens(document, ({ text }) => ({ text })).map((sentence, index) =>
      withColumn(
        sentence,
        document[index]!.tokens[0]?.tag ? document[index]! : pennTagged(sentence),
      ),
    );
    return withoutEnds(tagAlike(teacher, untagged));
  };
}

/** BILOU tags. They are spelled `u.PER`, since the engine would bring `U-PER` back to IOB2. */
function withEnds({ tokens }: Sentence): Sentence {
  const tags = tokens.map(() => 'O');
  for (const { start, end, type } of spansOf(tokens.map(({ tag }) => tag))) {
    tags.fill(`i.${type}`, start, end);
    tags[end - 1] = `l.${type}`;
    tags[start] = `${end - start === 1 ? 'u' : 'b'}.${type}`;
  }
  return { tokens: tokens.map(({ text }, at) => ({ text, tag: tags[at]! })) };
}

function withoutEnds(sentences: readonly Sentence[]): Sentence[] {
  return mapTokens(sentences, (token, at, all) => {
    if (token.tag === 'O') return token;
    const type = token.tag!.slice(2);
    const continues = /^[il]/.test(token.tag!) && all[at - 1]?.tag!.slice(2) === type;
    return { ...token, tag: `${continues ? 'I' : 'B'}-${type}` };
  });
}

/** The treebank's tags where it has the sentence, else predicted ones. */
async function pennTagger(gum: readonly Sentence[]): Promise<(sentence: Sentence) => Sentence> {
  const treebank = [...(await readData('ewt/train.conllu', { layer: 'xpos' })), ...gum];
  const tagged = mapTokens(treebank, ({ text, tag }) => ({ text, tag: coarse(tag) }));
  const tagger = trainModel(tagged, { heldOut: 0, epochs: 3 });
  const known = new Map(tagged.map((sentence) => [wordsOf(sentence).join('\n'), sentence]));
  return (sentence) => known.get(wordsOf(sentence).join('\n')) ?? tagSentence(tagger, sentence);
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
