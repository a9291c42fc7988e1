// Learns the role labeller of `en-roles`.
import { Random } from '../../src/base/random';
import { syntaxOf } from '../../src/corpus/treebank';
import { copyKeyOf } from '../../src/learning/split';
import type { Model } from '../../src/models/model';
import { type Part, withParts } from '../../src/models/parameters';
import type { Node } from '../../src/models/roles/features';
import { learnRoles, type RoleExample, type RoleRecipe } from '../../src/models/roles/learn';
import { storeRoles } from '../../src/models/roles/stored';
import { parserOf } from '../../src/models/syntax/stored';
import { readData } from '../data';
import { checkpoint } from './checkpoint';
import { learnParser, SYNTAX_RECIPE, treeExamples } from './syntax';

const RECIPE: RoleRecipe = {
  shape: { inputs: 1152, embedding: 64, width: 192, layers: 1 },
  predicateLayers: 2,
  dropout: { features: 0.25, vectors: 0.2, states: 0.15 },
  leastCount: 3,
  epochs: 8,
  rowsAtOnce: 1200,
  rate: 0.003,
  decay: 0.05,
};

/** Each sentence has its own tree, and that of a parser which has not seen it and so makes mistakes. */
async function examplesFor(tagger: Model): Promise<RoleExample[]> {
  const other = treeExamples(tagger, await readData('gum/train.conllu'));
  const shape = { ...SYNTAX_RECIPE.shape, width: 128, layers: 1 };
  const rough = learnParser('rough', other, {
    ...SYNTAX_RECIPE,
    shape,
    epochs: 4,
    rowsAtOnce: 400,
  });
  const parser = parserOf(withParts(tagger.parameters, rough), tagger.encoder)!();
  const trees = new Map(
    (await readData('ewt/train.conllu')).map((each) => [copyKeyOf(each), each]),
  );
  return (await readData('roles/train.props')).map((sentence) => {
    const { words, tags, vectors } = treeExamples(tagger, [sentence])[0]!;
    const own = syntaxOf(trees.get(copyKeyOf(sentence)) ?? sentence) as Node[] | undefined;
    const parsed = parser.parse(words, tags);
    const isWhole = own?.length === words.length;
    return { words, vectors, frames: sentence.frames!, trees: isWhole ? [own, parsed] : [parsed] };
  });
}

export async function learnRoleLabeller(tagger: Model): Promise<Part> {
  const learned = learnRoles(await examplesFor(tagger), RECIPE, {
    random: new Random(1),
    onProgress: () => undefined,
    onEpoch: (loss, soFar) => {
      checkpoint('roles', loss, storeRoles(soFar));
    },
  });
  return storeRoles(learned);
}
