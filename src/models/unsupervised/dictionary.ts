import * as v from 'valibot';
import { findHash, hashText } from '../../features/hash';
import { normalise } from '../../features/spelling';
import { masked, type Mask } from '../../lattice/constraints';
import type { ModelInfo, Scorer } from '../model';
import { arrayOf, expectIntact, settingsOf, type Parameters } from '../parameters';
import type { TrainingTask } from '../training';

type LookUp = (word: string) => readonly number[] | undefined;

/** What a dictionary allows. A first word that it lacks is tried again without its capitals. */
export function dictionaryMask(lookUp: LookUp, words: readonly string[]): Mask {
  return words.map((written, position) => {
    const word = normalise(written);
    return lookUp(word) ?? (position === 0 ? lookUp(word.toLowerCase()) : undefined);
  });
}

/** Adds the dictionary to a model: its words as sorted hashes, each with one of a few tag lists. */
export function storeDictionary(
  parameters: Parameters,
  dictionary: TrainingTask['dictionary'],
): Parameters {
  if (!dictionary) return parameters;
  const lists = new Map<string, number>();
  const listOfKey = new Map<number, number>();
  for (const [word, tags] of dictionary) {
    const list = tags.join();
    if (!lists.has(list)) lists.set(list, lists.size);
    listOfKey.set(hashText(word), lists.get(list)!);
  }
  const dictionaryKeys = Int32Array.from(listOfKey.keys()).sort();
  return {
    ...parameters,
    settings: {
      ...parameters.settings,
      dictionary: [...lists.keys()].map((list) => list.split(',').map(Number)),
    },
    arrays: {
      ...parameters.arrays,
      dictionaryKeys,
      dictionaryLists: dictionaryKeys.map((key) => listOfKey.get(key)!),
    },
  };
}

/** Holds a scorer to the dictionary that is stored with it, if there is one. */
export function underDictionary(
  scorer: Scorer,
  { tags }: ModelInfo,
  parameters: Parameters,
): Scorer {
  const tag = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(tags.length - 1));
  const { dictionary: lists } = settingsOf(
    parameters,
    v.object({ dictionary: v.optional(v.array(v.pipe(v.array(tag), v.nonEmpty()))) }),
  );
  if (!lists) return scorer;
  const keys = arrayOf(parameters, 'dictionaryKeys', 'i32');
  const listIndexes = arrayOf(parameters, 'dictionaryLists', 'i32', keys.length);
  expectIntact(
    listIndexes.every((index) => index in lists),
    'dictionary',
  );
  const lookUp: LookUp = (word) => {
    const index = findHash(keys, hashText(word));
    return index < 0 ? undefined : lists[listIndexes[index]!];
  };
  return {
    normalisation: scorer.normalisation,
    lattice: (input) => masked(scorer.lattice(input), dictionaryMask(lookUp, input.words)),
    evidence(input, position, path) {
      const evidence = scorer.evidence(input, position, path);
      const allowed = dictionaryMask(lookUp, input.words)[position];
      if (!allowed) return evidence;
      const label = `the dictionary allows ${allowed.map((each) => tags[each]).join(', ')}`;
      const scores = Float32Array.from(tags, (_, each) => (allowed.includes(each) ? 0 : -Infinity));
      return [...evidence, { label, scores }];
    },
  };
}
