// Turns the heads that training/ has learned into model files, and calibrates them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sentence } from '../../src/corpus/sentence';
import { PRESETS } from '../../src/features/presets';
import { buildVocabulary } from '../../src/features/vocabulary';
import { loadBundledEncoder } from '../../src/files/encoders';
import { fitTemperature } from '../../src/learning/calibrate';
import { evaluateModel } from '../../src/learning/evaluate';
import type { ENCODER_MODELS } from '../../src/models/bundled';
import { storeWeights } from '../../src/models/linear/stored';
import { WeightTableBuilder } from '../../src/models/linear/weight-table';
import type { Model, ModelInfo } from '../../src/models/model';
import { openModel } from '../../src/models/open';
import { NO_TAG } from '../../src/models/training';
import { VECTOR_CHAIN } from '../../src/models/vectors/scorer';
import { vectorWeightsOf, withVectorWeights } from '../../src/models/vectors/weights';
import { readData } from '../data';
import { onItsTypes, readExtraEntities, wordsOf } from './corpora';
import { LICENCE, sourceOf } from './credit';
import { WORK } from './raw-text';

interface Head {
  tags: string[];
  weights: number[][];
  biases: number[];
  /** A row for each previous tag, then one for the start. */
  transitions: number[][];
}

const AGREEMENT = 4;
const EXTRA_TYPES = ['PRODUCT', 'WORK', 'EVENT', 'DATE', 'AMOUNT'];

const RECIPES = {
  'en-upos-accurate': { layer: 'upos', description: 'English parts of speech, Universal tags' },
  'en-xpos-accurate': { layer: 'xpos', description: 'English parts of speech, Penn Treebank tags' },
  'en-entities': {
    layer: 'ner',
    description:
      'English people, organizations, places, products, works, events, dates and amounts',
  },
};

async function corporaOf(layer: string): Promise<[Parameters<typeof sourceOf>[0], Sentence[]][]> {
  if (layer !== 'ner')
    return [
      ['ewt', await readData('ewt/train.conllu')],
      ['gum', await readData('gum/train.conllu')],
    ];
  const { wikiGold, tweets } = await readExtraEntities();
  const fewNerd = await Promise.all(
    ['fewnerd', 'fewnerd-recovered'].map((name) => readData(`names/${name}.iob2`)),
  );
  return [
    ['uner', await readData('uner/train.iob2')],
    ['fewNerd', fewNerd.flat()],
    ['reDocRed', await readData('names/redocred-dev.iob2')],
    ['mascNames', await readData('names/masc.iob2')],
    ['wikiGold', wikiGold],
    ['tweets', tweets],
  ];
}

export async function encoderModel(name: (typeof ENCODER_MODELS)[number]): Promise<Model> {
  const { layer, description } = RECIPES[name];
  const isEntities = layer === 'ner';
  const heads = JSON.parse(readFileSync(join(WORK, 'heads.json'), 'utf8')) as Record<string, Head>;
  const { tags, weights, biases, transitions } = heads[isEntities ? 'entities' : layer]!;
  const encoder = await loadBundledEncoder();
  const corpora = await corporaOf(layer);
  const info: ModelInfo = {
    algorithm: 'crf',
    tags,
    scheme: isEntities ? 'iob2' : 'none',
    unit: 'token',
    columns: [],
    temperature: 1,
    encoder: encoder.reference,
    ...(isEntities && { agreement: AGREEMENT, extraTypes: EXTRA_TYPES }),
    layer,
    description: `${description}, from the encoder`,
    licence: LICENCE,
    options: {},
    sources: corpora.map(([corpus, sentences]) => sourceOf(corpus, sentences)),
    report: { calibrated: true, curve: [], topFeatures: [] },
  };
  const linear = storeWeights(VECTOR_CHAIN, {
    // For training onward, which learns features beside the vectors.
    spec: { templates: PRESETS.default, wordLists: new Map(), columns: [] },
    table: new WeightTableBuilder(0, tags.length, 1 / 256).build(),
    chain: Float32Array.from([...transitions.flat(), ...tags.map(() => 0)]),
  });
  const head = vectorWeightsOf(Float32Array.from(weights.flat()), Float32Array.from(biases), [0]);
  const parameters = withVectorWeights(linear, VECTOR_CHAIN, head);
  parameters.arrays.vocabulary = buildVocabulary(
    corpora.flatMap(([, sentences]) => sentences.map((each) => ({ words: wordsOf(each) }))),
  );
  const model = openModel(info, parameters, encoder);

  const dev = await (isEntities
    ? readData('uner/dev.iob2')
    : readData('ewt/dev.conllu', { layer }));
  info.temperature = fitTemperature(
    model,
    (isEntities ? onItsTypes(model, dev) : dev).map((sentence) => ({
      words: wordsOf(sentence),
      tags: sentence.tokens.map(({ tag }) => (tag === undefined ? NO_TAG : tags.indexOf(tag))),
    })),
  );
  info.report.heldOut = evaluateModel(model, dev);
  return model;
}
