// How a line of JSON had its keys, so that it can be written the same way.
import type { Doc, Fields } from '../../document/doc';
import type { DocWriter } from '../format';
import { writtenBy } from '../span-view';
import { lose, type Losses } from '../losses';
import { fieldsOf, formatFields, type OffsetUnit } from '../record';

/** The source of a record that is in no tool's manner, or has no spans to show one. */
export const ANY_RECORD = 'record';

export interface RecordLayout {
  keys: string[];
  /** The keys of the text, the spans and the document's labels. */
  text: string;
  spans?: string;
  labels?: string;
  /** Whether its spans are objects and not lists, if it has any. */
  hasObjects?: boolean;
  unit?: OffsetUnit;
  /**
   * How the record was written: with `spaces` after commas and colons, `ascii` only, or escaped
   * `slashes`.
   */
  style?: string[];
}

export function styleOf(source: string): string[] | undefined {
  const style = [
    /^\s*\{"[^"]*": /.test(source) && 'spaces',
    /\\u(?!00[01])/.test(source) && !/[^\0-\x7f]/.test(source) && 'ascii',
    source.includes('\\/') && !/[^\\]\//.test(source) && 'slashes',
  ].filter((each) => each !== false);
  return style.length > 0 ? style : undefined;
}

const unicodeEscape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

function styled(json: string, style: readonly string[] = []): string {
  let text = json;
  if (style.includes('spaces'))
    text = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[,:] ?/g, (piece) =>
      piece.length === 1 ? `${piece} ` : piece,
    );
  if (style.includes('ascii')) text = text.replace(/[^\0-\x7f]/g, unicodeEscape);
  return style.includes('slashes') ? text.replaceAll('/', '\\/') : text;
}

/** The fields and source of a record without annotations. `all` has its text too, as `textField`. */
export function bareRecord(all: Fields, textField: string): Pick<Doc, 'fields' | 'source'> {
  const layout: RecordLayout = { keys: [...all.keys()], text: textField };
  return {
    fields: new Map([...all].filter(([key]) => key !== textField)),
    source: { format: ANY_RECORD, written: JSON.stringify(layout) },
  };
}

/** A line with the document's fields, its text and `ours`, with the keys in the order that they had. */
export function formatRecord(doc: Doc, format: string, ours: object, losses: Losses): string {
  const own = writtenBy<RecordLayout>(format, doc);
  const layout = own ?? writtenBy<RecordLayout>(ANY_RECORD, doc);
  const text = JSON.stringify(doc.text);
  // Another tool looks for the text under its usual name.
  const written = new Map([
    [layout?.text ?? 'text', text],
    [own?.text ?? 'text', text],
    ...fieldsOf(ours),
  ]);
  for (const [key, value] of written)
    lose(losses, 'fields', Number((doc.fields.get(key) ?? value) !== value));
  const values = new Map([...doc.fields, ...written]);
  const order = layout
    ? [...layout.keys, ...written.keys(), ...doc.fields.keys()]
    : ['id', 'text', ...values.keys()];
  const keys = [...new Set(order)].filter((key) => values.has(key));
  return `${styled(formatFields(keys.map((key) => [key, values.get(key)!])), layout?.style)}\n`;
}

/** A line of JSON with `ours`, after the record's fields. */
export function lineOf(ours: object, doc: Doc | undefined): string {
  if (!doc) return `${JSON.stringify(ours)}\n`;
  return `${formatFields(new Map([...doc.fields, ...fieldsOf(ours)]))}\n`;
}

/** A writer of one JSON list, with an item to a line. */
export function listWriter(itemOf: (doc: Doc) => string): DocWriter {
  let count = 0;
  return { head: '[', doc: (doc) => `${count++ > 0 ? ',' : ''}\n${itemOf(doc)}`, tail: '\n]\n' };
}
