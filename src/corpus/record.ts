// The fields of a record, and what its offsets count.
import type { Fields } from '../document/doc';
import { exactValue, formatExact, plainKey } from './exact-json';

/** Python tools count code points, and those in a browser UTF-16 code units, some with CRLF as one. */
export const OFFSET_UNITS = ['code-points', 'utf-16', 'code-points-lf', 'utf-16-lf'] as const;
export type OffsetUnit = (typeof OFFSET_UNITS)[number];

export const describeUnit = (unit: OffsetUnit): string =>
  (unit.startsWith('utf') ? 'UTF-16' : 'code points') +
  (unit.endsWith('lf') ? ' with CRLF as one' : '');

export function fieldsOf(values: object): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [key, value] of Object.entries(values))
    if (value !== undefined) fields.set(plainKey(key), formatExact(value));
  return fields;
}

/** The fields of a JSON object, given both its source and its parsed value. */
export const fieldsIn = (source: string, value: object): Map<string, string> =>
  fieldsOf(exactValue(source, value));

export const formatFields = (fields: Iterable<readonly [string, string]>): string =>
  `{${Array.from(fields, ([key, value]) => `${JSON.stringify(key)}:${value}`).join()}}`;

export const valuesOf = (fields: Fields) =>
  JSON.parse(formatFields(fields)) as Record<string, unknown>;

/** A string without its quotes, and any other value as JSON. */
export const plainValue = (json: string): string =>
  json.startsWith('"') ? (JSON.parse(json) as string) : json;

export function idOf({ fields }: { fields: Fields }): string | undefined {
  const id = fields.get('id') ?? fields.get('ID') ?? fields.get('Id') ?? fields.get('_id');
  return id && plainValue(id);
}
