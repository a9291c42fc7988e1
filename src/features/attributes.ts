import {
  AS_WRITTEN,
  CASE,
  DIGITS,
  ENDING,
  LENGTH,
  PREFIX,
  SHAPE,
  SUFFIX,
} from '../kernels/assembly/token-layout';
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

export interface Attribute {
  /** A word's value, or nothing where templates that use the attribute should not fire. */
  read: (word: Spelling) => string | undefined;
  /** How the kernel `hashAsciiWords` gives the hash of that value, if it can. */
  inKernel?: readonly [kind: number, size: number];
}

const yes = (holds: boolean): string | undefined => (holds ? 'yes' : undefined);
const LONGEST = 12;

export const LOWER: Attribute = { read: ({ lower }) => lower, inKernel: [ENDING, 2 ** 30] };

/** Stored models name these, so an attribute's meaning never changes: add another instead. */
const ATTRIBUTES = new Map<string, Attribute>([
  ['word', { read: ({ text }) => text, inKernel: [AS_WRITTEN, 0] }],
  ['lower', LOWER],
  ['shape', { read: ({ shape }) => shape, inKernel: [SHAPE, 0] }],
  ['case', { read: caseOf, inKernel: [CASE, 0] }],
  ['class', { read: ({ text }) => wordClassOf(text, false) }],
  [
    'length',
    { read: ({ text }) => `${Math.min(text.length, LONGEST)}`, inKernel: [LENGTH, LONGEST] },
  ],
  ['digits', { read: digitsOf, inKernel: [DIGITS, 0] }],
  ['hasDigit', { read: ({ shape }) => yes(shape.includes('d')) }],
  ['hasHyphen', { read: ({ text }) => yes(text.includes('-')) }],
  ['firstWord', { read: ({ lower }) => lower.trimStart().split(/\s/, 1)[0] }],
  ['lastCharacter', { read: ({ lower }) => suffix(lower.trimEnd(), 1) ?? '' }],
  ['indent', { read: ({ text }) => `${Math.min(text.search(/\S/), LONGEST)}` }],
]);
for (let size = 1; size <= 8; size++) {
  ATTRIBUTES.set(`prefix${size}`, {
    read: ({ lower }) => prefix(lower, size),
    inKernel: [PREFIX, size],
  });
  ATTRIBUTES.set(`suffix${size}`, {
    read: ({ lower }) => suffix(lower, size),
    inKernel: [SUFFIX, size],
  });
  ATTRIBUTES.set(`ending${size}`, {
    read: ({ lower }) => suffix(lower, size) ?? lower,
    inKernel: [ENDING, size],
  });
}
for (const [name, pattern] of LINE_TESTS)
  ATTRIBUTES.set(name, { read: ({ text }) => (pattern.test(text) ? 'yes' : 'no') });

export function attributeNamed(name: string): Attribute | undefined {
  return ATTRIBUTES.get(name);
}

function caseOf({ text, shape }: Spelling): string {
  if (!shape.includes('X')) return shape.includes('x') ? 'lower' : 'none';
  if (!shape.includes('x') && text.length > 1) return 'upper';
  return shape.startsWith('X') ? 'title' : 'mixed';
}

function digitsOf({ lower, shape }: Spelling): string | undefined {
  return shape.includes('d') ? lower.replace(/\p{Nd}/gu, '0') : undefined;
}

function prefix(word: string, characters: number): string | undefined {
  let end = 0;
  for (let i = 0; i < characters; i++)
    end += end < word.length && (word.charCodeAt(end) & 0xfc00) === 0xd800 ? 2 : 1;
  return end <= word.length ? word.slice(0, end) : undefined;
}

function suffix(word: string, characters: number): string | undefined {
  let start = word.length;
  for (let i = 0; i < characters; i++)
    start -= start > 0 && (word.charCodeAt(start - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
  return start >= 0 ? word.slice(start) : undefined;
}
