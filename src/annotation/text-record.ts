// A record as the workspace keeps it, which is as a line of JSON, and the way to and from a `Doc`.
import { retagged } from '../corpus/doc-sentences';
import { spanFieldOf, textFieldOf } from '../corpus/json/span-items';
import { parseCorpus } from '../corpus/read';
import { fieldsIn, fieldsOf, formatFields, type OffsetUnit, valuesOf } from '../corpus/record';
import type { Token } from '../corpus/sentence';
import { writeDocs } from '../corpus/write-docs';
import type { Doc, Fields } from '../document/doc';

export interface TextRecord {
  text: string;
  /** All that the file has, the text and its spans included. */
  fields: Fields;
  textField?: string;
  unit?: OffsetUnit;
}

/** The field that keeps a whole task of Label Studio. */
const TASK = 'label_studio_task';

/** Those that say nothing of the text's words or tags. */
export function otherFieldsOf({ fields, textField }: TextRecord): Map<string, string> {
  const ours = [textField, spanFieldOf(valuesOf(fields)), 'tokens', TASK];
  return new Map([...fields].filter(([key]) => !ours.includes(key)));
}

export const lineOfRecord = ({ fields, text }: TextRecord): string =>
  `${formatFields([...new Map([...fields, ...fieldsOf({ text })])].filter(([key]) => key !== 'tokens'))}\n`;

export function recordOf(doc: Doc): TextRecord {
  const { text, source } = doc;
  if (doc.name !== undefined) return { text, fields: doc.fields };
  const written = (format: 'doccano' | 'spans' | 'label-studio') =>
    writeDocs([doc], format).files[0]!.content;
  const line = written(source?.format === 'doccano' ? 'doccano' : 'spans');
  const fields = fieldsIn(line, JSON.parse(line) as object);
  if (source?.format === 'label-studio') fields.set(TASK, JSON.stringify(written('label-studio')));
  return { text, fields, textField: textFieldOf(valuesOf(fields)) };
}

export function docOf(record: TextRecord, sentences: readonly Token[][]): Doc {
  const { text, textField, unit } = record;
  const task = valuesOf(record.fields)[TASK] as string | undefined;
  const line = task ?? formatFields(new Map([...record.fields, ...fieldsOf({ text })]));
  const options = { file: '', format: 'spans', records: true, trusting: true } as const;
  const read =
    (textField ?? spanFieldOf(valuesOf(record.fields))) &&
    parseCorpus(line, { ...options, offsets: unit }).sentences[0]?.doc;
  const bare = { text, sentences: [], annotations: [], fields: otherFieldsOf(record) };
  const shown = sentences.map((tokens) => ({ tokens: tokens.filter(({ hidden }) => !hidden) }));
  return retagged(read && read.text === text ? read : bare, shown, {});
}
