import type { BaseIssue } from 'valibot';

/** What is wrong with a value, as the end of a sentence that begins with its name. */
export function describeIssue({ type, expected, received }: BaseIssue<unknown>): string {
  if (expected === 'never') return 'is not known';
  if (received === 'undefined') return 'is missing';
  if (type === 'integer') return `must be a whole number, not ${received}`;
  if (type.endsWith('_length'))
    return `must have ${expected ?? 'another number of'} entries, not ${received}`;
  return `must be ${expected ?? 'something else'}, not ${received}`;
}
