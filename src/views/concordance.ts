import type { KeywordInContext } from '../search/concordance';
import type { CountTable } from '../search/counts';

export interface ConcordanceLine extends KeywordInContext {
  file: string;
  /** The match's line, from 1. */
  line: number;
}

export const LISTINGS = ['matches', 'frequencies', 'files', 'collocates'] as const;
export type Listing = (typeof LISTINGS)[number];

export interface ConcordanceView {
  pattern: string;
  /** What is searched, as in "notes.md" or "the workspace". */
  scope: string;
  /** The first of the `count` matches. */
  lines: ConcordanceLine[];
  count: number;
  /** The attribute that the tables count by. They have only their first rows. */
  by: string;
  tables?: Record<Exclude<Listing, 'matches'>, CountTable>;
  /** The share that has been searched, from 0 to 1, while the search goes on. */
  progress?: number;
  notes: string[];
}

export type ConcordanceRequest =
  | { type: 'ready' | 'stop' }
  | { type: 'search'; pattern: string; by: string }
  | { type: 'save'; listing: Listing }
  | { type: 'open'; index: number };

export const ORDERS = ['place', 'before', 'match', 'after'] as const;
export type Order = (typeof ORDERS)[number];

/** The lines' indices. What stands before a match is sorted from its last word backwards. */
export function sortedBy(lines: readonly ConcordanceLine[], order: Order): number[] {
  if (order === 'place') return [...lines.keys()];
  const keys = lines.map((line) => {
    const words = line[order].trim().split(/\s+/);
    return (order === 'before' ? words.reverse() : words).join(' ');
  });
  const collator = new Intl.Collator(undefined, { sensitivity: 'base' });
  return [...lines.keys()].sort((a, b) => collator.compare(keys[a]!, keys[b]!));
}
