import { describe, expect, test } from 'vitest';
import { joinWords } from '../../src/annotation/editing/cuts';
import { exportStore } from '../../src/annotation/exchange/export';
import { parseCorpus } from '../../src/corpus/read';
import { trainModel } from '../../src/learning/train';
import { french, iberian } from '../support/treebanks';
import { Window } from './support';

const [fr, pt] = [french(), iberian()].map(
  (text) =>
    trainModel(parseCorpus(text, { file: 'a.conllu' }).sentences, {}, { cutsText: true }).cutter,
);
const TEXT = "Notes L'homme parle du jardin. Elle rêve au village.";

const tagAll = (doc: Window, sentence: number, all: string) =>
  doc.correct(doc.sentences[sentence], new Map(all.split(' ').entries()));

const withRules = (doc: Window, text = doc.text) =>
  Object.assign(doc, { cutter: undefined }).reopen(text);
const annotated = () =>
  tagAll(new Window(TEXT, { cutter: fr }), 1, 'DET NOUN VERB ADP DET NOUN PUNCT');
const TAGS = "L'/DET homme/NOUN parle/VERB de/ADP le/DET jardin/NOUN ./PUNCT";

describe('the words of a multiword token', () => {
  test('are tagged one by one, and stored with their letters', () => {
    const doc = new Window(TEXT, { cutter: fr }).tag(TEXT.indexOf('du') + 1, 'PRON');
    expect([doc.shown, doc.reopen().shown]).toEqual(['le/PRON@21', 'le/PRON@21']);
    expect(doc.stored).toContain(
      '{"text":"de","source":"d","multiword":2},{"text":"le ","source":"u"}',
    );
  });

  test('may have no letter of their own', () => {
    const doc = tagAll(new Window('Ana vai à praia.', { cutter: pt }), 0, 'N V ADP DET N P');
    const expected = 'Ana/N vai/V a/ADP a/DET praia/N ./P';
    expect(doc.reopen().tags).toBe(expected);
    expect(doc.reopen('Ana vai sempre à praia.').tags).toBe(expected);
    expect(doc.replace('Ana', 'Hoje Ana').save().reopen().tags).toBe(expected);
    expect(withRules(doc).tags).toBe(expected);
  });

  test('can be joined into the token again', () => {
    const doc = annotated();
    doc.cut(joinWords(doc.sentences[1], { start: 3, end: 5 }));
    expect(doc.reopen().tokens[1]).toBe("L'|homme|parle|du|jardin|.");
  });
});

describe('a stored sentence keeps its words', () => {
  test('without the model that cut it, also when it is corrected or has moved', () => {
    const doc = withRules(annotated());
    expect([doc.tags, doc.tokens.at(-1)]).toEqual([TAGS, 'Elle|rêve|au|village|.']);
    expect(doc.tag('homme', 'X').reopen().tags).toBe(TAGS.replace('homme/NOUN', 'homme/X'));
    expect(withRules(annotated(), TEXT.replace('Notes', 'Oui.')).save().tags).toBe(TAGS);
  });

  test('where an edit has not touched them', () => {
    const doc = withRules(annotated()).replace(' parle ', ' parle souvent ').save();
    expect(doc.reopen().tags).toBe(TAGS);
  });

  test('but not where letters are typed onto one', () => {
    const doc = annotated().edit(22, 22, 'r');
    expect(doc.tokens[1]).toBe("L'|homme|parle|dur|jardin|.");
  });

  test('under a model that came later', () => {
    const doc = new Window(TEXT).tag('du', 'ADP');
    expect(new Window(TEXT, { store: doc.stored, cutter: fr }).tokens.join(' ')).toBe(
      "Notes L'homme|parle|du|jardin|. Elle|rêve|à|le|village|.",
    );
  });

  test('and its bounds, in an export that knows no model', () => {
    const { store } = annotated();
    const files = [{ path: 'a.txt', text: TEXT, syntax: 'text' }];
    const exported = (format) =>
      exportStore(store, files, { format, withUnfinished: false }).files[0].content;
    expect(exported('conllu')).toMatch(
      /# text = L'homme parle du jardin.\n[^]*\n4-5\tdu\t.*\n4\tde\t_\t_\tADP/,
    );
    expect(JSON.parse(exported('json')).tokens.slice(3, 5)).toEqual([
      { text: 'de', tag: 'ADP', start: 20, end: 22 },
      { text: 'le', tag: 'DET', start: 20, end: 22 },
    ]);
  });
});
