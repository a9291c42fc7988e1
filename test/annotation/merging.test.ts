// Stores as git itself merges them.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  annotatedInCorpus,
  annotatedInStore,
  compare,
} from '../../src/annotation/agreement/agreement';
import { settlementOf, settling } from '../../src/annotation/agreement/settle';
import { splitWord } from '../../src/annotation/editing/cuts';
import { declaring, setting } from '../../src/annotation/editing/relabel';
import { corpusOf } from '../../src/annotation/store/corpus';
import { danglingOf, labelCountsOf, labelsOf, summaryOf } from '../../src/annotation/store/summary';
import { parseCorpus } from '../../src/corpus/read';
import { disputesOf } from '../../src/views/disputes';
import { Disk, mergedByGit, STORE, Window } from './support';

const TEXT = 'It was late. We gave folic acid to Ann today. Then we slept.';
type Work = (window: Window) => Window;

/** Ann and Bob each work on a branch of `base`. Only Ann may change the text. */
async function merged(base: Window, ann: Work, bob: Work, ...options: string[]) {
  const branch = async (author, work: Work) =>
    work(await Window.start(new Disk(base.text, { [STORE]: base.stored }), { author })).save();
  const [ours, theirs] = [await branch('Ann', ann), await branch('Bob', bob)];
  const both = [
    [ours, theirs],
    [theirs, ours],
  ].map(([a, b]) =>
    base.reopen(ours.text, mergedByGit(a.stored, base.stored, b.stored, ...options)),
  );
  expect(both[0].shown).toBe(both[1].shown);
  return both[0];
}
const disputes = (window: Window) => disputesOf(window.store, window.project.newId).items;
const readings = (window: Window) =>
  disputes(window).map(({ view }) =>
    view.readings.map(({ name, summary }) => `${name}: ${summary}`).sort(),
  );
const choose = (window: Window, name: string) => {
  const [{ view, choices }] = disputes(window);
  return window.apply(choices[view.readings.findIndex((reading) => reading.name === name)]);
};
const words = () => new Window(TEXT).tagAll('We', 'PRON VERB ADJ NOUN ADP PROPN NOUN PUNCT');
const spans = () => new Window(TEXT).mark('folic acid', 'DRUG').mark('Ann', 'PER').accept('We');
const linked = () => spans().link('DRUG', 'for', 'PER');

test('each word gets the tag of the side that changed it, and only two different changes are a dispute', async () => {
  const text = `${['nurse gave him', 'doctor sold her', 'nurse gave him'].map((middle) => `The ${middle} aspirin.`).join(' ')} Yes. Yes.`;
  const places = [...text.matchAll(/\w+|\./g)].map(({ index }) => index);
  const steps = fc
    .array(fc.tuple(fc.constantFrom(...places), fc.constantFrom('A', 'B', 'C', undefined)), {
      maxLength: 20,
      size: 'max',
    })
    // A tag that is cleared and given again is a new one.
    .map((all) =>
      all.filter(
        ([at], index) => !all.slice(0, index).some(([other, tag]) => other === at && !tag),
      ),
    );
  const after = (tags) => (window: Window) =>
    tags.reduce((each, [at, tag]) => each.tag(at, tag), window);
  await fc.assert(
    fc.asyncProperty(
      steps,
      steps,
      steps,
      fc.constantFrom([], ['--diff3']),
      async (old, a, b, style) => {
        const base = after(old)(new Window(text).apply({}, 'xpos'));
        const window = await merged(base, after(a), after(b), ...style);
        let clashes = 0;
        for (const at of places) {
          const [was, ...now] = [[], a, b].map((own) => new Map([...old, ...own]).get(at));
          const changes = [...new Set(now)].filter((tag) => tag !== was);
          clashes += Number(changes.length > 1);
          const wanted = changes.length > 1 ? undefined : changes.length > 0 ? changes[0] : was;
          expect(window.pins.find(({ start }) => start === at)?.tag).toBe(wanted);
        }
        expect(disputes(window)).toHaveLength(clashes);
      },
    ),
    { numRuns: 100 },
  );
});

