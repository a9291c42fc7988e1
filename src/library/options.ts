import { UsageError } from '../base/problem';
import type { NamedType } from '../models/zero-shot/types';
import type { Types } from './types';

/** Throws for an unknown option. A misspelled option would otherwise do nothing, unnoticed. */
export function checkKeys(call: string, options: object, known: readonly string[]): void {
  for (const key in options) {
    if (!known.includes(key))
      throw new UsageError(`${call} has no option "${key}". It has ${known.join(', ')}.`);
  }
}

export const namedTypesOf = (types: Types): NamedType[] =>
  Array.isArray(types)
    ? types.map((label: string) => ({ label }))
    : Object.entries(types).map(([label, meaning]) => ({ label, meaning }));
