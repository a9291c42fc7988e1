import { LINE_TESTS } from './line-attributes';
import { normalise, shapeOf, wordClassOf } from './spelling';

/** The forms of a word that attributes are read from. */
export interface Spelling {
  text: string;
  lower: string;
  shape: string;
}

export function spellingOf(word: string): Spelling {
  const text = normalise(word);
  return { text, lower: text.toLowerCase(), shape: shapeOf(text) };
}

/** A word's value, or nothing where templates that use the attribute should not fire. */
export type Attribute = (word: Spelling) => string | undefined;

const yes = (holds: boolean): string | undefined => (holds ? 'yes' : undefined);

/** Stored models name these, so an attribute's meaning never changes: add another instead. */
const ATTRIBUTES = new Map<string, Attribute>([
  ['word', ({ text }) => text],
  ['lower', ({ lower }) => lower],
  ['shape', ({ shape }) => shape],
  ['case', caseOf],
  ['class', ({ text }) => wordClassOf(text, false)],
  ['length', ({ text }) => String(Math.min(text.length, 12))],
  [
    'digits',
    ({ lower, shape }) => (shape.includes('d') ? lower.replace(/\p{Nd}/gu, '0') : undefined),
  ],
  ['hasDigit', ({ shape }) => yes(shape.includes('d'))],
  ['hasHyphen', ({ text }) => yes(text.includes('-'))],
  ['firstWord', ({ lower }) => lower.trimStart().split(/\s/, 1)[0]],
  ['lastCharacter', ({ lower }) => suffix(lower.trimEnd(), 1) ?? ''],
  ['indent', ({ text }) => String(Math.min(text.search(/\S/), 12))],
]);
for (let size = 1; size <= 8; size++) {
  ATTRIBUTES.set(`prefix${size}`, ({ lower }) => prefix(lower, size));
  ATTRIBUTES.set(`suffix${size}`, ({ lower }) => suffix(lower, size));
  ATTRIBUTES.set(`ending${size}`, ({ lower }) => suffix(lower, size) ?? lower);
}
for (const [name, pattern] of LINE_TESTS) {
  ATTRIBUTES.set(name, ({ text }) => (pattern.test(text) ? 'yes' : 'no'));
}

export function attributeNamed(name: string): Attribute | undefined {
  return ATTRIBUTES.get(name);
}

function caseOf({ text, shape }: Spelling): string {
  if (!shape.includes('X')) return shape.includes('x') ? 'lower' : 'none';
  if (!shape.includes('x') && text.length > 1) return 'upper';
  return shape.startsWith('X') ? 'title' : 'mixed';
}

function prefix(word: string, characters: number): string | undefined {
  let end = 0;
  for (let i = 0; i < characters; i++) end += (word.charCodeAt(end) & 0xfc00) === 0xd800 ? 2 : 1;
  return end <= word.length ? word.slice(0, end) : undefined;
}

function suffix(word: string, characters: number): string | undefined {
  let start = word.length;
  for (let i = 0; i < characters; i++)
    start -= (word.charCodeAt(start - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
  return start >= 0 ? word.slice(start) : undefined;
}
