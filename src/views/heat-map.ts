import type { Pins } from '../models/decode';
import type { Analysis, Layer } from './tagged-sentence';
import type { PlacedSentence } from '../document/sentence';

export interface HeatMapRow {
  /** The token's index in the sentence. */
  index: number;
  text: string;
  /** The index of the tag that the best path takes. */
  best: number;
  marginals: number[];
  /** The tag that the user has confirmed, which the model may lack. */
  pin?: string;
  /** The tag that a corpus file gives the token. */
  written?: string;
}

/** A sentence's marginals, as plain data that can be posted to a webview. */
export interface HeatMap {
  tags: { tag: string; name?: string }[];
  rows: HeatMapRow[];
  /** The sentence's length, which is more than `rows` holds when it is long. */
  tokenCount: number;
}

const PAGE_ROWS = 200;

/** The indices of the shown tokens on the page of a sentence that holds `cursor`. */
export function pageOf(
  { tokens }: PlacedSentence,
  cursor: number,
): { page: number[]; tokenCount: number } {
  const shown = [...tokens.keys()].filter((index) => !tokens[index]!.hidden);
  const place = Math.max(0, shown.indexOf(cursor));
  const first = place - (place % PAGE_ROWS);
  return { page: shown.slice(first, first + PAGE_ROWS), tokenCount: shown.length };
}

/** Short in a message, without making a small chance none or a large one certain. */
const rounded = (p: number): number => (p > 0 ? Math.max(1, Math.floor(p * 1e6)) / 1e6 : 0);

/** The heat map of the page of the sentence that holds the token at `cursor`. */
export function heatMapOf(
  sentence: PlacedSentence,
  { id, tagSet }: Layer,
  { model, path, marginals }: Analysis,
  cursor: number,
  written?: Pins,
): HeatMap {
  const { tags } = model.info;
  const { page, tokenCount } = pageOf(sentence, cursor);
  return {
    tags: tags.map((tag) => ({ tag, name: tagSet.nameOf(tag) })),
    rows: page.map((index) => ({
      index,
      text: sentence.tokens[index]!.text,
      best: path[index]!,
      marginals: [...marginals.subarray(index * tags.length, (index + 1) * tags.length)].map(
        rounded,
      ),
      pin: sentence.pins?.get(id)?.[index],
      written: written?.[index],
    })),
    tokenCount,
  };
}

/** The indices of the tags that are on the best path, are written in the file, or reach 1 % somewhere. */
export function likelyTags({ tags, rows }: HeatMap): number[] {
  return [...tags.keys()].filter((t) =>
    rows.some(
      (row) =>
        row.best === t ||
        row.marginals[t]! >= 0.01 ||
        (!!row.written && row.written === tags[t]!.tag),
    ),
  );
}
