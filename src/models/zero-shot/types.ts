// From the names of types to a model that finds them.
import * as v from 'valibot';
import { weaklyMemoised } from '../../base/memo';
import { range, sum } from '../../base/numbers';
import { UsageError } from '../../base/problem';
import { findHash } from '../../features/hash';
import { PRESETS } from '../../features/presets';
import { storeWeights } from '../linear/stored';
import { WeightTableBuilder } from '../linear/weight-table';
import type { Model, ModelInfo } from '../model';
import { scoresIn } from '../network/choice';
import { NO_DROPOUT } from '../network/reader';
import { arrayOf, type Parameters, type Part, settingsOf, withParts } from '../parameters';
import { blankInfo } from '../silent';
import { VECTOR_CHAIN } from '../vectors/scorer';
import { vectorWeightsOf, withVectorWeights } from '../vectors/weights';
import { MEANING_WIDTH, nameOf, wordFeatureOf, ZeroShotNetwork, ZeroShotSchema } from './network';
import type { ZeroShotSettings } from './scorer';

export interface NamedType {
  label: string;
  meaning?: string;
}

/** Chosen on the development splits of docs/own-labels.md. */
export const ALONE = { bias: 1, weight: 1, floor: 30, temperature: 1.5 };
/** Words that any label could have. */
const EMPTY =
  /^(?:label|tag|type|entity|entities|span|class|category|misc|miscellaneous|other|thing|item|todo|foo|bar|test)$/;
/** A meaning of so few words is a name too, and takes the label's place. */
const LONGEST_NAME = 3;
const LONGEST_MEANING = 14;
/** The reference mentions are stored in steps of this. */
const REFERENCE_UNIT = 1 / 16;

const opened = weaklyMemoised((parameters: Parameters) => {
  const settings = settingsOf(parameters, v.object({ zeroShot: ZeroShotSchema })).zeroShot;
  const known = {
    words: arrayOf(parameters, 'zeroShot.words', 'i32'),
    names: arrayOf(parameters, 'zeroShot.names', 'i32'),
  };
  const network = new ZeroShotNetwork(settings, known);
  network.weights.restore('zeroShot', parameters);
  const arrays = {
    ...network.weights.stored('zeroShot', network.readingWeights),
    'zeroShot.words': known.words,
  };
  return { settings, network, known, arrays };
});

/** "ChemicalCompound", "chemical_compound" and "chemicalcompound" are two words. None is left of "X1". */
function wordsIn(text: string, { parameters, encoder }: Model): string[] {
  const isNamed = (word: string) =>
    findHash(opened(parameters).known.names, wordFeatureOf(word)) >= 0;
  const isWord = (word: string) =>
    word.length > 3 && encoder!.cutter.piecesOf(word).length <= Math.floor(word.length / 3.5);
  const words = (
    text
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  ).flatMap((word) => {
    const cuts =
      isNamed(word) || encoder!.cutter.piecesOf(word).length === 1
        ? []
        : range(word.length - 3).slice(4);
    const halves = cuts
      .map((at) => [word.slice(0, at), word.slice(at)])
      .filter((pair) => pair.every((each) => encoder!.cutter.piecesOf(each).length === 1));
    return (
      halves.find((pair) => pair.every(isNamed)) ??
      halves.findLast((pair) => pair.some(isNamed)) ??
      word
    );
  });
  const isTelling = (word: string) =>
    !EMPTY.test(word) && word.length > 2 && (isNamed(word) || isWord(word));
  return words.some(isTelling) ? words.slice(0, LONGEST_MEANING) : [];
}

function spellingsOf({ label, meaning = '' }: NamedType, source: Model): string[][] {
  const [name, described] = [wordsIn(label, source), wordsIn(meaning, source)];
  return (
    described.length > 0 && described.length <= LONGEST_NAME ? [described] : [name, described]
  ).filter(({ length }) => length > 0);
}

/** Whether neither its name nor its meaning says what a type is. `source` is the model `en-types`. */
export const isOpaque = (type: NamedType, source: Model): boolean =>
  spellingsOf(type, source).length === 0;

/** What a model needs to score its labels by their names. Nothing if all are opaque. */
export function zeroShotPart(
  source: Model,
  types: readonly NamedType[],
  { bias, weight, floor }: Pick<ZeroShotSettings, 'bias' | 'weight' | 'floor'>,
): Part | undefined {
  const { settings, network, arrays } = opened(source.parameters);
  const reference = arrayOf(source.parameters, 'zeroShot.reference', 'i16');
  const named = types.flatMap((type) => {
    const spellings = spellingsOf(type, source).map((words) =>
      nameOf(words, source.encoder!.vectorsOf(words)),
    );
    if (spellings.length === 0) return [];
    const tape = network.tape.start();
    const rows = network.name(spellings, NO_DROPOUT);
    const vector = range(MEANING_WIDTH).map(
      (at) =>
        sum(spellings.map((_, row) => scoresIn(tape, rows, row, MEANING_WIDTH)[at]!)) /
        spellings.length,
    );
    // A type is as broad as the share of a fixed sample of mentions that it fits.
    const fits = range(reference.length / MEANING_WIDTH).map((mention) => {
      const odds =
        REFERENCE_UNIT *
        sum(vector.map((value, at) => value * reference[mention * MEANING_WIDTH + at]!));
      return 1 / (1 + Math.exp(-odds));
    });
    return { label: type.label, vector, breadth: sum(fits) };
  });
  if (named.length === 0) return undefined;
  named.sort((a, b) => a.breadth - b.breadth);
  return {
    settings: {
      zeroShot: { ...settings, labels: named.map(({ label }) => label), bias, weight, floor },
    },
    arrays: {
      ...arrays,
      'zeroShot.types': Float32Array.from(named.flatMap(({ vector }) => vector)),
    },
  };
}

/** A CRF on vectors that has learned nothing but what `biases` say of its tags. */
export function blankChain(biases: readonly number[]): Parameters {
  const tagCount = biases.length;
  const features = storeWeights(VECTOR_CHAIN, {
    spec: { templates: PRESETS.default, wordLists: new Map(), columns: [] },
    table: new WeightTableBuilder(0, tagCount, 1 / 256).build(),
    chain: new Float32Array((tagCount + 2) * tagCount),
  });
  const parameters = withVectorWeights(
    features,
    VECTOR_CHAIN,
    vectorWeightsOf(new Float32Array(8 * tagCount), Float32Array.from(biases), [0]),
  );
  return { ...parameters, arrays: { ...parameters.arrays, vocabulary: new Int32Array() } };
}

/** A model that has seen no example. It never gives an opaque label, and is undefined if all are. */
export function typeModelOf(
  source: Model,
  types: readonly NamedType[],
  recipe = ALONE,
): { info: ModelInfo; parameters: Parameters } | undefined {
  const labels = types.map(({ label }) => label);
  const odd = labels.find(
    (label, at) => !/^\S(?:.*\S)?$/.test(label) || labels.indexOf(label) < at,
  );
  if (odd !== undefined)
    throw new UsageError(`Each type needs a label of its own, which "${odd}" is not.`);
  const part = zeroShotPart(source, types, recipe);
  if (!part) return undefined;
  const { encoder, licence, sources } = source.info;
  const info = {
    ...blankInfo(labels),
    encoder,
    licence,
    sources,
    temperature: recipe.temperature,
    layer: 'ner',
    description: 'Entities from the names of their types',
  };
  const biases = [
    0,
    ...types.flatMap((type) => new Array<number>(2).fill(isOpaque(type, source) ? -30 : 0)),
  ];
  return { info, parameters: withParts(blankChain(biases), part) };
}
