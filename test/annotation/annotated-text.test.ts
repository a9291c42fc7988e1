import { describe, expect, test } from 'vitest';
import { isMovedFrom } from '../../src/annotation/anchoring/locate';
import {
  joinWithPrevious,
  joinWords,
  splitSentence,
  splitWord,
} from '../../src/annotation/editing/cuts';
import { Window } from './support';

const TEXT = 'It was late. Ann took two aspirin with water. Then she slept.';
const annotated = () => new Window(TEXT).tag('Ann', 'NAME').tag('aspirin', 'DRUG');

describe('in an open document', () => {
  test('tags follow their words, and the store waits for the save', () => {
    const doc = annotated();
    const { entries } = doc;
    doc.edit(0, 0, 'Hello. ').replace('two', 'three big');
    expect(doc.shown).toBe('Ann/NAME@20 aspirin/DRUG@39');
    expect(doc.entries).toEqual(entries);
    expect(doc.save().entries.map(({ rows }) => rows.map(({ id, rev }) => id + rev))).toEqual([
      entries[0].rows.map(({ id, rev }) => id + rev),
    ]);
    expect(doc.reopen().shown).toBe(doc.shown);
  });

  test('a tag whose word is changed is kept apart, and comes back with the word', () => {
    const doc = annotated().replace('aspirin', 'apples').save();
    expect([doc.tags, doc.entries.length]).toEqual(['Ann/NAME', 2]);
    expect(doc.reopen(TEXT).tags).toBe('Ann/NAME aspirin/DRUG');
    doc.replace('apples', 'aspirin').save();
    expect([doc.tags, doc.entries.length]).toEqual(['Ann/NAME aspirin/DRUG', 1]);
  });

  test('a sentence that is cut and pasted takes its tags along', () => {
    const sentence = 'Ann took two aspirin with water.';
    const doc = annotated().replace(sentence, '').save();
    expect(doc.shown).toBe('');
    expect(doc.edit(0, 0, `${sentence}\n\n`).shown).toBe('Ann/NAME@0 aspirin/DRUG@13');
  });

  test('a sentence that is parted in two becomes two entries', () => {
    const doc = annotated().replace(' two', '. She took').save();
    expect(doc.entries.map(({ words }) => words[0].form)).toEqual(['Ann', 'She']);
  });

  test('taking the last tag back removes the entry', () => {
    expect(annotated().tag('Ann', undefined).tag('aspirin', undefined).entries).toEqual([]);
  });

  test('saving an unchanged document changes no entry', () => {
    const doc = annotated().reopen();
    const [entry] = doc.entries;
    expect(doc.save().entries[0]).toBe(entry);
  });
});

describe('in a document that was changed elsewhere', () => {
  test.each([
    ['wrapped anew', TEXT.replace('two ', 'two\r\n   ')],
    ['moved', 'Ann took two aspirin with water.\n\nSomething else.'],
    ['reworded', TEXT.replace('took two', 'swallowed')],
  ])('a sentence is found when %s', (_, text) => {
    expect(annotated().reopen(text).tags).toBe('Ann/NAME aspirin/DRUG');
  });

  test('a deleted sentence gives its tags to no sentence like it', () => {
    const text = 'It was late. Then she slept. Ann took three aspirin with water.';
    const doc = annotated().reopen(text).save();
    expect(doc.shown).toBe('');
    expect(doc.reopen(TEXT).tags).toBe('Ann/NAME aspirin/DRUG');
  });

  test('a heading is not found inside a longer sentence', () => {
    const doc = new Window('Intro\n\nTake aspirin\n\nEnd').tag('aspirin', 'DRUG');
    expect(doc.reopen('Do not. Take aspirin daily. Ever.').shown).toBe('');
  });

  test('of repeated sentences, the right one keeps the tag', () => {
    const doc = new Window('One. Stop now. Two. Stop now. Three.').tag(20, 'X');
    expect(doc.reopen().shown).toBe('Stop/X@20');
    expect(doc.reopen(`Stop now. ${doc.text}`).shown).toBe('Stop/X@30');
    expect(doc.reopen('One. Stop now. Two. Three.').shown).toBe('');
  });

  test('many sentences are found in one pass', () => {
    const lines = Array.from({ length: 40 }, (_, i) =>
      i % 4 ? `The sentence has w${i}.` : `W${i}.`,
    );
    const doc = new Window(lines.join('\n\n'));
    lines.forEach((line, i) => doc.tag(doc.text.indexOf(line), `T${i}`));
    const moved = doc.reopen(lines.toReversed().join('\n\n').replaceAll(' ', '\u00a0'));
    expect(moved.pins.map(({ tag }) => tag)).toEqual(lines.map((_, i) => `T${39 - i}`));
  });

  test('markup and escapes inside a sentence are part of its anchor', () => {
    const text = '> See **caf&eacute;** and [a](http://x/b) b, `x | y`\n> too.';
    const doc = new Window(text, { syntax: 'markdown' })
      .tag('caf', 'X')
      .tag(text.indexOf(' b,') + 1, 'Y');
    expect(doc.tags).toBe('café/X b/Y');
    expect(doc.reopen().shown).toBe(doc.shown);
  });

  test('a file is known under a new name by its sentences', () => {
    expect(isMovedFrom(annotated().entries, TEXT)).toBe(true);
    expect(isMovedFrom(annotated().entries, 'Ann took two aspirin with water.')).toBe(false);
  });
});

describe('cuts', () => {
  test('a split word survives edits and a restart, and can be joined again', () => {
    const doc = new Window('Take aspirinx now.').tag('aspirinx', 'B-D');
    doc.cut(splitWord(doc.at(5).sentence, 1, [12, 12]));
    doc.replace('now', 'later').save();
    expect(doc.reopen().tokens).toEqual(['Take|aspirin|x|later|.']);
    expect(doc.tags).toBe('aspirin/B-D x/I-D');
    doc.cut(joinWords(doc.at(5).sentence, { start: 1, end: 3 }));
    expect([doc.reopen().tags, doc.entries.length]).toEqual(['aspirinx/B-D', 1]);
  });

  test('words joined over a line break are one token', () => {
    const doc = new Window('In the\nend it rained.');
    doc.cut(joinWords(doc.at(3).sentence, { start: 1, end: 3 }));
    expect(doc.reopen('In the end it rained.').tokens).toEqual(['In|the end|it|rained|.']);
  });

  test('sentences are joined and split, also when only one half is asked for', () => {
    const doc = new Window('He left. She stayed. They met.').tag('stayed', 'B-V');
    doc.cut(joinWithPrevious(doc.at(9).sentence));
    expect(doc.reopen().tokens).toEqual(['He|left|.|She|stayed|.', 'They|met|.']);
    expect(doc.annotated.sentencesIn(0, 1)[0].tokens).toHaveLength(6);
    doc.cut(splitSentence(doc.at(0).sentence, 4));
    expect(doc.reopen().tokens).toEqual(['He|left|.|She', 'stayed|.', 'They|met|.']);
    expect(doc.reopen().tags).toBe('stayed/B-V');
  });
});
