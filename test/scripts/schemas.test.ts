import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SCHEMAS } from '../../scripts/schemas';

test('schemas/ is what `npx tsx scripts/schemas.ts` writes', () => {
  const stored = readdirSync('schemas').map((name) => [
    name,
    JSON.parse(readFileSync(`schemas/${name}`, 'utf8')),
  ]);
  expect(Object.fromEntries(stored)).toEqual(SCHEMAS);
});
