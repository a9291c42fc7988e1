import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCorpus } from '../../../src/corpus/read';
import { formatCorpus } from '../../../src/corpus/write';
import { formatOfLanguage, languageOfText } from '../../../src/open-text/corpus/language';
import { Layout } from '../../../src/open-text/corpus/layout';
import { CorpusSource } from '../../../src/open-text/corpus/source';
import { tagCellAt } from '../../../src/open-text/corpus/tag-cell';
import { countsIn, offersFor } from '../../../src/open-text/corpus/tag-offers';
import { follow } from '../../../src/open-text/corpus/tracked';
import { TaggedDocument } from '../../../src/open-text/tagged-document';
import { trainModel } from '../../../src/learning/train';
import { toyEntities, toySentences } from '../../support/toy-corpus';
import { tagSetOf, tinyModel } from '../../views/fixtures';
import { hostLayerOf as layerOf, localEngine, marksIn } from './local-engine';

const { engine } = localEngine();
const words = layerOf(tinyModel(), 'words');
const names = layerOf(trainModel(toyEntities(60)), 'names');
const row = (id, word, upos, xpos = '_') => `${id}\t${word}\t_\t${upos}\t${xpos}\t_\t_\t_\t_\t_\n`;

function open(text, format, layers = []) {
  const all = [...text.matchAll(/(?<=^|\n)[^\r\n]*/g)].map((m) => ({ start: m.index, text: m[0] }));
  const seen = new Set();
  const lines = {
    lineCount: all.length,
    lineOf: (offset) => all.findLastIndex(({ start }) => start <= offset),
    line: (index) => (seen.add(index), all[index]),
  };
  const source = new CorpusSource(lines, new Layout(text, { file: 'a', format }), () => layers);
  /** The text after giving each word its tag. */
  const corrected = (tagSet, tags) => {
    const changes = Object.entries(tags).map(([word, tag]) => ({
      offset: text.indexOf(word),
      tag,
    }));
    return source.editsFor(tagSet, changes)?.reduceRight((result, edit) => {
      const at = all[edit.line - 1].start + edit.column - 1;
      return result.slice(0, at) + edit.text + result.slice(at + edit.length);
    }, text);
  };
  return { source, seen, corrected };
}

describe('the sentences of a corpus file', () => {
  const formats = fc.constantFrom('slash', 'underscore', 'conll', 'conllu');

  test('any range gives those of the whole file that touch it, at their offsets', () => {
    const ends = fc.constantFrom('\n', '\r\n');
    fc.assert(
      fc.property(formats, ends, fc.nat(), fc.nat(200), (format, end, at, length) => {
        const text = formatCorpus(toySentences(30), format).replaceAll('\n', end);
        const { source } = open(text, format);
        const placed = (sentences) =>
          sentences.map(({ offset, tokens }) =>
            tokens.map(({ start, end, tag }) => ({
              start: offset + start,
              end: offset + end,
              tag,
            })),
          );
        const whole = placed(source.sentencesIn(0, text.length));
        expect(whole.map((s) => s.map((t) => `${text.slice(t.start, t.end)}/${t.tag}`))).toEqual(
          toySentences(30).map(({ tokens }) => tokens.map((t) => `${t.text}/${t.tag}`)),
        );
        const from = at % text.length;
        expect(placed(source.sentencesIn(from, from + length))).toEqual(
          whole.filter((s) => s[0].start <= from + length && s.at(-1).end >= from),
        );
      }),
    );
  });

  test('the end of a long file is read without the rest', () => {
    const text = formatCorpus(toySentences(3000), 'conllu');
    const { source, seen } = open(text, 'conllu');
    expect(source.sentencesIn(text.length - 60, text.length)).toHaveLength(1);
    expect(seen.size).toBeLessThan(30);
  });

  test('a Penn sentence runs over lines, and a bad line costs only its sentence', () => {
    const penn = '==========\n[ The/DT dog/NN ]\n\nbarks/VBZ ./.\n==========\nBad line/NN ./.\n';
    const sentences = open(penn, 'slash').source.sentencesIn(penn.indexOf('barks'), penn.length);
    expect(sentences.map(({ tokens }) => tokens.length)).toEqual([4]);
  });

  test('only untagged words get a label, and a tag that the model disputes is a doubt', async () => {
    const text = 'the/DET dog/VERB barks/VERB\na/DET cat/_ sleeps/VERB\n';
    const { source } = open(text, 'slash', [words]);
    const options = { only: new Set<string>(), doubtBelow: 0.1 };
    const marks = await marksIn(
      new TaggedDocument(source, undefined, engine),
      [{ start: 0, end: text.length }],
      [words],
      options,
    );
    const shown = (test) => marks.filter(test).map((m) => [text.slice(m.start, m.end), m.label]);
    expect(shown(({ label }) => label)).toEqual([['cat', 'NOUN']]);
    expect(shown(({ style }) => style === 'doubt')).toEqual([['dog', undefined]]);
  });
});

