import { Random } from '../../src/base/random';

const PEOPLE = ['Ann', 'Omar', 'Ida', 'Luis', 'Mei', 'Tom'];
const CITIES = ['Oslo', 'Lima', 'Cairo', 'Perth', 'Kyoto'];
/** The words between a person and a bank, and the relation that they state. */
const VERBS = [
  ['works for', 'WorksFor'],
  ['has never seen', undefined],
  ['is employed by', 'WorksFor'],
  ['walked past', undefined],
];

/** doccano records. A bank has its city inside it, and is `In` that. */
export function toyRecords(count: number, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, id) => {
    const [person, city] = [PEOPLE, CITIES].map((names) => names[random.below(names.length)]);
    const [verb, type] = VERBS[id % VERBS.length];
    const text = `${person} ${verb} the Bank of ${city}.`;
    const entities = [
      ['PER', person],
      ['ORG', `Bank of ${city}`],
      ['LOC', city],
    ].map(([label, words], at) => ({
      id: 3 * id + at,
      label,
      start_offset: text.indexOf(words),
      end_offset: text.indexOf(words) + words.length,
    }));
    const relations = [
      { id: 2 * id, from_id: 3 * id + 1, to_id: 3 * id + 2, type: 'In' },
      ...(type ? [{ id: 2 * id + 1, from_id: 3 * id, to_id: 3 * id + 1, type }] : []),
    ];
    return { id, text, entities, relations };
  });
}

export const asLines = (records) => records.map((each) => `${JSON.stringify(each)}\n`).join('');

/** A record's spans and relations by their words. */
export function spelled({ text, entities, relations }) {
  const words = new Map(entities.map((e) => [e.id, text.slice(e.start_offset, e.end_offset)]));
  return [
    ...entities.map(({ id, label }) => `${label} ${words.get(id)}`),
    ...relations.map(
      ({ type, from_id, to_id }) => `${words.get(from_id)} ${type} ${words.get(to_id)}`,
    ),
  ].sort();
}