describe('no dispute comes of', () => {
  test.each<[string, () => Window, Work, Work, string]>([
    [
      'a cleared tag beside a corrected one',
      words,
      (w) => w.tag('folic', undefined),
      (w) => w.tag('acid', 'X'),
      'gave/VERB acid/X to/',
    ],
    [
      'corrections of adjacent words',
      words,
      (w) => w.tag('folic', 'Y'),
      (w) => w.tag('acid', 'X'),
      'folic/Y acid/X',
    ],
    [
      'a change that was undone',
      words,
      (w) => w.tag('acid', 'Y').undo(),
      (w) => w.tag('acid', 'X'),
      'acid/X',
    ],
    [
      'one tag, reached in two ways',
      words,
      (w) => w.tag('acid', undefined).tag('acid', 'X'),
      (w) => w.tag('acid', 'X'),
      'acid/X',
    ],
    [
      'two new spans in an accepted sentence',
      spans,
      (w) => w.mark('We', 'PER'),
      (w) => w.mark('gave', 'ACT'),
      'We/B-PER gave/B-ACT',
    ],
    [
      'a rewording and a new span',
      spans,
      (w) => w.replace('We', 'The nurse'),
      (w) => w.mark('today', 'DAY'),
      'Ann/B-PER today/B-DAY',
    ],
    [
      'a rewording and a new label',
      spans,
      (w) => w.replace('We', 'The nurse'),
      (w) => w.mark('Ann', 'CAT'),
      'Ann/B-CAT',
    ],
    [
      'the same work on both sides',
      spans,
      (w) => w.mark('late', 'DAY').accept('It'),
      (w) => w.mark('late', 'DAY').accept('It'),
      'was/O late/B-DAY ./O',
    ],
    [
      'two words that are unconfirmed',
      spans,
      (w) => w.tag('We', undefined),
      (w) => w.tag('today', undefined),
      'Ann/B-PER ./O',
    ],
    [
      'a cut and a span',
      spans,
      (w) => w.cut(splitWord(w.at('We').sentence, 6, [41, 41])),
      (w) => w.mark('gave', 'ACT'),
      'gave/B-ACT folic/B-DRUG acid/I-DRUG to/O Ann/B-PER to/O day/O',
    ],
  ])('%s', async (_, base, ann, bob, expected) => {
    const window = await merged(base(), ann, bob);
    expect(window.tags).toContain(expected);
    expect(disputes(window)).toEqual([]);
  });

  test('a span inside another, where spans may nest', async () => {
    const window = await merged(
      spans().apply(setting('overlap', 'true')),
      (w) => w.mark('acid', 'PART'),
      (w) => w.mark('gave folic acid', 'ACT'),
    );
    expect([window.spans, disputes(window)]).toEqual([
      ['ACT:gave folic acid', 'DRUG:folic acid', 'PART:acid', 'PER:Ann'],
      [],
    ]);
  });
});

test('a sentence that one side has cleared stays cleared when the other works beside it', async () => {
  const clear: Work = (w) =>
    w.correct(
      w.at('We').sentence,
      new Map(w.at('We').sentence.tokens.map((_, i) => [i, undefined])),
    );
  const window = await merged(spans().accept('It').accept('Then'), clear, (w) =>
    w.mark('late', 'DAY').mark('we', 'PER'),
  );
  expect([window.tags.includes('gave'), summaryOf(window.store).finished]).toEqual([false, 2]);
});

test('a rename on one side takes along what the other adds, and labels are united', async () => {
  const adding = (label) => (w) => w.apply({ put: declaring(w.store, [label]) });
  const { store } = await merged(
    spans(),
    (w) => adding('A')(w).rename('b.txt'),
    (w) => adding('B')(w).mark('late', 'B'),
  );
  expect([
    [...store.documents.keys()],
    store.documents.get('b.txt').length,
    labelsOf(store).sort(),
  ]).toEqual([['b.txt'], 2, ['A', 'B', 'DRUG', 'PER']]);
});

