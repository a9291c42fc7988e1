import { hullOf, type Range } from '../../base/range';
import type { Annotation, End } from '../../document/doc';
import { quote, type Collector } from '../collector';
import { filledLines, share, textFileOf } from '../format';
import type { Format, OpenReader, Sample } from '../format';
import { keptOf } from '../losses';
import { fieldsOf } from '../record';
import { readSpannedText, sentencesByLine } from '../spanned-text';
import { CodePoints } from '../standoff';
import { bodyOf, BRAT, type LineLayout, type PairLayout, RELATION_ROLES } from './brat-writer';
import { writeBrat, writtenOf } from './brat-writer';

const TEXT_BOUND = /^T\S*\t(\S+)\s(\d+\s\d+(?:;\d+\s\d+)*)(?:\t(.*)|\s*)$/s;
/** Relations, events, attributes, normalisations, notes and equivalences mark no text. */
const OTHER_ANNOTATION = /^(?:[REAMN#]\S*|\*)\t/;

/** A line of the file. The ends of its annotation are the file's ids, and `at` has its offsets. */
interface Line extends LineLayout {
  line: number;
  body: string;
  annotation: Omit<Annotation, 'id'>;
  covered?: string;
}

function recognises(sample: Sample): boolean {
  if (sample.extension === 'ann') return true;
  const lines = filledLines(sample.lines);
  const isAnnotation = (line: string) => TEXT_BOUND.test(line) || OTHER_ANNOTATION.test(line);
  return lines.some((line) => TEXT_BOUND.test(line)) && share(lines, isAnnotation) >= 0.8;
}

/** Parses a line of an .ann file; undefined if it has no known form. */
function lineOf(row: string, line: number): Line | undefined {
  const [, id = '', rest = ''] = /^(\S+)\t(.*)$/s.exec(row) ?? [];
  const [, type, offsets, covered] = TEXT_BOUND.exec(row) ?? [];
  if (type !== undefined) {
    const at = offsets!.split(';').map((pair) => {
      const [start = 0, end = 0] = pair.split(/\s/).map(Number);
      return { start, end };
    });
    return { id, line, body: rest, covered, annotation: { kind: 'span', label: type, at } };
  }
  const [, head = '', after = ''] = /^([^\t]*[^\s])(.*)$/s.exec(rest) ?? [];
  const [label = '', ...items] = head.trim().split(/ +/);
  const of = [{ role: 'of', id: items[0] ?? '' }];
  const own = { id, line, body: head, tail: after };
  const endOf = (item: string): End => {
    const colon = item.lastIndexOf(':');
    return { role: item.slice(0, Math.max(0, colon)), id: item.slice(colon + 1) };
  };
  const [first, ends] = [endOf(label), items.map(endOf)];
  if (!OTHER_ANNOTATION.test(row) || (items.length === 0 && !id.startsWith('E'))) return undefined;
  switch (id.charAt(0)) {
    case 'R': {
      if (ends.length !== 2 || ends.some(({ role }) => !role)) return undefined;
      const roles = ends.map(({ role }) => role);
      const named = ends.map((end, at) => ({ ...end, role: at ? 'to' : 'from' }));
      const annotation = { kind: 'link', label, ends: named } as const;
      return { ...own, annotation, ...(roles.join() !== RELATION_ROLES.join() && { roles }) };
    }
    case 'E': {
      if ([first, ...ends].some(({ role }) => !role)) return undefined;
      const all = [{ ...first, role: 'trigger' }, ...ends];
      return { ...own, annotation: { kind: 'link', label: first.role, ends: all } };
    }
    case '*': {
      const members = items.map((member) => ({ role: 'member', id: member }));
      return { ...own, annotation: { kind: 'link', label, ends: members } };
    }
    case '#': {
      const value = after.replace(/^ *\t/, '');
      return { id, line, body: rest, annotation: { kind: 'note', label, ends: of, value } };
    }
    default: {
      const value = items.length > 1 ? { value: items.slice(1).join(' ') } : {};
      return { ...own, annotation: { kind: 'attribute', label, ends: of, ...value } };
    }
  }
}

/** One way of counting offsets, and the text as it was counted. */
class OffsetUnitDetector {
  private readonly points: CodePoints;
  private readonly shift: number;

  constructor(
    readonly text: string,
    readonly layout: PairLayout = {},
  ) {
    this.points = new CodePoints(text, layout.unit);
    this.shift = Number(!!layout.isMarked);
  }

  readonly offsetOf = (at: number) => this.points.fromUnits(at) + this.shift;

  fragments({ annotation }: Line): Range[] {
    const convert = (offset: number) => this.points.toUnits(offset - this.shift);
    return annotation.at!.map(({ start, end }) => ({ start: convert(start), end: convert(end) }));
  }

  covered(line: Line): string {
    return this.fragments(line)
      .map(({ start, end }) => this.text.slice(start, end))
      .join(' ');
  }

  fits(line: Line): boolean {
    const spaced = (text: string) => text.normalize().replace(/\s+/g, ' ').trim();
    const inText = ({ start, end }: Range) => start >= 0 && start <= end && end <= this.text.length;
    if (!this.fragments(line).every(inText)) return false;
    return !line.covered || spaced(line.covered) === spaced(this.covered(line));
  }

  /** Fragments that only a line end parts are one piece. */
  pieces(line: Line): Range[] {
    const pieces: Range[] = [];
    for (const fragment of this.fragments(line).sort((a, b) => a.start - b.start)) {
      const last = pieces.at(-1);
      const gap = last ? this.text.slice(last.end, fragment.start) : '';
      if (gap.trim() === '' && /[\r\n]/.test(gap)) pieces.push(hullOf([pieces.pop()!, fragment]));
      else pieces.push(fragment);
    }
    return pieces;
  }
}

/**
 * Finds the unit of a file's offsets. brat counts code points, but line ends change on the way, and
 * other tools count otherwise.
 */
function bestCounting(text: string, spans: readonly Line[]): OffsetUnitDetector {
  const usual = new OffsetUnitDetector(text);
  if (spans.every((span) => usual.fits(span))) return usual;
  const countings = [
    usual,
    new OffsetUnitDetector(text, { unit: 'code-points-lf' }),
    new OffsetUnitDetector(text.replace(/\r?\n/g, '\r\n')),
    new OffsetUnitDetector(text, { unit: 'utf-16' }),
    new OffsetUnitDetector(text, { unit: 'utf-16-lf' }),
    new OffsetUnitDetector(text, { isMarked: true }),
  ];
  const scores = countings.map((counting) => share(spans, (each) => counting.fits(each)));
  return countings[scores.indexOf(Math.max(...scores))]!;
}

/** The annotations of the lines that are `sound`. One that names a missing one is reported. */
function annotationsOf(out: Collector, counting: OffsetUnitDetector, sound: readonly Line[]) {
  const ids = new Map(sound.toReversed().map(({ id, line }) => [id, `${line}`]));
  const names = new Map(sound.map(({ id, line }) => [`${line}`, id]));
  const all = sound.map((line): Annotation => {
    const { at, ends } = line.annotation;
    const annotation: Annotation = { id: `${line.line}`, ...line.annotation };
    if (at) annotation.at = counting.pieces(line);
    if (ends) annotation.ends = ends.map(({ role, id }) => ({ role, id: ids.get(id) ?? '' }));
    const { id, tail, roles, body } = line;
    const usual = bodyOf(
      annotation,
      counting.text,
      counting.offsetOf,
      (own) => names.get(own)!,
      roles,
    );
    const isPadded = body.startsWith(usual) && body.slice(usual.length).trim() === '';
    const layout: LineLayout = isPadded
      ? { id, roles, tail: body.slice(usual.length) + (tail ?? '') }
      : { id, roles, tail, was: [usual, body] };
    return { ...annotation, source: { format: BRAT, written: writtenOf(layout) } };
  });
  const kept = keptOf(all, ({ ends = [] }) => ends.every(({ id }) => id !== ''), {});
  const present = new Set(kept.map(({ id }) => id));
  for (const { id, line, annotation } of sound) {
    if (present.has(`${line}`)) continue;
    const missing = annotation.ends!.find((end) => !present.has(ids.get(end.id) ?? ''))!;
    out.report(line, 1, `${id} names ${quote(missing.id)}, which is missing, and is left out`);
  }
  return kept;
}

function readDocument(out: Collector, source: string, lines: readonly Line[], isOpen: boolean) {
  const counting = bestCounting(
    source,
    lines.filter(({ annotation }) => annotation.at),
  );
  const { text } = counting;
  const doubtful: Range[] = [];
  const sound = lines.filter((each) => {
    if (!each.annotation.at || counting.fits(each)) return true;
    const [found, said] = [quote(counting.covered(each)), quote(each.covered ?? '')];
    out.report(each.line, 1, `the text has ${found} there, not ${said}`);
    for (const fragment of counting.fragments(each)) doubtful.push(fragment);
    return false;
  });
  doubtful.sort((a, b) => b.start - a.start);
  out.startsDocument = true;
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf('\n');
  const file = textFileOf(out.options.file);
  const id = /[^\\/]*$/.exec(file)![0];
  const layout: PairLayout = { ...counting.layout, isOpen: isOpen || undefined };
  const spanned = {
    text,
    annotations: annotationsOf(out, counting, sound),
    // As in brat's own display, a line end also ends a sentence.
    sentences: sentencesByLine(text),
    doc: {
      fields: fieldsOf({ id }),
      name: out.options.name ?? id.replace(/\.\w+$/, ''),
      source: { format: BRAT, written: JSON.stringify(layout) },
    },
  };
  const sentences = readSpannedText(out, spanned, ({ text: word, tag, start, end }) => {
    for (; lineEnd >= 0 && lineEnd < start; line++) {
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf('\n', lineStart);
    }
    for (; (doubtful.at(-1)?.start ?? Infinity) < end; doubtful.pop()) out.leaveOut();
    return out.add(word, tag, line, start - lineStart + 1);
  });
  for (const sentence of sentences) sentence.file = file;
}

const read: OpenReader = (out) => {
  const source =
    out.options.text ?? out.refuse(1, 'brat annotations need their .txt file beside them');
  const lines: Line[] = [];
  let isOpen = false;
  return {
    line(text, start, end, line) {
      const [row, last] = [text.slice(start, end), lines.at(-1)];
      const found = lineOf(row, line);
      isOpen = end === text.length;
      if (found) lines.push(found);
      else if (row.trim() === '') {
        if (last) last.tail = `${last.tail ?? ''}\n${row}`;
      } else if (OTHER_ANNOTATION.test(row))
        out.report(line, 1, 'expected a type and the IDs that it joins or describes');
      else out.report(line, 1, 'expected an ID, a tab, "TYPE START END", a tab and the text');
    },
    finish: () => readDocument(out, source, lines, isOpen),
  };
};

export const brat = {
  title: 'brat standoff',
  extension: '.ann',
  hint: 'An .ann file and its text',
  recognises,
  read,
  writeDocs: writeBrat,
  holds: ['pieces', 'relations', 'events', 'equivalences', 'attributes', 'notes'],
  ofWholeTexts: true,
  standoff: true,
} satisfies Format;
