import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { mergeEntries, mergeStores } from '../../src/annotation/merge';
import { labelsOf } from '../../src/annotation/store';
import { parseStore } from '../../src/annotation/store-parser';
import { parseCorpus } from '../../src/corpus/read';
import { Doc, formatStore } from './support';

// Files of format 1 are in users' repositories: never change this one.
const FIXTURE = readFileSync(new URL('fixtures/format-1.conllu', import.meta.url), 'utf8');
const parse = (text: string) => parseStore(text, 'drugs.conllu');

describe('format 1', () => {
  test('is read, placed in its document, and written back byte for byte', () => {
    const store = parse(FIXTURE);
    expect([store.layer, store.labels]).toEqual(['ner', ['DRUG', 'DOSE']]);
    const text = '# Notes\n\nTake **aspirin** 5mg. Use `x` or caf&eacute;.\n\nRest.\n\nRest.\n';
    const doc = new Doc(text, store.entries, 'markdown');
    expect(doc.shown).toBe('aspirin/B-DRUG@16 5/B-DOSE@26 mg/I-DOSE@27 Rest/O@63 ./O@67');
    expect(doc.tokens[1]).toBe('Take|aspirin|5|mg|.|Use|x|or|café|.');
    expect(formatStore(store)).toBe(FIXTURE);
  });

  test('is a corpus, with unconfirmed tags blank', () => {
    const { sentences, problems } = parseCorpus(FIXTURE, { file: 'drugs.conllu' });
    expect(problems).toEqual([]);
    const tags = sentences[0].tokens.slice(0, 4).map(({ tag }) => tag);
    expect(tags).toEqual([undefined, 'B-DRUG', 'B-DOSE', 'I-DOSE']);
  });

  test('reads alike with a byte-order mark and CRLF', () => {
    expect(parse(`\ufeff${FIXTURE.replaceAll('\n', '\r\n')}`)).toEqual(parse(FIXTURE));
  });

  test('counts a label that was typed into the file', () => {
    expect(labelsOf(parse(FIXTURE.replace('B-DRUG', 'B-HERB')))).toEqual(['DRUG', 'DOSE', 'HERB']);
  });

  test('gives a repeated id a new one', () => {
    const { entries } = parse(FIXTURE + FIXTURE);
    expect(new Set(entries.map(({ id }) => id)).size).toBe(4);
  });

  test.each([
    ['# before = Notes', '<<<<<<< HEAD', /:6:1: there is a merge conflict/],
    ['format = 1', 'format = 2', /:1:1: format 2 needs a newer Marginalia/],
    ['layer = ner', 'layer = x', /:2:1: expected/],
    ['2\taspirin\t_', '2\taspirin', /:11:1: expected 10 columns/],
    ['2\taspirin', '3\taspirin', /:11:1: expected word 2/],
    ['B-DRUG', 'DRUG', /:11:1: "DRUG" is not O/],
    ['# document = notes/a.md', '# x', /:10:1: the sentence has no/],
  ])('refuses %j changed to %j', (from, to, message) => {
    expect(() => parse(FIXTURE.replace(from, to))).toThrow(message);
  });
});

describe('merging', () => {
  const TEXT = 'Ann saw Bob. Cats sleep. Dogs bark.';
  const start = () => new Doc(TEXT).tag('Ann', 'A');
  const shown = (entries, text = TEXT) => new Doc(text, entries).shown.replace(/@\d+/g, '');
  const merged = (ours: Doc, theirs: Doc) =>
    mergeEntries(start().entries, ours.entries, theirs.entries);

  test('keeps what two windows did to one sentence, new or not, and to different ones', () => {
    const ours = start().tag('saw', 'V').tag('Cats', 'N');
    const theirs = start().tag('Bob', 'B').tag('sleep', 'S').tag('Dogs', 'D');
    const entries = merged(ours, theirs);
    expect(shown(entries)).toBe('Ann/A saw/V Bob/B Cats/N sleep/S Dogs/D');
    expect(entries).toHaveLength(3);
  });

  test('follows a removal, but keeps what was added meanwhile', () => {
    expect(merged(start(), new Doc(TEXT))).toEqual([]);
    expect(shown(merged(start().tag('Bob', 'B'), new Doc(TEXT)))).toBe('Bob/B');
  });

  test('keeps a new tag on a word that the other window has replaced', () => {
    const theirs = start().replace('Bob', 'Eve').save();
    const entries = merged(start().tag('saw', 'V').tag('Bob', 'B'), theirs);
    expect(shown(entries, theirs.text)).toBe('Ann/A saw/V');
    expect(shown(entries)).toBe('Ann/A saw/V Bob/B');
  });

  test('unites labels', () => {
    const store = (...labels) => ({ layer: 'ner', labels, entries: [] });
    expect(mergeStores(store('A', 'X'), store('A', 'X', 'B'), store('A', 'C')).labels).toEqual([
      'A',
      'C',
      'B',
    ]);
  });
});
