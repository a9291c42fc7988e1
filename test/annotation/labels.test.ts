import { describe, expect, test } from 'vitest';
import { markSpan, spansReplacedBy } from '../../src/annotation/editing/corrections';
import {
  parseLabelFile,
  suggestionsOf,
  withDescription,
  withHeadings,
  withLabelRenamed,
  wordListOf,
} from '../../src/annotation/editing/label-file';
import { occurrencesIn } from '../../src/annotation/editing/occurrences';
import { annotatedTextOf, projectTextOf } from '../../src/annotation/anchoring/project-text';
import { declaring, relabelling } from '../../src/annotation/editing/relabel';
import { labelCountsOf, labelsOf } from '../../src/annotation/store/summary';
import { learn, trainingSetOf } from '../../src/suggest/training';
import { decode } from '../../src/models/decode';
import { readModel, writeModel } from '../../src/models/file';
import { splitSentences } from '../../src/text/tokens';
import { STORE, Window } from './support';

const LABELS = ['DRUG', 'DOSE'];
const FILE = `# A note
[DRUG] A medicine.
folic acid
Aspirin
/\\w+mycin/i
/\\d-FU/
[DOSE]
/\\d+(\\.\\d+)? ?(mg|mgs|ml)/
`;
const listOf = (text = FILE) => wordListOf(parseLabelFile(text, LABELS).terms);
const wordsOf = (text) =>
  splitSentences(text)
    .flat()
    .map((token) => token.text);
const marked = (words, tags) =>
  words.flatMap((word, i) => (tags[i] && tags[i] !== 'O' ? `${word}/${tags[i]}` : [])).join(' ');
function windowOf(...sentences) {
  const text = sentences.join('\n\n');
  const window = new Window(text.replace(/\/\S+/g, '')).apply({});
  window.apply({ put: declaring(window.store, LABELS) });
  sentences.forEach((sentence, at) => {
    const tags = sentence.split(' ').map((pair) => pair.split('/')[1] ?? 'O');
    window.correct(
      window.sentences[at],
      new Map([...tags.entries()].filter(([, tag]) => tag !== '_')),
    );
  });
  return window;
}
const storeOf = (...sentences) => windowOf(...sentences).store;
const trained = (store, text = FILE) =>
  learn(trainingSetOf(store, 't', parseLabelFile(text, LABELS)));

describe('terms', () => {
  test.each([
    ['Take ASPIRIN and Folic Acid', 'ASPIRIN/B-DRUG Folic/B-DRUG Acid/I-DRUG'],
    ['Vancomycin 2.5 mgs, no mycins', 'Vancomycin/B-DRUG 2.5/B-DOSE mgs/I-DOSE'],
    ['gave 10 mlx of aspirins', ''],
  ])('suggest whole words before there is a model: %s', (text, expected) => {
    expect(marked(wordsOf(text), suggestionsOf(listOf(), wordsOf(text), [], true))).toBe(expected);
  });

  test('a pattern matches however the words were cut, and gives way to a confirmed tag', () => {
    expect(suggestionsOf(listOf(), ['5', '-', 'FU'], [], true)).toEqual([
      'B-DRUG',
      'I-DRUG',
      'I-DRUG',
    ]);
    expect(suggestionsOf(listOf(), ['folic', 'acid'], [undefined, 'O'], true)).toEqual([
      undefined,
      'O',
    ]);
  });

  test('a pattern that would backtrack for ever does not', () => {
    expect(suggestionsOf(listOf('[DRUG]\n/(\\w+ ?)+!/'), ['a'.repeat(200)], [], true)).toEqual([
      undefined,
    ]);
  });

  test('a fault costs its line, and is named', () => {
    const { problems, terms } = parseLabelFile(
      '\ufeffstray\r\n[DRUG]\r\n/(a/\r\n/(?=a)/\r\n#tag\r\n[DRUGS]\r\nb',
      LABELS,
    );
    expect(problems.map(({ line }) => line)).toEqual([1, 3, 4, 6]);
    expect(problems[1].cause).toContain('missing closing )');
    expect(terms.phrases).toEqual([['#tag', 'DRUG']]);
  });

  test('a model keeps suggesting them, learns from them, and holds them in its file', async () => {
    const store = storeOf(
      'We gave aspirin/B-DRUG today',
      'He took heparin/B-DRUG',
      'No folic acid here',
      'She slept well',
    );
    const model = await readModel(await writeModel(trained(store)), 't');
    const tagged = (text) => marked(wordsOf(text), decode(model, { words: wordsOf(text) }).tags);
    expect(tagged('She slept well on 5 mg')).toBe('5/B-DOSE mg/I-DOSE');
    expect(tagged('No streptomycin here')).toBe('streptomycin/B-DRUG');
    expect(tagged('No folic acid here')).toBe('');
    const evidence = model.evidence({ words: ['streptomycin'] }, 0, [0]).map(({ label }) => label);
    expect(evidence).toContain('phrase:listed-terms=B-DRUG');
  });

  test('terms that are mostly rejected are only a feature', () => {
    const store = storeOf(
      'He took heparin/B-DRUG',
      'The ward is quiet',
      'The bed is quiet',
      'The night is quiet',
    );
    const model = trained(store, '[DRUG]\nward\nbed\nnight\ndoor');
    expect(decode(model, { words: 'The door is quiet'.split(' ') }).tags).toEqual([
      'O',
      'O',
      'O',
      'O',
    ]);
  });
});

