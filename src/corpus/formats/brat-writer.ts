// The lines of an .ann file.
import type { Range } from '../../base/range';
import type { Annotation, Doc } from '../../document/doc';
import { onOneLine, type OpenDocWriter } from '../format';
import { countUntagged, isMark, writtenBy } from '../span-view';
import { kindOf } from '../losses';
import type { OffsetUnit } from '../record';
import { CodePoints, trimmed } from '../standoff';

export const BRAT = 'brat';

/** How a pair of files differs from the usual. */
export interface PairLayout {
  unit?: OffsetUnit;
  /** The text begins with a byte-order mark, which the offsets count. */
  isMarked?: boolean;
  /** The file's last line has no line end. */
  isOpen?: boolean;
}

/** What a line says beside its annotation. */
export interface LineLayout {
  id: string;
  /** What follows the annotation: white space, blank lines, or the name of a normalisation. */
  tail?: string;
  /** The roles of a relation's ends, unless they are Arg1 and Arg2. */
  roles?: string[];
  /** A line that we would write otherwise: as we would, and as it was. */
  was?: [usual: string, written: string];
}

export const RELATION_ROLES = ['Arg1', 'Arg2'];
const PREFIXES: Record<string, string> = {
  relations: 'R',
  events: 'E',
  equivalences: '*',
  attributes: 'A',
  notes: '#',
};

/**
 * Packs a line's layout into a string. Most lines have nothing but their id and tail, which need no
 * JSON.
 */
export const writtenOf = (layout: LineLayout): string =>
  (layout.roles ?? layout.was) || /\S/.test(layout.tail ?? '')
    ? JSON.stringify(layout)
    : layout.id + (layout.tail ?? '');

function layoutOf(annotation: Annotation): LineLayout | undefined {
  const { format, written = '' } = annotation.source ?? {};
  if (format !== BRAT) return undefined;
  if (written.startsWith('{')) return writtenBy(BRAT, annotation);
  const [, id, tail] = /^(\S*)(.*)$/s.exec(written)!;
  return { id: id!, tail };
}

/** brat refuses a span with a line end in it, and keeps it as fragments. */
function fragmentsOf(text: string, range: Range): Range[] {
  const covered = text.slice(range.start, range.end);
  if (!/[\r\n]/.test(covered)) return [range];
  const lines = Array.from(covered.matchAll(/[^\r\n]+/g), ({ 0: line, index }) =>
    trimmed(text, { start: range.start + index, end: range.start + index + line.length }),
  ).filter(({ start, end }) => end > start);
  return lines.length > 0 ? lines : [{ start: range.start, end: range.start }];
}

const asName = (text: string) => text.replace(/\s/g, '_');

/** What follows a line's id and tab. */
export function bodyOf(
  annotation: Annotation,
  text: string,
  offsetOf: (at: number) => number,
  idOf: (id: string) => string,
  roles = RELATION_ROLES,
): string {
  const { at, ends = [], value } = annotation;
  const label = asName(annotation.label);
  if (at) {
    const fragments = at.flatMap((range) => fragmentsOf(text, range));
    const offsets = fragments.map(({ start, end }) => `${offsetOf(start)} ${offsetOf(end)}`);
    const covered = fragments.map(({ start, end }) => text.slice(start, end)).join(' ');
    return `${label} ${offsets.join(';')}\t${covered}`;
  }
  const ids = ends.map(({ id }) => idOf(id));
  switch (kindOf({ ...annotation, layer: undefined })) {
    case 'relations':
      return [
        label,
        ...ends.map(({ role }, index) => `${roles[Number(role === 'to')]!}:${ids[index]!}`),
      ].join(' ');
    case 'events':
      return ends
        .map(({ role }, index) => `${index ? asName(role) : label}:${ids[index]!}`)
        .join(' ');
    case 'notes':
      return `${label || 'AnnotatorNotes'} ${ids[0]!}\t${(value ?? '').replace(/[\r\n]+/g, ' ')}`;
    default:
      return [label, ...ids, ...(value ? [asName(onOneLine(value))] : [])].join(' ');
  }
}

/**
 * Writes a line as it was. What is before a line's tab and the quote after it each stay as they
 * were written, unless changed.
 */
function asWritten(body: string, was: NonNullable<LineLayout['was']>): string {
  const [now, usual, written] = [body, ...was].map((each) =>
    /^([^\t]*)(.*)$/s.exec(each)!.slice(1),
  );
  return now!.map((part, at) => (part === usual![at] ? written![at] : part)).join('');
}

/** The file that a document's annotations point into. */
export function standoffText(doc: Doc): string {
  if (doc.isLaidOut) return doc.text.endsWith('\n') ? doc.text : `${doc.text}\n`;
  return (writtenBy<PairLayout>(BRAT, doc)?.isMarked ? '\uFEFF' : '') + doc.text;
}

/** The id of each annotation: its own if `mayClaim` and no earlier one has it, or else the next free. */
function idsOf(
  annotations: readonly Annotation[],
  layouts: readonly (LineLayout | undefined)[],
  highest: Map<string, number>,
  mayClaim: boolean,
): Map<string, string> {
  const [ids, taken] = [new Map<string, string>(), new Set<string>()];
  layouts.forEach((layout, at) => {
    if (!mayClaim || !layout || taken.has(layout.id)) return;
    const [prefix, number] = [layout.id.charAt(0), Number(layout.id.slice(1))];
    if (Number.isSafeInteger(number))
      highest.set(prefix, Math.max(highest.get(prefix) ?? 0, number));
    taken.add(layout.id);
    ids.set(annotations[at]!.id, layout.id);
  });
  annotations.forEach((annotation, at) => {
    if (ids.has(annotation.id)) return;
    const prefix = layouts[at]?.id.charAt(0) ?? PREFIXES[kindOf(annotation) ?? ''] ?? 'T';
    highest.set(prefix, (highest.get(prefix) ?? 0) + 1);
    ids.set(annotation.id, prefix === '*' ? prefix : `${prefix}${highest.get(prefix)!}`);
  });
  return ids;
}

/** Documents after the first have their text after its text, and are numbered on from it. */
export const writeBrat: OpenDocWriter = (_, losses) => {
  const highest = new Map<string, number>();
  let [offset, parting, lineEnd] = [0, 0, ''];
  let first: PairLayout | undefined;
  return {
    doc(doc) {
      countUntagged(doc, BRAT, losses);
      const own = writtenBy<PairLayout>(BRAT, doc) ?? {};
      const file = standoffText(doc);
      if (file === '') return '';
      const points = new CodePoints(file, (first ??= own).unit);
      const start = offset + parting;
      const offsetOf = (at: number) => start + points.fromUnits(at + Number(!!own.isMarked));
      const annotations = doc.annotations.filter((each) => isMark(each) || each.ends);
      const layouts = annotations.map(layoutOf);
      const ids = idsOf(annotations, layouts, highest, start === 0);
      const lines = annotations.map((annotation, at) => {
        const { tail = '', roles, was } = layouts[at] ?? {};
        const body = bodyOf(annotation, doc.text, offsetOf, (id) => ids.get(id)!, roles);
        return `${ids.get(annotation.id)!}\t${was ? asWritten(body, was) : body}${tail}`;
      });
      [offset, parting] = [start + points.fromUnits(file.length), Number(!file.endsWith('\n'))];
      if (lines.length === 0) return '';
      const before = lineEnd;
      lineEnd = own.isOpen ? '\n' : '';
      return before + lines.join('\n') + (own.isOpen ? '' : '\n');
    },
  };
};
