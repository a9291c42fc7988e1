import { expect, test } from 'vitest';
import { hasLabel, pushesLinesOut } from '../../src/views/label-modes';
import { placed } from './fixtures';

function pushes(wordsPerLine: number, lineCount: number) {
  const line = 'word '.repeat(wordsPerLine);
  const marks = placed(line.repeat(lineCount)).tokens.map(({ start, end }) => ({
    start,
    end,
    style: 'words',
    label: 'NOUN',
  }));
  return pushesLinesOut(marks, (offset) => {
    const start = offset - (offset % line.length);
    return { start, end: start + line.length - 1 };
  });
}

test('labels give way for a page of 70 columns, but not for short lines, a few, or ones that never fit', () => {
  expect([pushes(14, 3), pushes(10, 30), pushes(14, 2), pushes(40, 30)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test('spans and confirmed words keep their labels in every mode', () => {
  const marks = [
    { start: 0, end: 3, style: 'words', label: 'NOUN' },
    { start: 10, end: 13, style: 'words', label: 'VERB' },
    { start: 20, end: 23, style: 'words', label: 'ADJ✓' },
    { start: 30, end: 33, style: 'spans', label: 'PER' },
  ];
  const labelsIn = (mode) =>
    marks
      .filter((mark) => hasLabel(mark, mode, [{ start: 10, end: 15 }]))
      .map(({ label }) => label);
  expect(labelsIn('words')).toHaveLength(4);
  expect(labelsIn('sentence')).toEqual(['VERB', 'ADJ✓', 'PER']);
  expect(labelsIn('entities')).toEqual(['ADJ✓', 'PER']);
});
