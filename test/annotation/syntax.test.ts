import { expect, it } from 'vitest';
import {
  pinnedFrames,
  pinnedWords,
  withArc,
  withArgument,
  withFrame,
  withLemma,
} from '../../src/annotation/editing/syntax';
import { disputedGuess, openGuessesOf, withGuesses } from '../../src/suggest/guesses';

const headsOf = (...arcs) => {
  const pins = arcs.reduce(
    (all, [word, head]) => withArc(all, 4, { word, head, deprel: 'dep' }),
    [],
  );
  return pinnedWords(pins, 4).map(({ head }) => head);
};

it('a new arc displaces only the pins that no tree can have with it', () => {
  expect(headsOf([0, 1], [1, 2], [0, 3])).toEqual([3, 2, undefined, undefined]);
  expect(headsOf([0, 1], [1, 2], [2, 0])).toEqual([undefined, 2, 0, undefined]);
  expect(headsOf([0, 0], [1, 0], [2, 2])).toEqual([undefined, 0, 2, undefined]);
});

it('a lemma is pinned and let go', () => {
  const pins = withLemma(withLemma([], 1, 'saw'), 1, 'see');
  expect([pinnedWords(pins, 2), withLemma(pins, 1, '')]).toEqual([[{}, { lemma: 'see' }], []]);
});

it('a corrected argument displaces those that it overlaps or repeats', () => {
  const spans = [
    [0, 1, 'ARG0'],
    [1, 2, 'V'],
    [2, 4, 'ARG1'],
    [5, 6, 'ARGM-TMP'],
  ].map(([start, end, type]) => ({ start, end, type }));
  const frame = withArgument(
    { predicate: 1, roleset: 'go.01', arguments: spans },
    { start: 3, end: 5 },
    'ARG0',
  );
  expect(pinnedFrames(withFrame([], frame))).toEqual([
    {
      predicate: 1,
      roleset: 'go.01',
      arguments: [spans[1], { start: 3, end: 5, type: 'ARG0' }, spans[3]],
    },
  ]);
});

it('another model’s suggestion shows in the place of ours, until a pin settles it', () => {
  const guesses = [
    { start: 1, end: 3, label: 'A', p: 0.5 },
    { start: 2, end: 3, label: 'B', p: 0.25 },
    { start: 4, end: 5, label: 'A' },
  ];
  const sentence = {
    guesses: new Map([['t', guesses]]),
    pins: new Map([['t', Object.assign([], { 4: 'O' })]]),
  };
  const open = openGuessesOf(sentence, 't');
  const ours = ['B-C', 'I-C', 'O', 'B-C', 'O'];
  const shown = withGuesses({ tags: ours }, open, true);
  expect([shown.tags, [...shown.confidence]]).toEqual([
    ['O', 'B-A', 'I-A', 'B-C', 'O'],
    [1, 0.5, 0.5, 1, 1],
  ]);
  expect([disputedGuess(open, ours, true), disputedGuess(open, shown.tags, true)]).toEqual([
    guesses[0],
    undefined,
  ]);
});
