// A cutter among the parameters of its model: the setting `cutter`, and the arrays `cutter.*`.
import * as v from 'valibot';
import type { Cutter } from '../../text/segmentation';
import { arrayOf, type Parameters, settingsOf } from '../parameters';
import { openBounds } from './bounds';
import { cutText, type CutterParts } from './cut';
import { lexiconOf } from './lexicon';
import { readerOf, SplitsSchema } from './readings';
import { TokenConventionsSchema } from './token-bounds';

const CrfSchema = v.record(v.string(), v.unknown());
const SettingsSchema = v.object({
  tokens: v.optional(v.object({ habits: TokenConventionsSchema, crf: CrfSchema })),
  words: v.optional(v.object({ splits: SplitsSchema, marksAll: v.boolean() })),
  sentences: v.optional(v.object({ crf: CrfSchema })),
});

/** A cutter by itself. */
export interface StoredCutter extends Parameters {
  settings: v.InferOutput<typeof SettingsSchema>;
}

type Arrays = Parameters['arrays'];

export const underName = (name: string, arrays: Arrays): Arrays =>
  Object.fromEntries(Object.entries(arrays).map(([key, array]) => [`${name}.${key}`, array]));

const arraysNamed = (name: string, arrays: Arrays): Arrays =>
  Object.fromEntries(
    Object.entries(arrays)
      .filter(([key]) => key.startsWith(`${name}.`))
      .map(([key, array]) => [key.slice(name.length + 1), array]),
  );

export function withCutter(parameters: Parameters, cutter: StoredCutter | undefined): Parameters {
  if (!cutter) return parameters;
  return {
    ...parameters,
    settings: { ...parameters.settings, cutter: cutter.settings },
    arrays: { ...parameters.arrays, ...underName('cutter', cutter.arrays) },
  };
}

export function storedCutterOf(parameters: Parameters): StoredCutter | undefined {
  if (parameters.settings.cutter === undefined) return undefined;
  const { cutter } = settingsOf(parameters, v.object({ cutter: SettingsSchema }));
  return { kind: 'cutter', settings: cutter, arrays: arraysNamed('cutter', parameters.arrays) };
}

function partsOf(stored: StoredCutter): CutterParts {
  const { tokens, words, sentences } = stored.settings;
  const crf = (name: string, settings: Parameters['settings']) =>
    openBounds({ kind: name, settings, arrays: arraysNamed(name, stored.arrays) });
  const facts = arrayOf(stored, 'facts', 'i32');
  const keys = words && arrayOf(stored, 'words.keys', 'i32');
  return {
    lexicon: lexiconOf(facts, arrayOf(stored, 'values', 'u16', facts.length)),
    tokens: tokens && { habits: tokens.habits, findStarts: crf('tokens', tokens.crf) },
    words: keys && {
      keys,
      weights: arrayOf(stored, 'words.weights', 'f32', keys.length),
      readingsOf: readerOf(words.splits),
      marksAll: words.marksAll,
    },
    sentences: sentences && crf('sentences', sentences.crf),
  };
}

export function openCutter(stored: StoredCutter): Cutter {
  const parts = partsOf(stored);
  return (text) => cutText(text, parts);
}

export function cutterOf(parameters: Parameters): Cutter | undefined {
  const stored = storedCutterOf(parameters);
  return stored && openCutter(stored);
}
