// From format 1 to rows. The same annotation gets the same id and revision from any version of the
// old file, so merging one in later brings back nothing that has been changed or removed since.
import { commentOf } from '../../corpus/conllu-block';
import { parseObject } from '../../corpus/json/records';
import { annotationsOf } from '../../document/projection';
import { quoteOf, type Row, sentenceText, type Stored, type StoredSentence } from './entry';
import type { Format1, Format1Sentence } from './format-1';
import { hashOf } from './ids';
import type { StoreFile } from './store';
import { revised } from './revisions';

/** The `source` of a sentence's comments and columns that were added by hand. */
const BY_HAND = 'format-1';
const RECORD_KEY = 'record';

type Said = Omit<Stored, 'id'>;

function saidOf({ words, comments }: Format1Sentence, sentence: string, isSpans: boolean): Said[] {
  const places = words.map((_, start) => ({ sentence, start, end: start + 1 }));
  const at = [{ sentence, start: 0, end: words.length }];
  const tags = words.map(({ tag }) => tag);
  const isRecord = (line: string) =>
    commentOf(line)[0] === RECORD_KEY && !!parseObject(commentOf(line)[1]);
  const added = [
    ...comments.filter((line) => !isRecord(line)),
    ...words.flatMap(({ form, columns }, index) =>
      columns ? `${index + 1}\t${form}\t${columns}` : [],
    ),
  ];
  return [
    ...annotationsOf(places, tags, isSpans).map((each) => ({
      ...each,
      at: each.at!.map(({ start, end }) => ({ sentence, start, end })),
    })),
    ...words.flatMap(({ cuts }, index) =>
      cuts.map((label): Said => ({ kind: 'cut', label, at: [places[index]!] })),
    ),
    ...comments.filter(isRecord).map((line): Said => ({
      kind: 'record',
      label: 'record',
      at,
      record: { fields: commentOf(line)[1] },
    })),
    ...(added.length > 0
      ? [
          {
            kind: 'sentence',
            label: '',
            at,
            source: { format: BY_HAND, written: added.join('\n') },
          } as const,
        ]
      : []),
  ];
}

function rowsOf(old: Format1Sentence, sentence: StoredSentence, isSpans: boolean): Row[] {
  const forms = old.words.map(({ form }) => form);
  const rows = saidOf(old, sentence.id, isSpans).map((said) => {
    const quote = quoteOf(said, () => sentence);
    // Not the word's number, which a rewording changes, but how many like it come before it.
    const { start } = said.at![0]!;
    const likes = forms.slice(0, start).filter((form) => form === forms[start]).length;
    const id = hashOf(JSON.stringify([old.id, said.kind, said.label, quote, likes, said.source]));
    return revised({ ...said, id }, quote, []);
  });
  const reviews = rows.filter(({ kind }) => kind === 'review').map(({ id }) => id);
  return rows.map((row) => (row.kind === 'span' ? { ...row, with: reviews } : row));
}

export function migrated({ header, labels, encoder, sentences: olds }: Format1): StoreFile {
  const fileOf = (path: string) => hashOf(`${path} 1`);
  const head: Stored[] = [
    ...labels.map((label, order): Stored => ({
      id: hashOf(`label ${label}`),
      kind: 'declaration',
      label,
      order,
    })),
    ...(encoder
      ? [{ id: 'encoder', kind: 'setting', label: 'encoder', value: encoder } as const]
      : []),
    ...[...new Set(olds.map(({ document }) => document))].map((label): Stored => ({
      id: fileOf(label),
      kind: 'file',
      label,
    })),
  ];
  const sentences = olds.map(
    ({ id, document, words, before, after, copy, unique }): StoredSentence => ({
      id: hashOf(`${id} ${words.map(({ form }) => form).join('\t')} ${sentenceText(words)}`),
      file: fileOf(document),
      words: words.map(({ form, source, markup, spaceAfter, hidden, multiword }) => ({
        form,
        source,
        markup,
        spaceAfter,
        hidden,
        multiword,
      })),
      before,
      after,
      copy,
      unique,
      version: 0,
    }),
  );
  const rows = olds.flatMap((old, at) => rowsOf(old, sentences[at]!, header.layer === 'ner'));
  return { header, sentences, rows: [...head.map((each) => revised(each, '', [])), ...rows] };
}
