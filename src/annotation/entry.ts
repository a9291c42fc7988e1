import { groupedBy } from '../base/grouped-by';
import { weaklyMemoised } from '../base/memo';
import { sameItems } from '../base/same-items';

/** What the user has said about one word. */
export interface Notes {
  tag?: string;
  /** The word is a token whatever the tokenizer thinks. */
  fixed?: boolean;
  /** Overrules the sentence splitter before this word. */
  sentence?: 'starts' | 'continues';
  /** The word's row in the store, where someone has filled in columns that are not ours. */
  row?: string;
}

export const NOTE_KEYS = ['tag', 'fixed', 'sentence', 'row'] as const;

export interface Word {
  form: string;
  /** How the document spells the word, if not as `form`. A word of a multiword token has its share. */
  source?: string;
  /** The markup between the word before and this one, without its white space. */
  markup?: string;
  spaceAfter: boolean;
  hidden?: boolean;
  /** On the first word of a multiword token: the number of its words. */
  multiword?: number;
  notes: Notes;
}

/** How to tell a sentence from its copies, and to find its place once it has been reworded. */
interface Surroundings {
  /** A few words of the document on each side; empty at its ends. */
  before: string;
  after: string;
  /** Where the document has the sentence more than once: which one it is, from 1, of how many. */
  copy?: { number: number; of: number };
  /** The tagged words that, with the atom on each side, stand nowhere else in the document. From 0. */
  unique?: readonly number[];
}

/** One annotated sentence of one tag set. Entries are never changed, only replaced. */
export interface Entry extends Surroundings {
  id: string;
  /** A path from the folder that holds the store's folder. */
  document: string;
  words: readonly Word[];
  /** Comment lines that are not ours. */
  comments?: readonly string[];
}

export const hasNotes = (notes: Notes): boolean => NOTE_KEYS.some((key) => !!notes[key]);

export const spellingOf = ({ source, form }: Word): string => source ?? form;

export const withoutSpace = (text: string): string => text.replace(/\s+/g, '');

export const onOneLine = (text: string): string => text.replace(/[\s\u0085]+/g, ' ').trim();

export const sentenceText = (words: readonly Word[]): string =>
  words
    .map(({ form, spaceAfter }) => (spaceAfter ? `${form} ` : form))
    .join('')
    .trim();

export const isComplete = ({ words }: Entry): boolean =>
  words.every(({ notes, hidden }) => hidden || notes.tag !== undefined);

export const hasTags = ({ words }: Entry): boolean => words.some(({ notes }) => notes.tag);

/** Eight hexadecimal digits, by FNV-1a. */
export function hashOf(content: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++) {
    hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** The ids in use. */
export interface Ids {
  has(id: string): boolean;
  add(id: string): unknown;
}

/** Comes from the content, so that two branches give one sentence the same id. Adds it to `taken`. */
export function newId(content: string, taken: Ids): string {
  const stem = hashOf(content);
  let id = stem;
  for (let count = 2; taken.has(id); count++) id = `${stem}-${count}`;
  taken.add(id);
  return id;
}

/** The latest group that began with an entry. */
const groups = new WeakMap<Entry, readonly Entry[]>();

/** A document whose entries have not changed keeps its array, so that what is known of it can be kept. */
export const entriesByDocument = weaklyMemoised((entries: readonly Entry[]) => {
  const byDocument = new Map<string, readonly Entry[]>(
    groupedBy(entries, ({ document }) => document),
  );
  for (const [document, own] of byDocument) {
    const known = groups.get(own[0]!);
    if (known && sameItems(known, own)) byDocument.set(document, known);
    else groups.set(own[0]!, own);
  }
  return byDocument as ReadonlyMap<string, readonly Entry[]>;
});

/** The document's entries stay where they were among the others, so that two versions are quick to compare. */
export function withDocument(
  entries: readonly Entry[],
  path: string,
  own: readonly Entry[],
): Entry[] {
  const first = entries.findIndex(({ document }) => document === path);
  const others = entries.filter(({ document }) => document !== path);
  return first < 0 ? others.concat(own) : others.slice(0, first).concat(own, others.slice(first));
}
