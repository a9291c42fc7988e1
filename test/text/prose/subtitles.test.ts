import { expect, test } from 'vitest';
import { proseSentences } from '../../../src/text/prose/stream';

const cut = (text) =>
  proseSentences(text, 'text').map((tokens) => tokens.map((token) => token.text).join(' '));
const cue = (number, text) => `${number}\n00:00:01,000 --> 00:00:03,200\n${text}\n\n`;

test.each(['\n', '\r\n'])(
  'a sentence runs through SubRip’s cues, with the line end %j',
  (lineEnd) => {
    const text = [
      'I said that <i>we</i>\nwould',
      '{\\an8}never sell it.',
      '[door shuts]',
      '- Ann\n- 12 of them',
    ]
      .map((each, at) => cue(at + 1, each))
      .join('');
    expect(cut(`\ufeff${text}`.replaceAll('\n', lineEnd))).toEqual([
      'I said that we would never sell it .',
      '[ door shuts ]',
      '- Ann',
      '- 12 of them',
    ]);
  },
);

test('WebVTT’s header, notes, names and settings are no prose', () => {
  const text =
    'WEBVTT\nKind: captions\n\nNOTE by Ann\n\nintro\n00:01.000 --> 00:04.000 align:start\n<v Bo>We left\n\n00:05.000 --> 00:06.000\nat noon.\n';
  expect(cut(text)).toEqual(['We left at noon .']);
});

test('a long file is not cut inside a sentence', () => {
  const sentences = cut(
    (cue(1, 'We said that') + cue(2, 'they would') + cue(3, 'stay.')).repeat(400),
  );
  expect([sentences.length, ...new Set(sentences)]).toEqual([
    400,
    'We said that they would stay .',
  ]);
});

test('the prose around a quoted cue keeps its paragraphs', () => {
  expect(cut(`A cue\n\n${cue(1, 'Hello')}looks so\n\nin a file`)).toEqual([
    'A cue',
    'Hello',
    'looks so',
    'in a file',
  ]);
});
