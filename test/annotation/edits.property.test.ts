import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Window } from './support';

// Few words, so that words and whole sentences repeat all the time.
const word = fc.constantFrom('dog', 'saw', 'the', 'Ann', "can't", 'naïve', '5mg', '猫');
const sentence = fc.array(word, { minLength: 1, maxLength: 4 }).map((w) => `We ${w.join(' ')}.`);
const gap = fc.constantFrom(' ', ' ', '\n', '\n\n', '\r\n\r\n');
const prose = fc
  .array(fc.tuple(sentence, gap), { minLength: 1, maxLength: 7 })
  .map((parts) => parts.flat().join(''));
const inserted = fc.oneof(fc.constantFrom('', '', ' ', 'x', '. ', '\n', '\n\n'), word, sentence);
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('tag'), at: fc.nat() }) },
  {
    weight: 5,
    arbitrary: fc.record({ kind: fc.constant('edit'), at: fc.nat(), cut: fc.nat(25), inserted }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constantFrom('save', 'restart') }) },
);
const runs = { numRuns: Number(process.env.MARGINALIA_RUNS ?? 400) };

const storedTags = (doc: Window) =>
  doc.entries.flatMap(({ words, rows }) =>
    rows.map(({ at, label }) => `${words[at[0].start].form}/${label}`),
  );
const tokensOf = (doc: Window) =>
  doc.sentences.flatMap(({ offset, tokens }) =>
    tokens.map(({ text, start, end }) => ({ text, start: offset + start, end: offset + end })),
  );

// The truth is kept apart from the code: each character has an identity, and each tag is unique.
test('random edits never lose an annotation or move it to another word', () => {
  fc.assert(
    fc.property(prose, fc.array(step, { maxLength: 25, size: 'max' }), (text, steps) => {
      let doc = new Window(text);
      let clock = 0;
      const fresh = (length: number) => Array.from({ length }, () => clock++);
      const characters = fresh(text.length);
      const given = new Map<string, { text: string; identity: string }>();
      const identityOf = ({ start, end }) => characters.slice(start, end).join();
      const unbroken = new Set<string>();

      for (const { kind, at, cut, inserted } of steps) {
        if (kind === 'edit') {
          const start = at % (doc.text.length + 1);
          const end = Math.min(doc.text.length, start + (cut % 3 === 0 ? cut : cut % 2));
          if (start === end && inserted === '') continue;
          doc.edit(start, end, inserted);
          characters.splice(start, end - start, ...fresh(inserted.length));
        } else if (kind === 'tag') {
          const tokens = tokensOf(doc);
          const token = tokens[at % tokens.length];
          if (!token || doc.pins.some(({ start }) => start === token.start)) continue;
          const tag = `T${clock++}`;
          doc.tag(token.start, tag);
          given.set(tag, { text: token.text, identity: identityOf(token) });
          unbroken.add(tag);
        } else {
          doc.save();
          if (kind === 'restart') doc = doc.reopen();
        }

        const [pins, stored] = [doc.pins, storedTags(doc)];
        const standing = new Set(tokensOf(doc).map(identityOf));
        for (const [tag, { text: spelling, identity }] of given) {
          expect(stored).toContain(`${spelling}/${tag}`);
          const shown = pins.filter((pin) => pin.tag === tag);
          if (!standing.has(identity)) unbroken.delete(tag);
          // While its word stands it is on that word alone. After that it may come back with its text.
          if (unbroken.has(tag)) expect(shown.map(identityOf)).toEqual([identity]);
          else expect(shown.filter((pin) => pin.text !== spelling)).toEqual([]);
        }
      }
    }),
    runs,
  );
});

test('after any unsaved edits, the old text brings every annotation back', () => {
  const edit = fc.record({ at: fc.nat(), cut: fc.nat(30), inserted });
  fc.assert(
    fc.property(prose, fc.array(fc.nat()), fc.array(edit), (text, tagged, edits) => {
      const doc = new Window(text);
      const tokens = tokensOf(doc);
      tagged.forEach((at, i) => doc.tag(tokens[at % tokens.length].start, `T${i}`));
      const { shown } = doc;
      for (const { at, cut, inserted } of edits) {
        const start = at % (doc.text.length + 1);
        doc.edit(start, Math.min(doc.text.length, start + cut), inserted);
        expect(doc.pins.length).toBeLessThanOrEqual(tagged.length);
      }
      // After a crash, and after a revert.
      expect(doc.reopen(text).shown).toBe(shown);
      expect(doc.edit(0, doc.text.length, text).shown).toBe(shown);
    }),
    runs,
  );
});
