import { describe, expect, test } from 'vitest';
import { changesOf, joinTokens } from '../../src/annotation/corrections';
import { exportStore } from '../../src/annotation/export';
import { parseCorpus } from '../../src/corpus/read';
import { trainModel } from '../../src/learning/train';
import { french, iberian } from '../support/treebanks';
import { Doc, formatStore, LAYER } from './support';

const [fr, pt] = [french(), iberian()].map(
  (text) =>
    trainModel(parseCorpus(text, { file: 'a.conllu' }).sentences, {}, { cutsText: true }).cutter,
);
const TEXT = "Notes L'homme parle du jardin. Elle rêve au village.";
const tags = (doc: Doc) => doc.shown.replace(/@\d+/g, '');

function tagAll(doc: Doc, sentence: number, all: string) {
  const retagging = new Map(all.split(' ').map((tag, at) => [at, tag]));
  return doc.apply(changesOf(doc.sentences[sentence], LAYER, retagging));
}

const withRules = (doc: Doc, text = doc.text) =>
  Object.assign(doc, { cutter: undefined }).reopen(text);
const annotated = () =>
  tagAll(new Doc(TEXT, [], 'text', fr), 1, 'DET NOUN VERB ADP DET NOUN PUNCT');
const TAGS = "L'/DET homme/NOUN parle/VERB de/ADP le/DET jardin/NOUN ./PUNCT";

describe('the words of a multiword token', () => {
  test('are tagged one by one, and stored with their letters', () => {
    const doc = new Doc(TEXT, [], 'text', fr).tag(TEXT.indexOf('du') + 1, 'PRON');
    expect([doc.shown, doc.reopen().shown]).toEqual(['le/PRON@21', 'le/PRON@21']);
    const stored = formatStore({ layer: 'upos', labels: [], entries: doc.entries });
    expect(stored).toMatch(/\tde\t.*Source=d\|SpaceAfter=No\|Words=2.*\n.*\tle\t_\tPRON.*Source=u/);
  });

  test('may have no letter of their own', () => {
    const doc = tagAll(new Doc('Ana vai à praia.', [], 'text', pt), 0, 'N V ADP DET N P');
    const expected = 'Ana/N vai/V a/ADP a/DET praia/N ./P';
    expect(tags(doc.reopen())).toBe(expected);
    expect(tags(doc.reopen('Ana vai sempre à praia.'))).toBe(expected);
    expect(tags(doc.replace('Ana', 'Hoje Ana').save().reopen())).toBe(expected);
    expect(tags(withRules(doc))).toBe(expected);
  });

  test('can be joined into the token again', () => {
    const doc = annotated();
    doc.apply(
      joinTokens(doc.sentences[1], { start: 3, end: 5 }, { layerId: LAYER, isSpans: false }),
    );
    expect(doc.reopen().tokens[1]).toBe("L'|homme|parle|du|jardin|.");
  });
});

describe('a stored sentence keeps its words', () => {
  test('without the model that cut it, also when it is corrected or has moved', () => {
    const doc = withRules(annotated());
    expect([tags(doc), doc.tokens.at(-1)]).toEqual([TAGS, 'Elle|rêve|au|village|.']);
    expect(tags(doc.tag('homme', 'X').reopen())).toBe(TAGS.replace('homme/NOUN', 'homme/X'));
    expect(tags(withRules(annotated(), TEXT.replace('Notes', 'Oui.')).save())).toBe(TAGS);
  });

  test('where an edit has not touched them', () => {
    const doc = withRules(annotated()).replace(' parle ', ' parle souvent ').save();
    expect(tags(doc.reopen())).toBe(TAGS);
  });

  test('but not where letters are typed onto one', () => {
    const doc = annotated().edit(22, 22, 'r');
    expect(doc.tokens[1]).toBe("L'|homme|parle|dur|jardin|.");
  });

  test('under a model that came later', () => {
    const doc = new Doc(TEXT).tag('du', 'ADP');
    expect(new Doc(TEXT, doc.entries, 'text', fr).tokens.join(' ')).toBe(
      "Notes L'homme|parle|du|jardin|. Elle|rêve|à|le|village|.",
    );
  });

  test('and its bounds, in an export that knows no model', () => {
    const store = { layer: 'upos', labels: [], entries: annotated().entries };
    const files = [{ path: 'a.txt', text: TEXT, syntax: 'text' }];
    const exported = (format) =>
      exportStore(store, files, { format, withUnfinished: false }).files[0].content;
    expect(exported('conllu')).toMatch(
      /# text = L'homme parle du jardin.\n[^]*\n4-5\tdu\t.*\n4\tde\t_\tADP/,
    );
    expect(JSON.parse(exported('json')).tokens.slice(3, 5)).toEqual([
      { text: 'de', tag: 'ADP', start: 20, end: 22 },
      { text: 'le', tag: 'DET', start: 20, end: 22 },
    ]);
  });
});
