// A file's annotations as documents: one for each of its texts.
import { groupedBy } from '../../base/grouped-by';
import { lastAtOrBefore } from '../../base/numbers';
import { hullOf, type Range } from '../../base/range';
import { parseObject } from '../../corpus/json/records';
import { fieldsIn, fieldsOf, idOf } from '../../corpus/record';
import type { Annotation, Doc, Kind } from '../../document/doc';
import { extentOf, placeOf } from '../../document/sentence';
import type { Excerpt } from '../anchoring/annotated-text';
import {
  type FileRecord,
  isPlain,
  type ProjectText,
  recordAt,
  recordsOf,
} from '../anchoring/project-text';
import { type Addition, copiesOf, withoutDangling } from '../editing/add';
import type { Stored } from '../store/entry';
import { without } from '../store/resolve';
import { withOwnRecords } from './own-records';
import { isSuggested } from './suggestions';

export interface ExportedDoc extends Doc {
  /** Among the tag set's imported documents. */
  order?: number;
  /** The document's original format said that nobody had annotated it. */
  isOpen?: boolean;
}

/** What a record's row says of its document. */
export function factsOf({ record, source, order }: Pick<Stored, 'record' | 'source' | 'order'>) {
  const { fields, name, isLaidOut, isOpen } = record!;
  return { fields: fieldsIn(fields, parseObject(fields)!), name, isLaidOut, isOpen, source, order };
}

/** One text of the file. */
interface Region extends Range {
  holder: FileRecord;
  /** The document is all of the file or record that holds it. */
  isWhole: boolean;
  imported?: Addition;
}

function regionsOf(file: ProjectText, imports: readonly Addition[], wantsFiles: boolean): Region[] {
  const isOneText =
    isPlain(file.syntax) &&
    (imports.some(({ label }) => label === 'file') || (wantsFiles && imports.length === 0));
  const records = recordsOf(isOneText ? { ...file, syntax: 'text' } : file);
  const [all] = isPlain(file.syntax) ? recordsOf({ ...file, syntax: 'text' }) : [];
  const hullAt = ({ at }: Addition) => hullOf(at!.toSorted((a, b) => a.start - b.start));
  const byRecord = groupedBy(imports, (each) => recordAt(records, hullAt(each).start));
  let reached = 0;
  return records.flatMap((holder): Region[] => {
    const own = (byRecord.get(holder) ?? []).sort((a, b) => hullAt(a).start - hullAt(b).start);
    const whole =
      own.find(({ label }) => label === 'file') ??
      (own.every((each) => hullAt(each).start === hullAt(own[0]!).start)
        ? own.find(({ label }) => label === 'record')
        : undefined);
    const { at } = holder.spelled;
    if (whole ?? (own.length === 0 && reached <= at.start))
      return [{ ...at, holder, isWhole: true, imported: whole }];
    const rest = { start: Math.max(reached, at.start), end: at.end };
    const parts = own.flatMap((imported) => {
      const { start, end } = hullAt(imported);
      return start < reached
        ? []
        : {
            start,
            end: (reached = all ? end : Math.min(end, at.end)),
            holder: all ?? holder,
            isWhole: false,
            imported,
          };
    });
    const gaps = without(rest.start < rest.end ? [rest] : [], parts).map((gap) => ({
      ...gap,
      holder,
      isWhole: false,
    }));
    return [...parts, ...gaps].sort((a, b) => a.start - b.start);
  });
}

/** Imported ones in the order of their file, and then the others by their place. */
const inOrder = (a: Addition, b: Addition) =>
  (a.order ?? Infinity) - (b.order ?? Infinity) ||
  (a.at?.[0]?.start ?? Infinity) - (b.at?.[0]?.start ?? Infinity) ||
  0;

export function annotationsOf(
  rows: readonly Addition[],
  record: string | undefined,
  rangesOf: (row: Addition) => Range[],
): Annotation[] {
  return rows
    .filter((row) => row.kind !== 'cut' && row.kind !== 'record' && !isSuggested(row))
    .sort(inOrder)
    .map((row) => {
      const { id, kind, label, layer, value, source, ends } = row;
      const isOfDocument = ends?.[0]!.id === record;
      return {
        id,
        kind: kind as Kind,
        label,
        layer,
        value,
        source,
        at: row.at && rangesOf(row),
        ends: isOfDocument ? undefined : ends,
      };
    });
}