describe('labels', () => {
  const relabelled = (from, to) => {
    const window = windowOf('a/B-DRUG b/I-DRUG c/B-DOSE d', 'e/B-DRUG f/_').link(
      'DRUG',
      'at',
      'DOSE',
    );
    return window.apply(relabelling(window.store, from, to));
  };

  test('are renamed in their place, merged and deleted', () => {
    const renamed = relabelled('DRUG', 'PILL');
    expect([labelsOf(renamed.reopen().store), renamed.orphans]).toEqual([['PILL', 'DOSE'], []]);
    expect(labelsOf(renamed.undo().store)).toEqual(['DRUG', 'DOSE']);
    expect([...labelCountsOf(relabelled('DOSE', 'DRUG').store)]).toEqual([['DRUG', 3]]);
    const deleted = relabelled('DRUG', undefined);
    expect([deleted.tags, deleted.orphans.map(({ label }) => label)]).toEqual([
      'a/O b/O c/B-DOSE d/O',
      ['at'],
    ]);
    expect(deleted.undo().idOf('at')).toBeDefined();
  });

  test('take their terms and descriptions along', () => {
    const renamed = parseLabelFile(withLabelRenamed(FILE, 'DRUG', 'PILL'), ['PILL', 'DOSE']);
    expect([renamed.descriptions.get('PILL'), renamed.terms.phrases[0]]).toEqual([
      'A medicine.',
      ['folic acid', 'PILL'],
    ]);
    const deleted = withLabelRenamed(FILE, 'DRUG', undefined);
    expect(deleted).toContain('# folic acid');
    expect(parseLabelFile(deleted, ['DOSE'])).toMatchObject({
      problems: [],
      terms: { phrases: [] },
    });
    const described = parseLabelFile(
      withDescription(withHeadings('', LABELS), 'DOSE', 'How much'),
      LABELS,
    );
    expect([[...described.descriptions], described.problems]).toEqual([[['DOSE', 'How much']], []]);
  });
});

test('a span that takes the place of a confirmed one is told from a new label for it', () => {
  const pins = ['O', 'B-DRUG', 'I-DRUG', 'O'];
  const replaced = (span) => spansReplacedBy(pins, markSpan(pins, span));
  expect(replaced({ start: 1, end: 3, type: 'DOSE' })).toEqual([]);
  expect(replaced({ start: 2, end: 4, type: 'DOSE' })).toEqual([
    { start: 1, end: 3, type: 'DRUG' },
  ]);
  expect(markSpan(pins, { start: 2, end: 4, type: 'DOSE' }).get(1)).toBe('O');
});

test('occurrences are whole words in any case and spelling, with what has been said of them', () => {
  const wanted = (...words) => ({ words, label: 'CITY', layerId: STORE, isSpans: true });
  const doc = new Window('Nice is nice. NICE, nicer, Venice. To Nice.')
    .tag(0, 'B-CITY')
    .tag(8, 'O');
  expect(occurrencesIn(doc.annotated, doc.text, wanted('Nice')).map(({ state }) => state)).toEqual([
    'done',
    'other',
    'open',
    'open',
  ]);
  const file = projectTextOf(
    'a.jsonl',
    '{"text":"To S\\u00e3o Paulo or \\u6771\\u4eac"}\n{"text":"to são paulo"}',
  );
  const count = (...words) =>
    occurrencesIn(annotatedTextOf(file, []), file.text, wanted(...words)).length;
  expect([count('São', 'Paulo'), count('東京')]).toEqual([2, 1]);
});
