import type { Range } from '../../../base/range';
import { withLineFeeds } from '../pages';
import { type RecordLayout, SpelledText } from './cells';
import { jsonLayout } from './json';
import { lineLayout } from './lines';
import { type TableColumn, tableLayout } from './table';

/** Where the texts of a file of many stand: one to a line, in a field of JSON, or in a column. */
export type RecordSyntax =
  | { records: 'lines' }
  | { records: 'json'; field: string }
  | ({ records: 'table'; field: string; names: readonly string[] } & TableColumn);

export function layoutOf(syntax: RecordSyntax): RecordLayout {
  if (syntax.records === 'lines') return lineLayout;
  return syntax.records === 'json' ? jsonLayout(syntax.field) : tableLayout(syntax);
}

/** The records of a whole file that have a text: where each stands, and its text. */
export function recordsIn(file: string, syntax: RecordSyntax): { at: Range; text: SpelledText }[] {
  const layout = layoutOf(syntax);
  const records: ReturnType<typeof recordsIn> = [];
  let [start, text] = [0, undefined as SpelledText | undefined];
  const onRecordEnd = (end: number) => {
    if (text) records.push({ at: { start, end }, text });
    [start, text] = [end, undefined];
  };
  layout.walk(withLineFeeds(file), layout.initial, {
    onRecordEnd,
    onText(at, isEscaped) {
      const spelled = file.slice(at.start, at.end);
      text = new SpelledText(at, spelled, isEscaped ? layout.escapesIn(spelled) : []);
    },
  });
  onRecordEnd(file.length);
  return records;
}
