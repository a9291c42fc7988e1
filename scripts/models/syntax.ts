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
  dropout: { features: 0.25, vectors: 0.2, states: 0.2 },
  leastCount: 4,
  epochs: 12,
  rowsAtOnce: 700,
  rate: 0.003,
  decay: 0.05,
};

export function treeExamples(tagger: Model, sentences: readonly Sentence[]): TreeExample[] {
  return sentences.map((sentence) => {
    const words = wordsOf(sentence);
    const { tags } = decode(tagger, { words });
    return { words, tags, gold: syntaxOf(sentence)!, vectors: tagger.encoder!.vectorsOf(words) };
  });
}

export function learnParser(name: string, examples: TreeExample[], recipe = SYNTAX_RECIPE): Part {
  const learned = learnSyntax(examples, recipe, {
    random: new Random(1),
    onProgress: () => undefined,
    onEpoch: (loss, soFar) => {
      checkpoint(name, loss, storeSyntax(soFar));
    },
  });
  return storeSyntax(learned);
}
