import { expect, test } from 'vitest';
import { filterInEffect, marksOf } from '../../src/views/marks';
import { placed, tagSetOf } from './fixtures';

const words = tagSetOf('PROPN VERB ADV NOUN PUNCT');
const entities = tagSetOf('O B-LOC I-LOC', 'iob2');
const TEXT = 'New York runs (code) fast .';

function draw({ only = [], confidence = undefined, pins = undefined } = {}) {
  const taggings = [
    {
      tagSet: words,
      tagging: { tags: 'PROPN PROPN VERB NOUN ADV PUNCT'.split(' '), confidence, pins },
    },
    { tagSet: entities, tagging: { tags: 'B-LOC I-LOC O O O O'.split(' ') } },
  ];
  return marksOf(placed(TEXT, 100), taggings, { only: new Set(only), doubtBelow: 0.7 }).map(
    ({ start, end, style, label }) => [TEXT.slice(start - 100, end - 100), style, label].join('|'),
  );
}

test('an entity is one span with one label, and hidden tokens get nothing', () => {
  expect(draw()).toEqual([
    'New|words|',
    'York|words|',
    'New York|spans|LOC',
    'runs|words|VERB',
    'fast|words|ADV',
    '.|words|',
  ]);
});

test('a filter takes tags, entity types and families', () => {
  expect(draw({ only: ['adverb', 'LOC'] })).toEqual(['New York|spans|LOC', 'fast|words|ADV']);
  expect(draw({ only: ['PUNCT'] })).toEqual(['.|words|PUNCT']);
});

test('a filter that matches no tag of any layer is set aside', () => {
  const layers = [{ id: 'a', name: 'a', tagSet: words }];
  expect(filterInEffect(['RB'], layers).size).toBe(0);
  expect([...filterInEffect(['ADV'], layers)]).toEqual(['ADV']);
});

test('doubt is marked on shown tokens, unless they are confirmed', () => {
  const confidence = Float32Array.of(1, 1, 0.5, 0.1, 0.69, 0.71);
  const certainty = (options) => draw(options).filter((mark) => /doubt|confirmed/.test(mark));
  expect(certainty({ confidence })).toEqual(['runs|doubt|', 'fast|doubt|']);
  expect(certainty({ confidence, only: ['ADV'] })).toEqual(['fast|doubt|']);
  const pins = [undefined, undefined, 'VERB'];
  expect(certainty({ confidence, pins })).toEqual(['runs|confirmed|', 'fast|doubt|']);
});