function docOf(
  region: Region,
  sentences: Excerpt['sentences'],
  rows: readonly Addition[],
): ExportedDoc {
  const { holder, imported, isWhole } = region;
  const { spelled } = holder;
  const [lead = '', trail = ''] = isWhole ? [] : (imported?.record!.padding ?? []);
  const from = spelled.fromFile(region.start);
  const text = lead + spelled.text.slice(from, spelled.fromFile(region.end)) + trail;
  const inside = (offset: number) => Math.max(0, Math.min(text.length, offset));
  const local = ({ start, end }: Range, [before, after]: readonly number[] = [0, 0]) => ({
    start: inside(spelled.fromFile(start) - from + lead.length + before!),
    end: inside(spelled.fromFile(end) - from + lead.length + after!),
  });
  const rangesOf = ({ at }: Addition) =>
    at!.reduce<Range[]>((ranges, piece) => {
      const [own, last] = [local(piece, piece.inset), ranges.at(-1)];
      const goesOn =
        piece.joins &&
        last &&
        last.end <= own.start &&
        text.slice(last.end, own.start).trim() === '';
      return goesOn ? ranges.with(-1, { start: last.start, end: own.end }) : [...ranges, own];
    }, []);
  const facts = imported && factsOf(imported);
  const own = [...holder.fields].filter(([key]) => key !== holder.textField);
  // The project's copy of a record has only its id, so an imported document says all that there is.
  const fields = new Map([
    ...(facts?.fields ?? []),
    ...own.filter(([key]) => !facts?.fields.has(key) && !(facts?.source && key === 'id')),
  ]);
  const needsId = idOf({ fields }) === undefined && !facts?.source && !facts?.isLaidOut;
  const offset = isWhole || imported ? undefined : from;
  return {
    ...facts,
    text,
    fields: new Map([
      ...fieldsOf({ id: needsId ? holder.name : undefined }),
      ...fields,
      ...fieldsOf({ offset }),
    ]),
    sentences: sentences
      .map((sentence) =>
        sentence.tokens.flatMap((token) =>
          token.hidden ? [] : { ...token, ...local(placeOf(sentence, token)) },
        ),
      )
      .filter(({ length }) => length > 0),
    annotations: annotationsOf(rows, imported?.id, rangesOf),
  };
}

/** The documents of a file. With `wantsFiles`, a file with a text on each line is one document. */
export function docsIn(file: ProjectText, excerpt: Excerpt, wantsFiles: boolean): ExportedDoc[] {
  const rows = copiesOf(excerpt);
  const regions = regionsOf(
    file,
    rows.filter(({ record }) => record),
    wantsFiles,
  );
  const regionAt = (offset: number) =>
    regions[lastAtOrBefore(regions, ({ start }) => start, offset)];
  const byId = new Map(rows.map((row) => [row.id, row]));
  const regionOf = (row: Addition) => {
    let own = row;
    for (let steps = 0; own.ends && steps < rows.length; steps++) own = byId.get(own.ends[0]!.id)!;
    return own.at && regionAt(own.at[0]!.start);
  };
  // An edit can leave the pieces of one review in several texts.
  const apart = rows.flatMap((row) =>
    row.kind === 'review'
      ? [...groupedBy(row.at!, ({ start }) => regionAt(start)).values()].map((at) => ({
          ...row,
          at,
        }))
      : row,
  );
  const [sentences, grouped] = [
    groupedBy(excerpt.sentences, (each) => regionAt(extentOf(each).start)),
    groupedBy(apart, regionOf),
  ];
  const docs = regions.flatMap((region) => {
    if (!region.isWhole && !sentences.has(region)) return [];
    const own = (grouped.get(region) ?? []).filter(
      ({ kind, at = [] }) =>
        kind === 'record' || at.every(({ start }) => regionAt(start) === region),
    );
    // Two branches may each have imported the document.
    const records = new Set(own.flatMap(({ id, record }) => (record ? id : [])));
    const isOfOther = ({ ends }: Addition) =>
      records.has(ends?.[0]!.id ?? '') && ends![0]!.id !== region.imported?.id;
    return {
      doc: docOf(
        region,
        sentences.get(region) ?? [],
        withoutDangling(own.filter((row) => !isOfOther(row))),
      ),
      holder: region.isWhole ? region.holder : undefined,
    };
  });
  return withOwnRecords(file, docs);
}
