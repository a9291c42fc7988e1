// Corrections of spans that nest and have links.
import { expect, test } from 'vitest';
import { joinWords, splitWord } from '../../src/annotation/editing/cuts';
import { setting } from '../../src/annotation/editing/relabel';
import { summaryOf } from '../../src/annotation/store/summary';
import { Window } from './support';

const TEXT = 'Ida joined the Bank of Oslo in May. It grew.';
const nested = () =>
  new Window(TEXT)
    .apply(setting('overlap', 'true'))
    .mark('Ida', 'PER')
    .mark('Bank of Oslo', 'ORG')
    .mark('Oslo', 'LOC')
    .link('PER', 'works', 'ORG')
    .link('ORG', 'in', 'LOC')
    .accept('Ida');
const linksOf = (window: Window) =>
  window.entries.flatMap(({ links }) => links.map(({ label }) => label)).sort();

test('IOB shows the outer span, and the inner one stays', () => {
  const window = nested().reopen();
  expect([window.tags.includes('Bank/B-ORG of/I-ORG Oslo/I-ORG'), window.spans]).toEqual([
    true,
    ['PER:Ida', 'ORG:Bank of Oslo', 'LOC:Oslo'],
  ]);
  expect(summaryOf(window.store)).toMatchObject({ finished: 1, disputed: [] });
});

test('a new label or new bounds change one span, which keeps its links', () => {
  const window = nested().mark('Oslo', 'CITY');
  window.mark('the Bank of Oslo', 'ORG', window.idOf('ORG'));
  expect([window.spans, linksOf(window)]).toEqual([
    ['PER:Ida', 'ORG:the Bank of Oslo', 'CITY:Oslo'],
    ['in', 'works'],
  ]);
  expect(summaryOf(window.store).disputed).toEqual([]);
});

test('a span that is rejected takes its links along, in one step of undo', () => {
  const window = nested().mark('Bank of Oslo', '');
  expect([window.spans, linksOf(window), window.orphans.length]).toEqual([
    ['PER:Ida', 'LOC:Oslo'],
    [],
    2,
  ]);
  expect(window.tags).toContain('Bank/O of/O Oslo/B-LOC');
  expect([window.undo().spans.length, linksOf(window)]).toEqual([3, ['in', 'works']]);
});

test('where spans may not overlap, one that takes the place of another keeps its links too', () => {
  const window = new Window(TEXT)
    .mark('Ida', 'PER')
    .mark('Oslo', 'LOC')
    .link('PER', 'in', 'LOC')
    .mark('Bank of Oslo', 'ORG');
  expect([window.spans, linksOf(window)]).toEqual([['PER:Ida', 'ORG:Bank of Oslo'], ['in']]);
});

test('spans move with their words, take in new ones, and keep their links', () => {
  const window = nested().edit(0, 0, 'A heading\n\n').replace('of', 'and Trust of');
  const spans = ['PER:Ida', 'ORG:Bank and Trust of Oslo', 'LOC:Oslo'];
  expect([window.spans, window.save().reopen().spans, linksOf(window)]).toEqual([
    spans,
    spans,
    ['in', 'works'],
  ]);
});

test('a span survives a sentence that is parted inside it, and joined again', () => {
  const window = nested().replace('Bank of', 'Bank. Of').save();
  expect(window.reopen().spans[1]).toBe('ORG:Bank…Oslo');
  expect(window.replace('Bank. Of', 'Bank of').save().reopen().spans[1]).toBe('ORG:Bank of Oslo');
});

test('a cut is one step of undo, and no dispute', () => {
  const window = nested();
  const { tokens, tags } = window;
  window
    .cut(splitWord(window.at('Ida').sentence, 5, [25, 25]))
    .cut(joinWords(window.at('Ida').sentence, { start: 0, end: 2 }));
  expect([window.reopen().tokens[0], window.spans[0], summaryOf(window.store).disputed]).toEqual([
    'Ida joined|the|Bank|of|Os|lo|in|May|.',
    'PER:Ida joined',
    [],
  ]);
  expect([window.undo().undo().tokens, window.reopen().tags]).toEqual([tokens, tags]);
});

test('confirming a tag again is no step, and the event names the files that have changed', () => {
  const window = nested();
  const [step, events] = [window.project.history.next('undo'), []];
  window.project.onDidChange(({ paths, isOfTagSet }) => events.push([...paths, isOfTagSet]));
  expect([window.mark('Ida', 'PER').accept('Ida').project.history.next('undo'), events]).toEqual([
    step,
    [],
  ]);
  const [untouched] = window.entries;
  window.beside('b.txt', 'Ola left.').mark('Ola', 'PER');
  window.mark('It', 'ORG');
  expect(events).toEqual([
    ['b.txt', false],
    ['a.txt', false],
  ]);
  expect(window.entries[0]).toBe(untouched);
});
