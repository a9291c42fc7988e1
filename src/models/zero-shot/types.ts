// From the names of types to their vectors.
import * as v from 'valibot';
import { weaklyMemoised } from '../../base/memo';
import { range, sum } from '../../base/numbers';
import { findHash } from '../../features/hash';
import type { Model } from '../model';
import { scoresIn } from '../network/choice';
import { NO_DROPOUT } from '../network/reader';
import { arrayOf, type Parameters, type Part, settingsOf } from '../parameters';
import { MEANING_WIDTH, nameOf, wordFeatureOf, ZeroShotNetwork, ZeroShotSchema } from './network';
import type { ZeroShotSettings } from './scorer';

export interface NamedType {
  label: string;
  meaning?: string;
}

/** Words that any label could have. */
const EMPTY =
  /^(?:label|tag|type|entity|entities|span|class|category|misc|miscellaneous|other|thing|item|todo|foo|bar|test)$/;
/** A meaning of so few words is a name too, and takes the label's place. */
const LONGEST_NAME = 3;
const LONGEST_MEANING = 14;
/** The reference mentions are stored in steps of this. */
const REFERENCE_UNIT = 1 / 16;
/** Each further type is a further chance of a false match, so the bias falls with the logarithm of their number. */
const BIAS_PER_TYPES = 0.75;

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
  const labels = named.map(({ label }) => label);
  const shift = bias - BIAS_PER_TYPES * Math.log(labels.length);
  return {
    settings: { zeroShot: { ...settings, labels, bias: shift, weight, floor } },
    arrays: {
      ...arrays,
      'zeroShot.types': Float32Array.from(named.flatMap(({ vector }) => vector)),
    },
  };
}