describe('a correction', () => {
  test('goes to the column of its tag set', () => {
    const { corrected } = open(
      row(1, 'Ana', 'NOUN', 'NN') + row(2, 'ran', 'VERB', 'VBD'),
      'conllu',
    );
    expect(corrected(words.tagSet, { ran: 'NOUN' })).toContain(row(2, 'ran', 'NOUN', 'VBD'));
    expect(corrected(tagSetOf('NN VBD VBN'), { ran: 'VBN' })).toContain(
      row(2, 'ran', 'VERB', 'VBN'),
    );
    expect(corrected(names.tagSet, { Ana: 'B-PER' })).toContain('NOUN\tNN\t_\t_\t_\t_\tNE=B-PER\n');
  });

  test("is written in the file's span scheme", () => {
    const text = 'Ana NOUN S-PER\nLee NOUN O\nran VERB O\n\nOmar NOUN S-PER\n';
    expect(open(text, 'conll').corrected(names.tagSet, { Lee: 'I-PER' })).toBe(
      text.replace('S-PER\nLee NOUN O', 'B-PER\nLee NOUN E-PER'),
    );
  });

  test('is refused where the file holds other tags, or the offset is in no word', () => {
    const { corrected } = open('the/DT dog/NN\n\nbad line/NN\n', 'slash');
    expect(corrected(words.tagSet, { dog: 'VERB' })).toBeUndefined();
    expect(corrected(tagSetOf('DT NN'), { line: 'DT' })).toBeUndefined();
  });
});

describe('completion', () => {
  function offersAt(marked, format, layers = []) {
    const { source } = open(marked.replace('|', ''), format, layers);
    const lines = marked.split('\n');
    const line = lines.findIndex((text) => text.includes('|'));
    const cell = tagCellAt(source.layout, lines[line].replace('|', ''), lines[line].indexOf('|'));
    const counts = cell && countsIn(source.layout, cell.column, undefined);
    return cell && offersFor(source, line, cell, counts, layers, engine);
  }

  test('puts the likeliest tag first, even in a sentence that cannot be read yet', async () => {
    const offers = await offersAt('the/DET dog/NOUN barks/VERB\na/DET cat/| sleeps/VERB', 'slash', [
      words,
    ]);
    expect(offers[0]).toMatchObject({ tag: 'NOUN', name: 'noun' });
    expect(offers.reduce((sum, { p }) => sum + p, 0)).toBeCloseTo(1);
  });

  test("spells tags in the file's scheme", async () => {
    const offers = await offersAt('Ana\tS-PER\nsaw\tO\n\nOmar\t|\nwalked\tO\n', 'conll', [names]);
    expect(offers[0].tag).toBe('S-PER');
    expect(offers.map(({ tag }) => tag)).toEqual(expect.arrayContaining(['B-PER', 'E-PER', 'O']));
  });

  test('offers the tags of the column, and none for a word or a lemma', async () => {
    const first = `${row(1, 'Ana', 'NOUN', 'NN')}\n`;
    expect((await offersAt(`${first}1\tran\t_\tVERB\t|`, 'conllu')).map(({ tag }) => tag)).toEqual([
      'NN',
    ]);
    expect(offersAt(`${first}2\tran\tr|`, 'conllu')).toBeUndefined();
    expect(offersAt('the/DET do|g/NOUN', 'slash')).toBeUndefined();
  });
});

test('a text is given a corpus language only if it is a corpus', () => {
  const text = (format) => formatCorpus(toySentences(40), format);
  expect(['slash', 'conll', 'conllu', 'text'].map((f) => languageOfText(text(f), 'a.txt'))).toEqual(
    ['word-tag', 'conll', 'conllu', undefined],
  );
  expect(formatOfLanguage('conll', text('conllu'))).toBe('conllu');
  expect(parseCorpus(text('underscore'), { file: 'a' }).detected.format).toBe(
    formatOfLanguage('word-tag', text('underscore')),
  );
});

describe('a tracked tag', () => {
  function track(...changes) {
    let text = 'a/DT dog/NN ran/VB';
    const stretch = { start: 9, end: 11 };
    for (const [rangeOffset, rangeLength, typed] of changes) {
      text = text.slice(0, rangeOffset) + typed + text.slice(rangeOffset + rangeLength);
      follow(stretch, { rangeOffset, rangeLength, text: typed });
    }
    return text.slice(stretch.start, stretch.end);
  }

  test('stays itself through edits around it', () => {
    expect(track([0, 0, 'x/X\n'], [15, 0, ' y/Y'], [0, 4, ''], [5, 3, 'horse'])).toBe('NN');
  });

  test('takes in what is typed onto it, and is itself again after undo', () => {
    expect(track([11, 0, 'S'])).toBe('NNS');
    expect(track([11, 0, 'S'], [11, 1, ''])).toBe('NN');
    expect(track([9, 2, ''], [9, 0, 'NN'])).toBe('NN');
    expect(track([9, 2, 'VERB'], [9, 4, 'NN'])).toBe('NN');
  });
});
