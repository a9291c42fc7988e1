// A text of a file that holds many, with whatever else the file says about it.
import { parseTree } from 'jsonc-parser';
import type { Fields } from '../document/doc';

/** Python tools count code points, and those in a browser UTF-16 code units, some with CRLF as one. */
export const OFFSET_UNITS = ['code-points', 'utf-16', 'code-points-lf', 'utf-16-lf'] as const;
export type OffsetUnit = (typeof OFFSET_UNITS)[number];

export const describeUnit = (unit: OffsetUnit): string =>
  (unit.startsWith('utf') ? 'UTF-16' : 'code points') +
  (unit.endsWith('lf') ? ' with CRLF as one' : '');

export interface TextRecord {
  /** The offsets of the record's tokens count from its start. */
  text: string;
  /** All that the file has, the text and its spans included. */
  fields: Fields;
  textField?: string;
  /** What the offsets of its spans count. */
  unit?: OffsetUnit;
}

export const fieldsOf = (values: object): Map<string, string> =>
  new Map(
    Object.entries(values).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, JSON.stringify(value)] as const],
    ),
  );

/** Of an object, given both as it is written and as it was parsed. */
export function fieldsIn(source: string, value: object): Map<string, string> {
  const fields = fieldsOf(value);
  for (const { children = [] } of /\d{16}/.test(source)
    ? (parseTree(source)?.children ?? [])
    : []) {
    const [key, node] = children;
    const written = node ? source.slice(node.offset, node.offset + node.length) : '';
    if (/\d{16}/.test(written)) fields.set(key!.value as string, written.replace(/\s*\n\s*/g, ''));
  }
  return fields;
}

export const formatFields = (fields: Iterable<readonly [string, string]>): string =>
  `{${Array.from(fields, ([key, value]) => `${JSON.stringify(key)}:${value}`).join()}}`;

export const valuesOf = (fields: Fields) =>
  JSON.parse(formatFields(fields)) as Record<string, unknown>;

/** A string without its quotes, and any other value as JSON. */
export const plainValue = (json: string): string =>
  json.startsWith('"') ? (JSON.parse(json) as string) : json;

export function idOf({ fields }: Pick<TextRecord, 'fields'>): string | undefined {
  const id = fields.get('id') ?? fields.get('ID') ?? fields.get('Id') ?? fields.get('_id');
  return id && plainValue(id);
}
