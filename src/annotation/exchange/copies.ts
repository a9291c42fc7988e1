// The project's own copies of imported texts, so that it needs the imported files no more.
import { groupedBy } from '../../base/grouped-by';
import { formatFields, idOf } from '../../corpus/record';
import type { Doc } from '../../document/doc';
import { projectTextOf, recordsOf } from '../anchoring/project-text';
import { type Found, wholeOf } from './text-finder';

export const TEXTS_FOLDER = 'texts';

export interface TextCopy {
  path: string;
  content: string;
}

const stemOf = (file: string) => /([^\\/<>]*?)(?:\.[^.\\/]*)?>?$/.exec(file)![1]!;

/** Makes a name safe as a path. No part of a name may lead out of the folder, or be hidden. */
const safe = (name: string) =>
  name
    .normalize()
    .split(/[\\/]/)
    .map((part) => part.replace(/[\p{Cc}<>:"|?*]|^\./gu, '_') || '_')
    .join('/');

function recordLine(doc: Doc): string {
  const id =
    idOf(doc) === undefined ? undefined : (doc.fields.get('id') ?? JSON.stringify(idOf(doc)));
  return `${formatFields([...(id ? [['id', id] as const] : []), ['text', JSON.stringify(doc.text)]])}\n`;
}

/** A text that was a file of its own stays one, and a corpus's words are a sentence a line. Records are JSON Lines. */
export function copiesFor(docs: readonly Doc[], isTaken: (path: string) => boolean) {
  const [written, found, taken] = [[] as TextCopy[], new Map<Doc, Found>(), new Set<string>()];
  const write = (name: string, extension: string, content: string) => {
    const stem = `${TEXTS_FOLDER}/${safe(name)}`;
    let path = stem + extension;
    for (let count = 2; isTaken(path) || taken.has(path.toLowerCase()); count++)
      path = `${stem}-${count}${extension}`;
    taken.add(path.toLowerCase());
    written.push({ path, content });
    return projectTextOf(path, content, extension === '.jsonl' ? 'field:text' : undefined);
  };
  for (const [file, own] of groupedBy(docs, (doc) => doc.file ?? 'corpus')) {
    const isFile = (doc: Doc) => doc.name !== undefined || (!!doc.isLaidOut && own.length === 1);
    for (const doc of own.filter(isFile))
      found.set(doc, wholeOf(write(doc.name ?? stemOf(file), '.txt', doc.text)));
    const records = own.filter((doc) => !isFile(doc));
    if (records.length === 0) continue;
    const text = write(stemOf(file), '.jsonl', records.map(recordLine).join(''));
    recordsOf(text).forEach((record, at) => found.set(records[at]!, wholeOf(text, record)));
  }
  return { written, found };
}
