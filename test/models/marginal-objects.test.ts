import fc from 'fast-check';
import { expect, it } from 'vitest';
import { UNIVERSAL_TAGS } from '../../src/corpus/tag-shapes';
import { marginalsByTag } from '../../src/models/marginal-objects';

const universal = [...UNIVERSAL_TAGS].sort();

it.each([
  ['the Universal tags', universal],
  ['those in another order', universal.toReversed()],
  ['tags that objects already have', ['__proto__', 'constructor', '1']],
])('gives each of %s its own probability, to 2⁻²³ and to three digits', (_, tags) => {
  const probability = fc.integer({ min: 0, max: 30_000 }).map((step) => 2 ** (-step / 1000));
  const count = 2 * tags.length;
  fc.assert(
    fc.property(fc.array(probability, { minLength: count, maxLength: count }), (values) => {
      const rows = Float32Array.from(values);
      const byTag = new Map(Object.entries(marginalsByTag(tags)(rows, tags.length)));
      expect(byTag.size).toBe(tags.length);
      tags.forEach((tag, at) => {
        const p = rows[tags.length + at];
        expect(Math.abs(byTag.get(tag) - p)).toBeLessThanOrEqual(Math.min(2 ** -23, p / 500));
      });
    }),
  );
});
