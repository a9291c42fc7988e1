// A corpus as the texts that its sentences were cut from.
import { groupedBy } from '../../base/grouped-by';
import { commentOf } from '../../corpus/conllu-block';
import { lineOfRecord, recordOf, type TextRecord } from '../text-record';
import { layOut } from '../../corpus/layout';
import { fieldsOf } from '../../corpus/record';
import type { Sentence } from '../../corpus/sentence';
import { onOneLine } from '../entry';
import { spellingOfAll } from '../pieces';

export interface SourceText {
  /** The corpus file. */
  file: string;
  sentences: Sentence[];
  /** Absent for a sentence that belongs to no document. */
  record?: TextRecord;
  /** Its words, joined without spaces: what is looked for in the workspace. */
  spelling: string;
}

const lineOf = (sentence: Sentence) => onOneLine(layOut(sentence).text);

function documentOf(sentences: readonly Sentence[], number: number): TextRecord {
  const { conllu, conll } = sentences[0]!;
  const comments = (conllu?.lines.split('\n') ?? conll?.comments ?? []).map(commentOf);
  const id = comments.find(([key]) => key === 'newdoc id')?.[1] ?? number;
  const meta = comments.flatMap(([key, value]) =>
    key.startsWith('meta::') ? [[key.slice(6), value] as const] : [],
  );
  const text = sentences.map(lineOf).join(' ');
  return { text, fields: fieldsOf({ id, ...Object.fromEntries(meta), text }), textField: 'text' };
}

export function sourceTextsOf(sentences: readonly Sentence[]): SourceText[] {
  return [...groupedBy(sentences, ({ file = '' }) => file)].flatMap(([file, own]) => {
    const hasDocuments = own.some(({ startsDocument }, at) => startsDocument && at > 0);
    let count = 0;
    const groups = groupedBy(
      own,
      (each) => each.doc ?? (hasDocuments && !each.startsDocument ? count : ++count),
    );
    return [...groups.values()].map((group, at) => ({
      file,
      sentences: group.filter(({ tokens }) => tokens.length > 0),
      record: group[0]!.doc
        ? recordOf(group[0]!.doc)
        : hasDocuments
          ? documentOf(group, at + 1)
          : undefined,
      spelling: spellingOfAll(group.flatMap(({ tokens }) => tokens)),
    }));
  });
}

/** A file for texts of one corpus file: its records as they are, a standoff text, or a sentence a line. */
export function fileOfTexts(texts: readonly SourceText[]): { extension: string; content: string } {
  const { record } = texts[0]!;
  if (record && !record.textField) return { extension: '.txt', content: record.text };
  if (record) {
    const lines = texts.map((each) => lineOfRecord(each.record!));
    return { extension: '.jsonl', content: lines.join('') };
  }
  return {
    extension: '.txt',
    content: texts.map(({ sentences }) => `${lineOf(sentences[0]!)}\n`).join(''),
  };
}