describe('a true clash', () => {
  test.each<[string, () => Window, Work, Work, string[]]>([
    [
      'two labels',
      spans,
      (w) => w.mark('Ann', 'CAT'),
      (w) => w.mark('Ann', 'DOG'),
      ['Ann: [CAT Ann]', 'Bob: [DOG Ann]'],
    ],
    [
      'a removal and a new label',
      spans,
      (w) => w.mark('Ann', ''),
      (w) => w.mark('Ann', 'DOG'),
      ['Ann: Ann', 'Bob: [DOG Ann]'],
    ],
    [
      'other bounds',
      spans,
      (w) => w.mark('Then we', 'X'),
      (w) => w.mark('we', 'X'),
      ['Ann: [X Then we]', 'Bob: Then [X we]'],
    ],
    [
      'a span where the other has accepted none',
      spans,
      (w) => w.accept('It'),
      (w) => w.mark('late', 'DAY'),
      ['Ann: late', 'Bob: [DAY late]'],
    ],
  ])(
    'names whose version each is, and either can be chosen: %s',
    async (_, base, ann, bob, expected) => {
      for (const [name, work] of [
        ['Ann', ann],
        ['Bob', bob],
      ] as const) {
        const window = await merged(base(), ann, bob);
        expect(readings(window)).toEqual([expected]);
        expect([choose(window, name).reopen().spans, disputes(window)]).toEqual([
          work(base()).spans,
          [],
        ]);
        expect(readings(window.undo())).toEqual([expected]);
      }
    },
  );

  test('is neither counted, trained on nor scored, and is settled by tagging too', async () => {
    const window = await merged(
      spans().accept('It'),
      (w) => w.mark('Ann', 'CAT'),
      (w) => w.mark('Ann', 'DOG'),
    );
    expect(window.tags).toContain('to/O today/O');
    expect([
      labelCountsOf(window.store).get('DRUG'),
      annotatedInStore(window.store).length,
    ]).toEqual([0, 1]);
    expect(corpusOf(window.stored, STORE)).toMatchObject({
      sentences: [{ text: 'It was late.' }],
      problems: [{ cause: 'this sentence is in dispute' }],
      skipped: 1,
    });
    expect([window.mark('Ann', 'PER').spans, disputes(window)]).toEqual([
      ['DRUG:folic acid', 'PER:Ann'],
      [],
    ]);
  });

  test('costs no link when it is settled', async () => {
    const linking = (bounds, label) => (w) =>
      w.mark(bounds, label).link(label, `from ${label}`, 'PER');
    const window = choose(
      await merged(spans(), linking('Then we', 'X'), linking('we', 'Y')),
      'Ann',
    );
    const ends = ['from X', 'from Y'].map(
      (label) => window.store.versionsOf(window.idOf(label))[0].ends[0].id,
    );
    expect([ends, window.orphans]).toEqual([[window.idOf('X'), window.idOf('X')], []]);
  });

  test('may be about a link', async () => {
    const relabel = (label) => (w) =>
      w.apply({ put: [{ ...w.store.versionsOf(w.idOf('for'))[0], label, by: w.author }] });
    const window = await merged(linked(), relabel('to'), relabel('against'));
    expect(readings(window)).toEqual([
      ['Ann: [to folic acid → Ann]', 'Bob: [against folic acid → Ann]'],
    ]);
    expect([choose(window, 'Bob').idOf('to'), disputes(window)]).toEqual([undefined, []]);
  });
});

test('a link to a span that the other side has deleted is reported at its line', async () => {
  const window = await merged(
    spans(),
    (w) => w.mark('Ann', ''),
    (w) => w.link('DRUG', 'for', 'PER'),
  );
  expect(danglingOf(window.store).map(({ label }) => label)).toEqual(['for']);
  const [{ line, cause }] = corpusOf(window.stored, STORE).problems;
  expect([window.stored.split('\n')[line - 1], cause]).toEqual([
    expect.stringContaining('"link"'),
    expect.stringContaining('is missing'),
  ]);
});

test('a disagreement with a corpus is settled in the store, also inside a word, and links stay', () => {
  const window = linked();
  const corpus = 'We/O gave/O folic/O acid/B-DRUG to/O Ann/B-PER to/O day/B-DAY ./O\n';
  const other = annotatedInCorpus(parseCorpus(corpus, { file: 'a', format: 'slash' }).sentences);
  for (const each of compare(annotatedInStore(window.store), other, ['a', 'b']).disagreements)
    window.apply(settling(window.store, settlementOf(each, 1), window.project.newId));
  expect(window.reopen().spans).toEqual(['DRUG:acid', 'PER:Ann', 'DAY:day']);
  expect([summaryOf(window.store).finished, window.entries[0].links.length]).toEqual([1, 1]);
});
