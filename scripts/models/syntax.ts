// Learns the parser of `en-syntax`, on the tags of `en-upos-accurate`.
import { Random } from '../../src/base/random';
import type { Sentence } from '../../src/corpus/sentence';
import { syntaxOf } from '../../src/corpus/treebank';
import { decode } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import type { Part } from '../../src/models/parameters';
import { learnSyntax, type SyntaxRecipe, type TreeExample } from '../../src/models/syntax/learn';
import { storeSyntax } from '../../src/models/syntax/stored';
import { checkpoint } from './checkpoint';
import { wordsOf } from './corpora';

export const SYNTAX_RECIPE: SyntaxRecipe = {
  shape: { inputs: 1152, embedding: 64, width: 256, layers: 2 },
  dropout: { features: 0.25, vectors: 0.33, states: 0.2 },
  leastCount: 4,
  epochs: 13,
  rowsAtOnce: 700,
  rate: 0.003,
  decay: 0.05,
};

const WRONG_TAGS = 0.3;

export function treeExamples(tagger: Model, sentences: readonly Sentence[]): TreeExample[] {
  return sentences.map((sentence) => {
    const words = wordsOf(sentence);
    const { tags } = decode(tagger, { words });
    return { words, tags, gold: syntaxOf(sentence)!, vectors: tagger.encoder!.vectorsOf(words) };
  });
}

/** The tagger hardly errs on its own training corpora, so the parser would trust its tags too much. */
function withMistakes(examples: readonly TreeExample[], random: Random): TreeExample[] {
  const all = examples.flatMap(({ tags }) => tags);
  const mistaken = (tag: string) =>
    random.fraction() < WRONG_TAGS ? all[random.below(all.length)]! : tag;
  return examples.map((each) => ({ ...each, tags: each.tags.map(mistaken) }));
}

export function learnParser(name: string, examples: TreeExample[], recipe = SYNTAX_RECIPE): Part {
  const learned = learnSyntax(withMistakes(examples, new Random(1)), recipe, {
    random: new Random(1),
    onProgress: () => undefined,
    onEpoch: (loss, soFar) => {
      checkpoint(name, loss, storeSyntax(soFar));
    },
  });
  return storeSyntax(learned);
}
