// Features in plain words: `suffix3[-1]=ing` is "previous word ends in “ing”".
import { range } from '../base/numbers';
import { shortened } from '../base/shortened';
import { CORRECTION_LABEL } from '../models/corrections';
import { PIN_LABEL } from '../models/decode';
import type { Model } from '../models/model';
import { TERM_LABEL } from '../models/terms';
import { NAMES_LABEL } from '../models/zero-shot/scorer';

type Phrase = (value: string) => string;

const FAR_WORDS = 'rest of the sentence';
const LONGEST_WORD = 40;
const NONE = '⟨none⟩';
const quoted = (value: string) => `“${value}”`;
const either = (value: string, names: Record<string, string> = {}) =>
  value
    .split(' ')
    .map((part) => (Object.hasOwn(names, part) ? names[part] : part))
    .join(' or ');

const CASES = {
  title: 'capitalised',
  lower: 'in lower case',
  upper: 'in capitals',
  mixed: 'in mixed case',
  none: 'without case',
};
const CAPITALS = { x: 'lower case', X: 'capitalised', XX: 'in capitals' };
const WORDNET_CLASSES = {
  n: 'noun',
  'n-s': 'plural noun',
  v: 'verb',
  'v-s': 'verb in -s',
  'v-ed': 'verb in -ed',
  'v-ing': 'verb in -ing',
  a: 'adjective',
  'a-er': 'comparative',
  'a-est': 'superlative',
  r: 'adverb',
};
/** WordNet's lexicographer files for nouns, which are numbered from 3. */
const TOPICS = Object.fromEntries(
  `general act animal artifact attribute body cognition communication event feeling food group
  location motive object person phenomenon plant possession process quantity relation shape state
  substance time`
    .split(/\s+/)
    .map((topic, index) => [index + 3, topic]),
);

/** The word lists of the bundled models: each phrase, and what to say of an unlisted word. */
const LISTS: [name: string, listed: Phrase, unlisted: string][] = [
  [
    'list:dictionary.1',
    (v) => `is in WordNet as ${either(v, WORDNET_CLASSES)}`,
    'is not in WordNet',
  ],
  ['list:dictionary.2', (v) => `is ${either(v, CAPITALS)} in dictionaries`, 'is in no dictionary'],
  ['list:dictionary.3', (v) => `is a kind of name: ${either(v)}`, 'is no name in WordNet'],
  [
    'list:dictionary.4',
    (v) => `names a ${v.replace(/^name(?=.)/, 'person or ').replace('name', 'person')}`,
    'names no known person or town',
  ],
  [
    'list:dictionary.5',
    (v) => `has the WordNet topic ${either(v, TOPICS)}`,
    'has no WordNet topic',
  ],
  ['list:usage.1', (v) => `is usually tagged ${either(v)}`, 'has no usual tags'],
  ['list:usage.2', (v) => `is most often tagged ${v}`, 'has no commonest tag'],
  ['list:usage.3', (v) => `is in coarse word class ${v}`, 'has no coarse word class'],
  ['list:usage.4', (v) => `is in fine word class ${v}`, 'has no fine word class'],
  ['list:usage.5', (v) => `is usually ${either(v, CAPITALS)} in text`, 'has no usual case in text'],
  [
    'phrase:names',
    (v) =>
      /^[BI]-/.test(v)
        ? `${v.startsWith('B') ? 'begins' : 'continues'} a listed name (${either(v.slice(2))})`
        : 'is in no listed name',
    'is in no listed name',
  ],
];

const PHRASES = new Map<string, Phrase>([
  ['word', (v) => `is written ${quoted(v)}`],
  ['lower', (v) => `is ${quoted(v)}`],
  ['shape', (v) => `has the shape ${v}`],
  ['case', (v) => `is ${either(v, CASES)}`],
  ['class', (v) => `is of the class ${v}`],
  ['length', (v) => `has length ${v === '12' ? '12 or more' : v}`],
  ['digits', (v) => `has the digit pattern ${v}`],
  ['firstWord', (v) => `begins with the word ${quoted(v)}`],
  ['lastCharacter', (v) => `ends in ${quoted(v)}`],
  ['indent', (v) => (v === '-1' ? 'is empty' : `is indented by ${v}`)],
  ['tag', (v) => `is tagged ${v}`],
  ...range(8).flatMap((index): [string, Phrase][] => [
    [`prefix${index + 1}`, (v) => `begins with ${quoted(v)}`],
    [`suffix${index + 1}`, (v) => `ends in ${quoted(v)}`],
    [`ending${index + 1}`, (v) => `ends in ${quoted(v)}`],
  ]),
]);

