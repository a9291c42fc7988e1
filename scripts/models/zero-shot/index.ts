// Builds `en-types`.
import { loadBundledEncoder } from '../../../src/files/encoders';
import type { Model } from '../../../src/models/model';
import { openModel } from '../../../src/models/open';
import { type Part, withParts } from '../../../src/models/parameters';
import { blankInfo } from '../../../src/models/blank';
import { blankChain } from '../../../src/models/type-model';
import { LICENCE, sourceOf } from '../credit';
import { type Example, zeroShotExamples } from './examples';
import { learnZeroShot } from './learn';
import { Taxonomy } from './taxonomy';

export async function typesModelOf(
  learned: Part,
  examples: readonly Pick<Example, 'words'>[],
): Promise<Model> {
  const encoder = await loadBundledEncoder();
  const sentences = examples.map(({ words }) => ({ tokens: words.map((text) => ({ text })) }));
  const about = {
    description: 'What the names of types of entities mean',
    licence: LICENCE,
    sources: [sourceOf('types', sentences)],
  };
  return openModel(
    { ...blankInfo([]), ...about, encoder: encoder.reference },
    withParts(blankChain([0]), learned),
    encoder,
  );
}

export async function typesModel(): Promise<Model> {
  const taxonomy = new Taxonomy();
  const examples = await zeroShotExamples(taxonomy);
  return typesModelOf(learnZeroShot(taxonomy, examples, await loadBundledEncoder()), examples);
}
