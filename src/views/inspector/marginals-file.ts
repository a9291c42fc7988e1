import { csvFile } from '../../corpus/tables/csv-cells';
import type { Token } from '../../corpus/sentence';
import { formatCorpus } from '../../corpus/write';
import type { Analysis } from '../tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';

/** Every marginal of a sentence: as a table, or as `tag --marginals` prints them. */
export function formatMarginals(
  sentence: PlacedSentence,
  analysis: Analysis,
  format: 'csv' | 'json',
): string {
  const { tags } = analysis.model.info;
  const rowOf = (index: number) =>
    tags.map((_, tag) => Number(analysis.marginals[index * tags.length + tag]!.toPrecision(6)));
  if (format === 'json') {
    const tokens = sentence.tokens.map(({ text, start, end, hidden }, index): Token => {
      const row = rowOf(index);
      return {
        text,
        hidden,
        tag: analysis.tags[index],
        p: row[analysis.path[index]!],
        start: sentence.offset + start,
        end: sentence.offset + end,
        marginals: Object.fromEntries(tags.map((tag, at) => [tag, row[at]!])),
      };
    });
    return formatCorpus([{ tokens }], 'json');
  }
  const rows = sentence.tokens.flatMap(({ text, hidden }, index) =>
    hidden ? [] : [[text, analysis.tags[index]!, ...rowOf(index).map(String)]],
  );
  return csvFile([['token', 'tag', ...tags], ...rows]);
}