function phraseOf(name: string, value: string, hasBundledLists: boolean): string {
  const list = LISTS.find(([each]) => hasBundledLists && [name, `${name}.1`].includes(each));
  if (list) return value === NONE ? list[2] : list[1](value);
  const listName = /^(?:list|phrase):(.+)/.exec(name)?.[1];
  if (listName) {
    const kind = value.endsWith('listed') ? '' : ` as ${value}`;
    return value === NONE ? `is not in the list ${listName}` : `is in the list ${listName}${kind}`;
  }
  const phrase = PHRASES.get(name);
  if (phrase) return phrase(value === NONE ? '' : value);
  if (/^column\d/.test(name)) return `has ${value} in column ${name.slice('column'.length)}`;
  const test = name.replace(/[A-Z]|\d+/g, (part) => ` ${part.toLowerCase()}`);
  if (value !== 'yes' && value !== 'no') return `has ${test} ${value}`;
  const [, verb = 'is', rest = test] = /^(begins|ends|contains|has) (.*)/.exec(test) ?? [];
  if (test.startsWith('first letter'))
    return `${value === 'yes' ? 'begins' : 'does not begin'} with a capital`;
  if (value === 'yes') return `${verb} ${rest}`;
  return `${verb === 'is' ? 'is not' : `does not ${verb === 'has' ? 'have' : verb.slice(0, -1)}`} ${rest}`;
}

function subjectOf(offset: number, noun: string): string {
  if (offset === 0) return noun;
  if (Math.abs(offset) === 1) return `${offset < 0 ? 'previous' : 'next'} ${noun}`;
  return `${noun} ${Math.abs(offset)} ${offset < 0 ? 'before' : 'after'}`;
}

/** Each attribute's name, offset and value; null where the label is no feature. */
const atomsOf = (label: string) =>
  label.split(/ \+ (?=[^\s=]+=)/).map((atom) => /^([^\s=[\]]+)(?:\[([+-]\d)])?=(.*)$/s.exec(atom));

/** Parses an encoder's evidence label: a word, and its distance from the word that is explained. */
export function contextOf(label: string): { offset: number; word: string } | undefined {
  const [, digits, word = ''] = /^context\[([+-]?\d+)]=(.*)$/s.exec(label) ?? [];
  return digits === undefined ? undefined : { offset: Number(digits), word };
}

function plainContext({ offset, word }: { offset: number; word: string }): string {
  const shown = quoted(shortened(word, LONGEST_WORD));
  if (offset === 0) return `${shown} itself`;
  const distance = Math.abs(offset) === 1 ? 'just' : `${Math.abs(offset)} words`;
  return `${shown}, ${distance} ${offset < 0 ? 'before' : 'after'}`;
}

export const TAG_TOPIC = 'Neighbouring tags';

/** The group that a feature is listed in, by what it looks at. */
export function topicOf(label: string, unit: string): string {
  if (contextOf(label) || label === FAR_WORDS) return 'Other words of the sentence';
  if (label === PIN_LABEL) return TAG_TOPIC;
  if (label === NAMES_LABEL) return 'The labels’ names';
  if (['document', TERM_LABEL, CORRECTION_LABEL].includes(label)) return 'The rest of the text';
  const noun = unit === 'line' ? 'line' : 'word';
  const atoms = atomsOf(label).filter((atom) => atom !== null);
  const names = atoms.map(([, name]) => name!);
  const offsets = atoms.map(([, , digits = '0']) => Number(digits));
  const [isBefore, isAfter] = [offsets.some((at) => at < 0), offsets.some((at) => at > 0)];
  if (names.includes('tag')) return TAG_TOPIC;
  if (isBefore || isAfter)
    return `The ${noun}s ${isBefore && isAfter ? 'around' : isBefore ? 'before' : 'after'} it`;
  if (names.some((name) => /^(list|phrase):/.test(name))) return 'Word lists';
  if (names.some((name) => name.startsWith('column'))) return 'Its other columns';
  if (label === 'bias' || label === 'tag frequency') return 'How common the tags are';
  const isWhole = noun === 'line' || names.every((name) => name === 'word' || name === 'lower');
  return isWhole ? `The ${noun} itself` : 'Its spelling';
}

function plainFeature(label: string, unit: string, hasBundledLists: boolean): string {
  if (label === 'bias') return 'the tag’s general bias';
  if (label === 'document') return 'the name’s other mentions in the text';
  if (label === TERM_LABEL) return 'you confirmed or listed these words';
  if (label === CORRECTION_LABEL) return 'you corrected this word in a like context';
  if (label === NAMES_LABEL) return 'what the label’s name and description mean';
  if (label === PIN_LABEL) return 'the pins on the words near it';
  if (label === FAR_WORDS) return 'the words further away';
  const context = contextOf(label);
  if (context) return plainContext(context);
  const noun = unit === 'line' ? 'line' : 'word';
  const atoms = atomsOf(label);
  let last: number | undefined;
  const parts = atoms.map((atom) => {
    if (!atom) return undefined;
    const [, name = '', digits = '0', value = ''] = atom;
    const offset = Number(digits);
    const isSame = offset === last;
    last = offset;
    if (/^⟨(start|end)⟩$/.test(value)) return isSame ? '' : `no ${subjectOf(offset, noun)}`;
    const phrase = phraseOf(name, value, hasBundledLists);
    return isSame ? phrase : `${subjectOf(offset, noun)} ${phrase}`;
  });
  return parts.includes(undefined) ? label : parts.filter(Boolean).join(', ');
}

/** Puts a model's feature labels in plain words. One that is not understood stays as it is. */
export function plainFeatures({ info, parameters }: Model): (label: string) => string {
  // A user's list may be called "names" too, but will hardly come with a fifth field of "usage".
  const hasBundledLists = String(parameters.settings.templates).includes('list:usage.5');
  return (label) => plainFeature(label, info.unit, hasBundledLists);
}
