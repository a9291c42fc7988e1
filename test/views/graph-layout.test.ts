import fc from 'fast-check';
import { expect, test } from 'vitest';
import { overlap } from '../../src/base/range';
import { layOut } from '../../src/views/inspector/graph-layout';

const measure = (text, size) => (text.length * size) / 2;
const words = Array.from({ length: 30 }, (_, at) => ({
  text: 'word',
  start: 5 * at,
  end: 5 * at + 4,
}));

test('no two boxes or arcs lie on each other, and every link reaches both its spans', () => {
  const span = fc.tuple(fc.nat(29), fc.nat(4));
  fc.assert(
    fc.property(
      fc.array(span, { minLength: 1 }),
      fc.array(fc.tuple(fc.nat(), fc.nat())),
      (given, pairs) => {
        const spans = given.map(([first, more], at) => ({
          id: `${at}`,
          label: 'A long label',
          p: 1,
          start: words[first].start,
          end: words[Math.min(29, first + more)].end,
        }));
        const links = pairs.map(([from, to]) => ({
          from: `${from % spans.length}`,
          to: `${to % spans.length}`,
          label: 'Acts-on',
        }));
        const { boxes, arcs, height } = layOut(
          { sentences: [words.slice(0, 18), words.slice(18)], spans, links },
          300,
          measure,
        );
        const all = [...boxes, ...arcs];
        const clashes = all.filter((a) =>
          all.some((b) => a !== b && overlap(a, b) && Math.abs(a.y - b.y) < 12),
        );
        expect(clashes).toEqual([]);
        expect(
          all.filter(({ start, end, y }) => start < 0 || end > 300 || y < 0 || y > height),
        ).toEqual([]);
        const ends = (side) => arcs.flatMap((arc) => arc[side].box?.span.id ?? []);
        expect([ends('from'), ends('to')]).toEqual([
          links.map(({ from }) => from),
          links.map(({ to }) => to),
        ]);
      },
    ),
  );
});
