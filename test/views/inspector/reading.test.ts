import { expect, test } from 'vitest';
import { directionsOf, keepingOrder, turnedStretchOf } from '../../../src/views/direction';
import { passageOf, wordsIn } from '../../../src/views/inspector/reading';
import { placed, tagSetOf } from '../fixtures';

const WORDS = { id: 'pos', tagSet: tagSetOf('NOUN VERB PROPN PUNCT') };
const SPANS = { id: 'ner', tagSet: tagSetOf('O B-PER I-PER', 'iob2') };
const untagged = (text: string, offset = 0) => ({
  sentence: placed(text, offset),
  taggings: [{ tags: [] }],
});

test('words have their tags, spans hold their words, and code is marked as left out', () => {
  const taggings = [
    {
      tags: ['PROPN', 'PROPN', 'PROPN', 'NOUN', 'VERB', 'PUNCT'],
      pins: [undefined, undefined, undefined, undefined, 'VERB'],
    },
    {
      tags: ['B-PER', 'I-PER', 'B-PER', 'O', 'O', 'O'],
      confidence: Float32Array.of(1, 0.5, 1, 1, 1, 1),
    },
  ];
  const sentence = placed('Ana Lee Omar (x) runs .');
  const passage = passageOf([{ sentence, taggings }], [WORDS, SPANS], 0, 23);
  expect(
    passage.paragraphs[0].runs.map(({ span, words }) => [
      span?.title,
      ...words.map(({ text, glosses }) => `${text}/${glosses[0].label}`),
    ]),
  ).toEqual([
    ['PER (person) 50.0%', 'Ana/PROPN', 'Lee/PROPN'],
    [expect.stringMatching(/^PER/), 'Omar/PROPN'],
    [undefined, 'runs/VERB', './'],
  ]);
  expect(wordsIn(passage)[3]).toMatchObject({ followsCode: true, glosses: [{ isPinned: true }] });
  expect([passage.earlier, passage.later]).toEqual([undefined, undefined]);
});

test('each paragraph has its direction, and the passage leads past its own words', () => {
  const sentences = [untagged('Ann קראה ספר חדש', 4990), untagged('The end of it all', 9990)];
  const { paragraphs, earlier, later } = passageOf(sentences, [WORDS], 5000, 20_000);
  expect(paragraphs.map(({ direction }) => direction)).toEqual(['rtl', 'ltr']);
  expect([earlier, later]).toEqual([4989, 10_008]);
});

test.each([
  ['את New - York , של', 'rtl', 'RLLLRR'],
  ['של Windows 10 ( 5 )', 'rtl', 'RLLLLL'],
  ['של ( New York ) Times ( חדש )', 'rtl', 'RRLLRLRRR'],
  ['בשעה 12 +: +30 .', 'rtl', 'RLLLR'],
  ['He said שלום , עולם 3 .', 'ltr', 'LLRRRRL'],
] as const)('the words of “%s” run as Unicode has them', (text, paragraph, expected) => {
  const words = text
    .split(' ')
    .map((word) => ({ text: word.replace('+', ''), isJoined: word.startsWith('+') }));
  expect(
    directionsOf(words, paragraph)
      .map((each) => each[0].toUpperCase())
      .join(''),
  ).toBe(expected);
});

test('only marks among right-to-left words lose their labels and go behind the text', () => {
  const line = 'He said שלום New עולם 12 today';
  const turned = turnedStretchOf(line, 0);
  expect(line.slice(turned.start, turned.end)).toBe('שלום New עולם 12');
  expect(turnedStretchOf('Grüße 你好', 0)).toBeUndefined();
  const words = placed(line).tokens.map(({ start, end }) => ({
    start,
    end,
    style: 'words',
    label: 'X',
  }));
  const others = ['doubt', 'confirmed', 'spans'].map((style) => ({ ...words[2], style }));
  expect(
    keepingOrder([...words, ...others], [turned]).map(({ style, label = '' }) => style + label),
  ).toEqual(['wordsX', 'wordsX', 'ruledDoubt', 'ruled', 'ruled', 'ruled', 'wordsX', 'spans']);
});
