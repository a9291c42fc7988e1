import { AS_WRITTEN, ENDING, PREFIX, SUFFIX } from '../kernels/assembly/token-layout';
import { hashText } from './hash';
import { LINE_TESTS } from './line-attributes';
import { normalise, shapeOf, wordClassOf } from './spelling';

/** The forms of a word that attributes are read from. */
export interface Spelling {
  text: string;
  lower: string;
  lowerHash: number;
  shape: string;
}

export function spellingOf(word: string): Spelling {
  const text = normalise(word);
  const lower = text.toLowerCase();
  return { text, lower, lowerHash: hashText(lower), shape: shapeOf(text) };
}

export interface Attribute {
  /** A word's value, or nothing where templates that use the attribute should not fire. */
  read: (word: Spelling) => string | undefined;
  /** The hash of that value, or 0. Every new word costs a call, so most build no string. */
  hash: (word: Spelling) => number;
  /** A quicker way for a plain word: it is an affix, or depends only on case and length, or is looked up by the word's hash in lower case. */
  plain?: { kind: number; size: number } | 'form' | ((lowerHash: number) => number);
}

function attributeOf(read: Attribute['read'], plain?: Attribute['plain']): Attribute {
  return {
    read,
    plain,
    hash(word) {
      const value = read(word);
      return value === undefined ? 0 : hashText(value);
    },
  };
}

const yes = (holds: boolean): string | undefined => (holds ? 'yes' : undefined);

/** Stored models name these, so an attribute's meaning never changes: add another instead. */
const OF_FORM: [string, Attribute['read']][] = [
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
];
const OF_LINES: [string, Attribute['read']][] = [
  ['firstWord', ({ lower }) => lower.trimStart().split(/\s/, 1)[0]],
  ['lastCharacter', ({ lower }) => suffix(lower.trimEnd(), 1) ?? ''],
  ['indent', ({ text }) => String(Math.min(text.search(/\S/), 12))],
];
export const LOWER: Attribute = {
  read: ({ lower }) => lower,
  hash: ({ lowerHash }) => lowerHash,
  plain: { kind: ENDING, size: 2 ** 30 },
};
const ATTRIBUTES = new Map<string, Attribute>([
  ['word', attributeOf(({ text }) => text, { kind: AS_WRITTEN, size: 0 })],
  ['lower', LOWER],
  ...OF_FORM.map(([name, read]) => [name, attributeOf(read, 'form')] as const),
  ...OF_LINES.map(([name, read]) => [name, attributeOf(read)] as const),
]);
for (let size = 1; size <= 8; size++) {
  ATTRIBUTES.set(`prefix${size}`, {
    read: ({ lower }) => prefix(lower, size),
    plain: { kind: PREFIX, size },
    hash({ lower }) {
      const end = prefixEnd(lower, size);
      return end <= lower.length ? hashText(lower, 0, end) : 0;
    },
  });
  ATTRIBUTES.set(`suffix${size}`, {
    read: ({ lower }) => suffix(lower, size),
    plain: { kind: SUFFIX, size },
    hash({ lower }) {
      const start = suffixStart(lower, size);
      return start >= 0 ? hashText(lower, start, lower.length) : 0;
    },
  });
  ATTRIBUTES.set(`ending${size}`, {
    read: ({ lower }) => suffix(lower, size) ?? lower,
    plain: { kind: ENDING, size },
    hash: ({ lower }) => hashText(lower, Math.max(0, suffixStart(lower, size)), lower.length),
  });
}
for (const [name, pattern] of LINE_TESTS) {
  ATTRIBUTES.set(
    name,
    attributeOf(({ text }) => (pattern.test(text) ? 'yes' : 'no')),
  );
}

export function attributeNamed(name: string): Attribute | undefined {
  return ATTRIBUTES.get(name);
}

function caseOf({ text, shape }: Spelling): string {
  if (!shape.includes('X')) return shape.includes('x') ? 'lower' : 'none';
  if (!shape.includes('x') && text.length > 1) return 'upper';
  return shape.startsWith('X') ? 'title' : 'mixed';
}

function prefixEnd(word: string, characters: number): number {
  let end = 0;
  for (let i = 0; i < characters; i++)
    end += end < word.length && (word.charCodeAt(end) & 0xfc00) === 0xd800 ? 2 : 1;
  return end;
}

function suffixStart(word: string, characters: number): number {
  let start = word.length;
  for (let i = 0; i < characters; i++)
    start -= start > 0 && (word.charCodeAt(start - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
  return start;
}

function prefix(word: string, characters: number): string | undefined {
  const end = prefixEnd(word, characters);
  return end <= word.length ? word.slice(0, end) : undefined;
}

function suffix(word: string, characters: number): string | undefined {
  const start = suffixStart(word, characters);
  return start >= 0 ? word.slice(start) : undefined;
}
