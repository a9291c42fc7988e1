import * as v from 'valibot';

/** A schema for long lists of strings, which `v.array(v.string())` would be slow to check and copy. */
export const StringListSchema = v.custom<string[]>(
  (list) => Array.isArray(list) && list.every((item) => typeof item === 'string'),
);
