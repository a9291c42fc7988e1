import * as v from 'valibot';
import { JsonDocument } from '../../base/json-document';
import { MAX_TAGS } from '../../base/limits';
import { isSpanTagSet } from '../../document/iob';
import { normalise } from '../../features/spelling';
import { buildVocabulary } from '../../features/vocabulary';
import type { Model, ModelInfo } from '../model';
import { openModel } from '../open';
import { LexiconBuilder } from './lexicon';
import { storeTables } from './tables';

export const [START, STOP] = ['*', 'STOP'];
export const MAX_SECOND_ORDER_TAGS = 128;

const table = v.record(
  v.string(),
  v.record(v.string(), v.pipe(v.number(), v.minValue(0), v.maxValue(1))),
);

export const WrittenHmmSchema = v.strictObject({
  $schema: v.optional(v.string()),
  description: v.optional(v.pipe(v.string(), v.description('Shown when you select the model.'))),
  order: v.optional(
    v.pipe(v.picklist([1, 2]), v.description('How many tags a history holds. Default: 1.')),
  ),
  transitions: v.pipe(
    table,
    v.description(
      'For each history, the probability of each next tag. * is the start and STOP the end; with no STOP anywhere, ending is free. At order 2 a history is two tags with a space between, such as "* N". What is left out is 0.',
    ),
  ),
  emissions: v.pipe(
    table,
    v.description(
      'For each tag, the probability of each word. "<unknown>" stands for any word that no tag lists. Rows need not sum to 1.',
    ),
  ),
});

/** Opens an HMM that is written by hand, as JSON. */
export function readWrittenHmm(text: string, file: string): Model {
  const json = new JsonDocument(text, file);
  const { order = 1, description } = json.parse(WrittenHmmSchema);
  const tags = json.keysAt(['emissions']);
  const limit = order === 1 ? MAX_TAGS : MAX_SECOND_ORDER_TAGS;
  if (tags.length === 0 || tags.length > limit)
    json.fail(['emissions'], `"emissions" must have 1 to ${limit} tags`);

  const lexicon = new LexiconBuilder();
  const words: string[] = [];
  tags.forEach((name, tag) => {
    if (name === START || name === STOP || !/^\S+$/.test(name))
      json.fail(['emissions', name], `"${name}" cannot be a tag`);
    for (const [word, p] of probabilitiesAt(json, ['emissions', name])) {
      words.push(word);
      if (p > 0) lexicon.add(normalise(word), tag, p);
    }
  });

  const info: ModelInfo = {
    algorithm: 'hmm',
    tags,
    scheme: isSpanTagSet(tags) ? 'iob2' : 'none',
    unit: 'token',
    columns: [],
    temperature: 1,
    description,
    options: { algorithm: 'hmm', order, exact: true },
    sources: [],
    report: { calibrated: false, curve: [], topFeatures: [] },
  };
  const parameters = storeTables(readTransitions(json, tags, order), lexicon);
  parameters.arrays.vocabulary = buildVocabulary([{ words }]);
  return openModel(info, parameters);
}

function readTransitions(json: JsonDocument, tags: readonly string[], order: number): Float64Array {
  const span = tags.length + 1;
  const transitions = new Float64Array(span ** (order + 1));
  const symbolOf = (name: string, edge: string, path: string[]): number => {
    if (name === edge) return tags.length;
    return tags.includes(name)
      ? tags.indexOf(name)
      : json.fail(path, `"${name}" is neither ${edge} nor a tag with "emissions"`);
  };
  let hasStop = false;
  for (const history of json.keysAt(['transitions'])) {
    const path = ['transitions', history];
    const names = history.trim().split(/\s+/);
    if (names.length !== order)
      json.fail(
        path,
        `at order ${order}, a history is ${order === 1 ? 'one tag' : 'two tags, such as "* *"'}`,
      );
    const row = names.reduce((index, name) => index * span + symbolOf(name, START, path), 0);
    for (const [name, p] of probabilitiesAt(json, path)) {
      transitions[row * span + symbolOf(name, STOP, [...path, name])] = p;
      hasStop ||= name === STOP;
    }
  }
  if (!transitions.subarray(-span, -1).some(Boolean)) {
    json.fail(
      ['transitions'],
      `no tag can start a sentence: add a row for "${order === 1 ? '*' : '* *'}"`,
    );
  }
  for (let at = tags.length; !hasStop && at < transitions.length; at += span) transitions[at] = 1;
  return transitions;
}

/** Read from the text, since a word such as "constructor" does not survive in an object. */
function probabilitiesAt(json: JsonDocument, path: string[]): [string, number][] {
  return json.entriesAt(path).map(([key, p]) => {
    if (typeof p === 'number' && p >= 0 && p <= 1) return [key, p];
    return json.fail([...path, key], `"${key}" must be a probability from 0 to 1`);
  });
}
