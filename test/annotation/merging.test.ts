// Stores as git itself merges them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { agreementOf, pairsWithin } from '../../src/annotation/agreement';
import { splitToken } from '../../src/annotation/corrections';
import { settled, settlementOf } from '../../src/annotation/settle';
import { labelCountsOf } from '../../src/annotation/store';
import { parseStore } from '../../src/annotation/store-parser';
import { summaryOf } from '../../src/annotation/summary';
import { Doc, LAYER, formatStore, mergedByGit } from './support';

const textOf = ({ entries }) => formatStore({ layer: 'ner', labels: [], entries });
const merged = (...versions) => parseStore(mergedByGit(...versions), 'tags.conllu');

const SENTENCES = [
  'nurse gave him',
  'doctor sold her',
  'nurse gave her',
  'nurse gave him',
  'aide gave him',
];
const TEXT = `${SENTENCES.map((middle) => `The ${middle} aspirin twice a day at home.`).join(' ')} Yes. Yes.`;
const WORDS = [...TEXT.matchAll(/\w+|\./g)].map(({ index }) => index);
const steps = (label) =>
  fc.array(fc.tuple(fc.constantFrom(...WORDS), fc.constantFrom('O', label)), {
    maxLength: 25,
    size: 'max',
  });
const after = (doc: Doc, tags) => tags.reduce((each, [at, tag]) => each.tag(at, tag), doc.reopen());

/** For each word, the tags of all its sentence's versions. */
function tagsIn(entries) {
  const tags = new Map<number, Set<string>>();
  for (const entry of entries)
    for (const { start, tag } of new Doc(TEXT, [entry]).pins)
      tags.set(start, (tags.get(start) ?? new Set()).add(tag));
  return tags;
}

test('a merge keeps every tag that either side has given, at its word, and makes up none', () => {
  fc.assert(
    fc.property(
      steps('B-OLD'),
      steps('B-A'),
      steps('B-B'),
      fc.constantFrom([], ['--diff3']),
      (old, a, b, style) => {
        const base = after(new Doc(TEXT), old);
        const sides = [after(base, a), after(base, b)];
        const found = tagsIn(
          merged(textOf(sides[0]), textOf(base), textOf(sides[1]), ...style).entries,
        );
        const [was, ...now] = [base, ...sides].map(({ entries }) => tagsIn(entries));
        for (const at of WORDS) {
          const given = now.flatMap((side) => [...(side.get(at) ?? [])]);
          const changed = given.filter((tag) => !was.get(at)?.has(tag));
          expect([...(found.get(at) ?? [])]).toEqual(
            expect.arrayContaining(changed.length > 0 ? changed : given),
          );
          expect(given).toEqual(expect.arrayContaining([...(found.get(at) ?? [])]));
        }
      },
    ),
    { numRuns: 100 },
  );
});

test('one side may cut a word that the other tags', () => {
  const base = new Doc(TEXT).tag('nurse', 'O');
  const cut = base.reopen();
  const { sentence, index } = cut.at(TEXT.indexOf('gave'));
  const at = TEXT.indexOf('ve him');
  cut.apply(splitToken(sentence, index, [at, at], { layerId: LAYER, isSpans: true }));
  const { entries } = merged(
    textOf(cut),
    textOf(base),
    textOf(base.reopen().tag('aspirin', 'B-DRUG')),
  );
  const doc = new Doc(TEXT, entries);
  expect(doc.shown).toBe('nurse/O@4 aspirin/B-DRUG@19');
  expect(doc.tokens[0]).toContain('ga|ve');
});

test('rows without marks that git has left to the second of two sentences go back to the first', () => {
  const text = 'The nurse gave him aspirin today. The doctor sold her aspirin today.';
  const unmarked = (doc) =>
    textOf(doc)
      .replace(/\|Of=\w+/g, '')
      .replace(/Of=\w+/g, '_');
  const [ours, theirs] = [19, 54].map((at) => unmarked(new Doc(text).tag(at, 'B-DRUG')));
  const { entries } = merged(ours, ours.slice(0, ours.indexOf('# sent_id')), theirs);
  expect(new Doc(text, entries).shown).toBe('aspirin/B-DRUG@19 aspirin/B-DRUG@54');
  expect(() => parseStore(ours.replace(/^5\t[^]*/m, ''), 'a.conllu')).toThrow(
    /a.conllu:\d+:1: these rows do not spell/,
  );
});

test('two versions of a sentence are one disagreement, until it is settled', () => {
  const text = 'We gave folic acid today.';
  const base = new Doc(text).tag('We', 'O');
  const ours = base.reopen().tag('folic', 'B-DRUG').tag('acid', 'I-DRUG');
  const theirs = base.reopen().tag('folic', 'O').tag('acid', 'B-DRUG');
  const store = merged(textOf(ours), textOf(base), textOf(theirs));
  expect(summaryOf(store.entries).disputes).toHaveLength(1);
  expect(labelCountsOf(store).get('DRUG')).toBe(0);

  const doc = new Doc(text, store.entries).tag('today', 'O');
  expect(doc.shown).toBe('We/O@0 today/O@19');
  const { disagreements } = agreementOf(pairsWithin(doc.entries));
  expect(disagreements).toMatchObject([{ start: 2, end: 4 }]);
  const entries = settled(doc.entries, settlementOf(disagreements[0], 0));
  expect(entries).toHaveLength(1);
  expect(new Doc(text, entries).shown).toBe('We/O@0 folic/B-DRUG@8 acid/I-DRUG@14 today/O@19');
  expect(doc.tag('folic', 'O').tag('acid', 'O').entries).toHaveLength(1);
});

test('the unique words of both sides stay unique', () => {
  const base = new Doc('The nurse gave him aspirin twice a day.').tag('gave', 'B-A');
  const [ours, theirs] = ['nurse', 'day'].map((word) => textOf(base.reopen().tag(word, 'B-A')));
  const { entries } = merged(ours, textOf(base), theirs);
  expect(entries.map(({ unique }) => unique)).toEqual([[1, 2, 7]]);
});
