import { weaklyMemoised } from '../base/memo';

/** Half-open offsets. */
export interface Stretch {
  start: number;
  end: number;
}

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
  /** How the document spells the word, if not as `form`. */
  source?: string;
  /** The markup between the word before and this one, without its white space. */
  markup?: string;
  spaceAfter: boolean;
  hidden?: boolean;
  notes: Notes;
}

/** How to tell a sentence from its copies, and to find its place once it has been reworded. */
interface Surroundings {
  /** A few words of the document on each side; empty at its ends. */
  before: string;
  after: string;
  /** Where the document has the sentence more than once: which one it is, from 1, of how many. */
  copy?: { number: number; of: number };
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

export const isComplete = weaklyMemoised(({ words }: Entry) =>
  words.every(({ notes, hidden }) => hidden || notes.tag !== undefined),
);

export const hasTags = weaklyMemoised(({ words }: Entry) => words.some(({ notes }) => notes.tag));

export const overlap = (a: Stretch, b: Stretch): boolean => a.start < b.end && b.start < a.end;

/** Eight hexadecimal digits, by FNV-1a. */
export function hashOf(content: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++) {
    hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Comes from the content, so that two branches give one sentence the same id. Adds it to `taken`. */
export function newId(content: string, taken: Set<string>): string {
  const stem = hashOf(content);
  let id = stem;
  for (let count = 2; taken.has(id); count++) id = `${stem}-${count}`;
  taken.add(id);
  return id;
}
