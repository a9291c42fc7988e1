import { expect, test } from 'vitest';
import {
  describing,
  linking,
  relationLabelsFor,
  reversing,
  usedOf,
} from '../../src/annotation/editing/links';
import { otherLabelsOf, relabelling, setting } from '../../src/annotation/editing/relabel';
import { annotatedInStore, compare } from '../../src/annotation/agreement/agreement';
import { labelsOf } from '../../src/annotation/store/summary';
import { HeadModels, markedSentencesOf } from '../../src/suggest/links';
import { describeRow } from '../../src/views/links';
import { marksOf } from '../../src/views/marks';
import { describeTagSet } from '../../src/views/tag-set';
import { STORE, Window } from './support';

function bank() {
  const window = new Window('Ida joined the Bank of Oslo. Tom met Eva.').apply(
    setting('overlap', 'true'),
  );
  window.mark('Ida', 'PER').mark('Bank of Oslo', 'ORG').mark('Oslo', 'LOC');
  return window.apply(linking('r', 'In', window.idOf('ORG'), window.idOf('LOC')));
}
const said = ({ store }, id) => store.dependentsOf(id).map((row) => describeRow(store, row));

test('an inner span is drawn, and a label shows what is said of its span', () => {
  const window = bank();
  window.apply(
    describing(window.store, window.idOf('LOC'), { id: 'a', kind: 'attribute', label: 'sure' }),
  );
  const [sentence] = window.sentences;
  const tags = sentence.pins.get(STORE);
  const tagSet = describeTagSet({
    tags: ['O', 'B-PER', 'B-ORG', 'B-LOC'],
    scheme: 'iob2',
    unit: 'token',
  });
  const layer = { tagSet, tagging: { tags, pins: tags }, noted: sentence.noted.get(STORE) };
  const marks = marksOf(sentence, [layer], { only: new Set(), doubtBelow: 0 }).filter(
    ({ label }) => label,
  );
  expect(
    marks.map(({ start, end, label }) => `${window.text.slice(start, end)}: ${label}`),
  ).toEqual(['Ida: PER✓', 'Oslo: [LOC✓ sure]', 'Bank of Oslo: ORG✓ →In']);
});

test('a link is reversed and that is undone, and labels that fit the types come first', () => {
  const window = bank();
  window.apply(linking('s', 'WorksFor', window.idOf('PER'), window.idOf('ORG')));
  expect(relationLabelsFor(window.store, 'PER', 'ORG')).toEqual({
    fitting: ['WorksFor'],
    others: ['In'],
  });
  window.apply(reversing(window.store.versionsOf('r')[0]));
  expect(said(window.reopen(), window.idOf('LOC'))).toEqual(['In: Oslo → Bank of Oslo']);
  expect(said(window.undo(), window.idOf('LOC'))).toEqual(['In: Bank of Oslo → Oslo']);
});

test('an attribute has one value, and notes add up', () => {
  const window = bank();
  const id = window.idOf('PER');
  for (const [at, value] of ['low', 'high'].entries())
    for (const kind of ['attribute', 'note'])
      window.apply(describing(window.store, id, { id: kind + at, kind, label: 'sure', value }));
  expect(said(window, id).sort()).toEqual(['Note: high', 'Note: low', 'sure=high']);
  expect(usedOf(window.store, 'attribute')).toEqual(['sure=high']);
});

test('relations are learned once a sentence with one is accepted, and again only after a change', async () => {
  const window = bank().mark('Tom', 'PER').mark('Eva', 'PER').accept('Tom');
  let count = 0;
  const models = new HeadModels(
    () => window.store,
    async () => ++count,
  );
  expect(await models.current(STORE)).toBeUndefined();
  window.accept('Ida');
  expect(markedSentencesOf(window.store).map(({ marks }) => marks.areLinksOpen)).toEqual([
    false,
    true,
  ]);
  expect([await models.current(STORE), await models.current(STORE)]).toEqual([1, 1]);
  window.apply(reversing(window.store.versionsOf('r')[0]));
  expect([models.latest(STORE), await models.current(STORE)]).toEqual([1, 2]);
});

test('a relation’s label is renamed and deleted by itself, and an event’s with its trigger’s', () => {
  const window = bank();
  const ends = [{ role: 'trigger', id: window.idOf('PER') }];
  window.apply({ put: [{ id: 'e', kind: 'link', label: 'PER', ends }] });
  window
    .apply(relabelling(window.store, 'In', 'At'))
    .apply(relabelling(window.store, 'PER', 'WHO'));
  expect([labelsOf(window.store), [...otherLabelsOf(window.store)]]).toEqual([
    ['LOC', 'ORG', 'WHO'],
    [['At', 1]],
  ]);
  expect(window.store.versionsOf('e')[0].label).toBe('WHO');
  expect(otherLabelsOf(window.apply(relabelling(window.store, 'At', undefined)).store).size).toBe(
    0,
  );
});

test('two annotators who differ only in an inner span and a link do not agree on those', () => {
  const [one, other] = [bank().accept('Ida'), bank().accept('Ida').mark('Oslo', 'CITY')];
  const { f1, nestedSpans, relations } = compare(
    annotatedInStore(one.store),
    annotatedInStore(other.store),
    [],
  );
  expect([f1, relations]).toEqual([1, [{ label: 'In', f1: 0, counts: [1, 1] }]]);
  expect(nestedSpans.map((each) => `${each.label} ${each.f1}`)).toEqual([
    'CITY 0',
    'LOC 0',
    'ORG 1',
    'PER 1',
  ]);
});
