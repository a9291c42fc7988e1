// A record of JSON that is annotated where it is may have fields, spans and links of its own. So has
// one that was imported into a store of format 1, which held only the spans that IOB can.
import { groupedBy } from '../../base/grouped-by';
import { InputError } from '../../base/problem';
import { docsOf } from '../../corpus/docs';
import { parseCorpus } from '../../corpus/read';
import { fieldsOf, formatFields } from '../../corpus/record';
import type { Annotation, Doc } from '../../document/doc';
import { shownSpans } from '../../document/projection';
import type { FileRecord, ProjectText } from '../anchoring/project-text';
import { withoutDangling } from '../editing/add';
import { isLabelled } from '../store/entry';
import { touch } from '../store/resolve';

/** The record's spans that the store has too keep their ids, their links and the spans inside them. */
function inherited(doc: Doc, own: Doc): Annotation[] {
  const words = doc.sentences.flat();
  const trimmed = ({ at = [] }: Annotation) =>
    at.map(({ start, end }) => {
      const covered = doc.text.slice(start, end);
      return [end - covered.trimStart().length, start + covered.trimEnd().length];
    });
  const keyOf = (each: Annotation) => JSON.stringify(trimmed(each));
  const waiting = groupedBy(doc.annotations.filter(isLabelled), keyOf);
  const shown = new Set(
    shownSpans(own.sentences.flat(), own.annotations).map(({ annotation }) => annotation),
  );
  const heirs = new Map([...shown].map((old) => [old, waiting.get(keyOf(old))?.shift()]));
  const idOf = (id: string) =>
    heirs.get(own.annotations.find((each) => each.id === id)!)?.id ?? `own ${id}`;
  const kept = own.annotations.flatMap((old): Annotation | [] => {
    const heir = heirs.get(old);
    if (heir) return { ...heir, at: old.at, source: old.source };
    const isHidden = old.kind === 'span' && !shown.has(old) && !waiting.get(keyOf(old))?.length;
    const stands =
      isHidden &&
      words.length > 0 &&
      [...shown].every((outer) => heirs.get(outer) ?? !touch({ at: outer.at! }, { at: old.at! }));
    if (old.at && !stands) return [];
    return {
      ...old,
      id: idOf(old.id),
      ends: old.ends?.map((end) => ({ ...end, id: idOf(end.id) })),
    };
  });
  const taken = new Set([...heirs.values()]);
  return withoutDangling([...kept, ...doc.annotations.filter((each) => !taken.has(each))]);
}

function readRecords(lines: readonly string[], path: string, textField: string): Doc[] {
  try {
    return docsOf(
      parseCorpus(lines.join('\n'), {
        file: path,
        format: 'spans',
        textField,
        records: true,
        fields: true,
      }).sentences,
    );
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/**
 * Gives exported documents the fields of the records that they are annotated in. `holder` is the
 * file's record, where the document is all of that.
 */
export function withOwnRecords<Item extends Doc>(
  { path, syntax }: ProjectText,
  all: readonly { doc: Item; holder?: FileRecord }[],
): Item[] {
  const bare = all.filter(({ doc, holder }) => holder && !doc.source && !doc.isLaidOut);
  const lineOf = ({ doc, holder }: (typeof all)[number]) => {
    const fields = new Map([
      ...(doc.fields.has('id') && !holder!.fields.has('id')
        ? [['id', doc.fields.get('id')!] as const]
        : []),
      ...holder!.fields,
      ...doc.fields,
    ]);
    return formatFields(
      fields.has(field) ? fields : new Map([...fields, ...fieldsOf({ [field]: doc.text })]),
    );
  };
  const isJson = typeof syntax === 'object' && syntax.records === 'json';
  const field = isJson ? syntax.field : 'text';
  // In any other file, only a record from format 1 has spans among its fields.
  const read = bare.filter(
    ({ doc }) => isJson || [...doc.fields.values()].some((value) => value.startsWith('[')),
  );
  const owns = groupedBy(
    read.length > 0 ? readRecords(read.map(lineOf), path, field) : [],
    ({ text }) => text,
  );
  const completed = new Map(
    read.map(({ doc }) => {
      const own = owns.get(doc.text)?.shift();
      return [
        doc,
        own
          ? { ...doc, fields: own.fields, source: own.source, annotations: inherited(doc, own) }
          : doc,
      ];
    }),
  );
  return all.map(({ doc }) => completed.get(doc) ?? doc);
}
