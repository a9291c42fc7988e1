import type { Analysis, Layer, PlacedSentence } from './tagged-sentence';

export interface HeatMapRow {
  /** The token's index in the sentence. */
  index: number;
  text: string;
  /** The index of the tag that the best path takes. */
  best: number;
  marginals: number[];
}

/** A sentence's marginals, as plain data that can be posted to a webview. */
export interface HeatMap {
  tags: { tag: string; name?: string }[];
  rows: HeatMapRow[];
  /** More than `rows` holds when the sentence is long. */
  tokenCount: number;
}

const PAGE_ROWS = 200;

/** The heat map of the page of the sentence that holds the token at `cursor`. */
export function heatMapOf(
  { tokens }: PlacedSentence,
  { tagSet }: Layer,
  { model, path, marginals }: Analysis,
  cursor: number,
): HeatMap {
  const { tags } = model.info;
  const shown = [...tokens.keys()].filter((index) => !tokens[index]!.hidden);
  const place = Math.max(0, shown.indexOf(cursor));
  const first = place - (place % PAGE_ROWS);
  return {
    tags: tags.map((tag) => ({ tag, name: tagSet.nameOf(tag) })),
    rows: shown.slice(first, first + PAGE_ROWS).map((index) => ({
      index,
      text: tokens[index]!.text,
      best: path[index]!,
      marginals: [...marginals.subarray(index * tags.length, (index + 1) * tags.length)],
    })),
    tokenCount: shown.length,
  };
}

/** The indices of the tags that are on the best path or reach 1 % somewhere. */
export function likelyTags({ tags, rows }: HeatMap): number[] {
  return [...tags.keys()].filter((t) =>
    rows.some((row) => row.best === t || row.marginals[t]! >= 0.01),
  );
}
