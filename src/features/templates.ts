import { UsageError } from '../base/problem';
import { MAX_OFFSET } from '../kernels/assembly/token-layout';
import { attributeNamed, spellingOf, type Attribute } from './attributes';
import { hashText } from './hash';
import type { WordList, WordLists } from './word-list';

export interface SentenceInput {
  words: readonly string[];
  /** One array of values, a value a word, for each of the model's `columns`. */
  columns?: readonly (readonly string[])[];
}

export interface WordSource extends Attribute {
  kind: 'word';
  name: string;
  /** Which of a listed word's values it is. */
  listed?: { list: WordList; field: number };
}

/** Where values come from: from a word alone, or from its place in a sentence. */
export type Source =
  | WordSource
  | { kind: 'token'; name: string; read: (input: SentenceInput) => readonly string[] | undefined };

interface Atom {
  source: Source;
  offset: number;
}

/**
 * A feature template, such as `lower[-1]+suffix3`: the word before joined with this word's last
 * three letters.
 */
export interface Template {
  text: string;
  seed: number;
  atoms: readonly Atom[];
}

/** What a model's templates may refer to. */
export interface FeatureSpec {
  templates: readonly string[];
  wordLists: WordLists;
  columns: readonly number[];
}

export const BEFORE = '\0start';
export const AFTER = '\0end';

/** Templates that say the same count once. Throws a UsageError that names a faulty template. */
export function parseTemplates(spec: FeatureSpec): Template[] {
  const sources = new Map<string, Source>();
  const templates = new Map<string, Template>();
  for (const written of spec.templates) {
    const fail = (cause: string): never => {
      throw new UsageError(`Feature template "${written}": ${cause}.`);
    };
    const atoms = (written === 'bias' ? [] : written.split(/(?<!\[)\+/)).map((part) => {
      const [, name, digits = '0'] = /^([^[\]\s]+)(?:\[([+-]?\d+)\])?$/.exec(part.trim()) ?? [];
      if (name === undefined) return fail('write attributes as in lower[-1]+suffix3[0]');
      if (Math.abs(Number(digits)) > MAX_OFFSET)
        fail(`offsets run from -${MAX_OFFSET} to ${MAX_OFFSET}`);
      if (!sources.has(name)) sources.set(name, sourceNamed(name, spec, fail));
      return { source: sources.get(name)!, offset: Number(digits) };
    });
    const text = atoms.map(({ source, offset }) => `${source.name}[${offset}]`).join('+') || 'bias';
    templates.set(text, { text, seed: hashText(text), atoms });
  }
  return [...templates.values()];
}

function sourceNamed(name: string, spec: FeatureSpec, fail: (cause: string) => never): Source {
  const [, use, listName = '', field = '1'] =
    /^(list|phrase):(.+?)(?:\.([1-9]))?$/.exec(name) ?? [];
  if (use) {
    const list = spec.wordLists.get(listName) ?? fail(`there is no word list "${listName}"`);
    const index = Number(field) - 1;
    return use === 'list'
      ? {
          kind: 'word',
          name,
          listed: { list, field: index },
          read: ({ lower }) => list.valuesOf(hashText(lower))[index] ?? '',
        }
      : {
          kind: 'token',
          name,
          read: ({ words }) => list.markPhrases(words, index),
        };
  }
  const column = /^column(\d+)$/.exec(name)?.[1];
  if (column) {
    const index = spec.columns.indexOf(Number(column));
    if (index < 0) fail(`column ${column} is not among "columns"`);
    return { kind: 'token', name, read: ({ columns }) => columns?.[index] };
  }
  return {
    kind: 'word',
    name,
    ...(attributeNamed(name) ?? fail(`there is no attribute "${name}"`)),
  };
}

/** The feature that a template makes at a position, in words: `lower[-1]=the + suffix3=ing`. */
export function describeFeature(
  { atoms }: Template,
  input: SentenceInput,
  position: number,
): string {
  const parts = atoms.map(({ source, offset }) => {
    const at = position + offset;
    const name = offset === 0 ? source.name : `${source.name}[${offset > 0 ? '+' : ''}${offset}]`;
    const word = input.words[at];
    if (word === undefined) return `${name}=${at < 0 ? '⟨start⟩' : '⟨end⟩'}`;
    const value = source.kind === 'word' ? source.read(spellingOf(word)) : source.read(input)?.[at];
    return `${name}=${value === '' || value === undefined ? '⟨none⟩' : value}`;
  });
  return parts.join(' + ') || 'bias';
}
