// Lays a graph out as brat does: lines of words, boxes for spans above them, and arcs above those.
import { groupedBy } from '../../base/grouped-by';
import { overlap, type Range, sameRange } from '../../base/range';
import type { Graph, GraphLink, GraphSpan } from './graph';

export const [WORD_SIZE, LABEL_SIZE, BOX_HEIGHT] = [14, 10, 13];
const [MARGIN, SPACE, PADDING] = [12, 7, 3];
const [BOX_STEP, ARC_STEP, LINE_GAP] = [BOX_HEIGHT + 3, 13, 12];
/** An arc leaves a box so far from its middle, so that those which come and go stay apart. */
const SPREAD = 4;
const SURE = 0.9;

/** Ranges here are of pixels from the left. */
interface Box extends Range {
  span: GraphSpan;
  /** Of a span over several lines, only the boxes that have room show the label. */
  hasLabel: boolean;
  line: number;
  /** The box's top. Until the lines are placed, it counts up from the words. */
  y: number;
}

/** A link, or its part in one line. Where it has no box, it runs to the line's edge. */
interface Arc extends Range {
  link: GraphLink;
  /** The link's label, with its probability if that is in doubt. */
  label: string;
  /** The spans at its two ends, as far as they are on the page. */
  source: GraphSpan;
  target?: GraphSpan;
  line: number;
  y: number;
  from: { x: number; box?: Box };
  to: { x: number; box?: Box };
}

export interface GraphLayout {
  words: (Range & { text: string; offset: number; line: number; y: number })[];
  boxes: Box[];
  arcs: Arc[];
  height: number;
}

const labelOf = ({ label, p = 1 }: GraphLink) =>
  p < SURE ? `${label} ${Math.round(100 * p)}%` : label;

type Measure = (text: string, size: number) => number;

/** Whether a span covers a word. A word of a contraction may have no letters. */
const covers = (span: Range, word: Range) =>
  word.start === word.end || span.start === span.end ? sameRange(span, word) : overlap(span, word);

/** Places words on lines. A word is as wide as the labels over it need. */
function wrapped({ kind, sentences, spans, links }: Graph, width: number, measure: Measure) {
  const words: (GraphLayout['words'][number] & { at: Range })[] = [];
  const arriving = groupedBy(kind === 'tree' ? links : [], ({ to }) => to);
  const labelsOf = ({ id = '', label }: GraphSpan) => [
    label,
    ...(arriving.get(id) ?? []).map(labelOf),
  ];
  const widthOf = (span: GraphSpan) =>
    Math.max(...labelsOf(span).map((each) => measure(each, LABEL_SIZE))) + 2 * PADDING;
  let line = -1;
  for (const sentence of sentences) {
    const near = spans.filter(
      (span) => span.end >= sentence[0]!.start && span.start <= sentence.at(-1)!.end,
    );
    let x = Infinity;
    const sizes = sentence.map((word) => {
      const shares = near
        .filter((span) => covers(span, word))
        .map((span) => widthOf(span) / sentence.filter((each) => covers(span, each)).length);
      return Math.max(measure(word.text, WORD_SIZE), ...shares);
    });
    for (const [at, word] of sentence.entries()) {
      // The words under a label stay on one line.
      const label = Math.max(0, ...near.filter(({ start }) => start === word.start).map(widthOf));
      const size = sizes[at]!;
      let room = size;
      for (let next = at + 1; room < label - 1 && next < sizes.length; next++)
        room += SPACE + sizes[next]!;
      if (x + room > width - MARGIN && x > MARGIN) [x, line] = [MARGIN, line + 1];
      words.push({
        text: word.text,
        offset: word.start,
        at: word,
        start: x,
        end: x + size,
        line,
        y: 0,
      });
      x += size + SPACE;
    }
  }
  return words;
}

/** Puts each item, the narrowest first, one step above those that it would touch, and above `floor`. */
function stack<Item extends Range & { y: number }>(
  items: readonly Item[],
  step: number,
  floor: (item: Item) => number,
): void {
  const placed: Item[] = [];
  for (const item of items.toSorted((a, b) => a.end - a.start - (b.end - b.start))) {
    const below = placed.filter((other) => overlap(other, item)).map(({ y }) => y);
    item.y = Math.max(floor(item), ...below) + step;
    placed.push(item);
  }
}

const middleOf = ({ start, end }: Range) => (start + end) / 2;

function arcsOf({ links }: Graph, boxes: readonly Box[], width: number, measure: Measure): Arc[] {
  const byId = groupedBy(boxes, ({ span }) => span.id);
  return links.flatMap((link) => {
    const label = labelOf(link);
    const [from, to] = [byId.get(link.from)?.at(-1), byId.get(link.to)?.at(-1)];
    if (!from) return [];
    const isOnward =
      !to || to.line > from.line || (to.line === from.line && middleOf(to) >= middleOf(from));
    const [lean, near, far] = isOnward ? [SPREAD, 0, width] : [-SPREAD, width, 0];
    const start = { x: middleOf(from) + lean, box: from };
    const arc = (line: number, ends: Pick<Arc, 'from' | 'to'>): Arc => {
      const [left, right] = [ends.from.x, ends.to.x].sort((a, b) => a - b) as [number, number];
      const reach = Math.max(right - left, measure(label, LABEL_SIZE) + 2 * PADDING) / 2;
      const middle = Math.max(reach, Math.min(width - reach, (left + right) / 2));
      return {
        link,
        label,
        source: from.span,
        target: to?.span,
        line,
        y: 0,
        ...ends,
        start: middle - reach,
        end: middle + reach,
      };
    };
    const leaving = arc(from.line, { from: start, to: { x: far } });
    if (!to) return leaving;
    const end = { x: middleOf(to) - lean, box: to };
    return from.line === to.line
      ? arc(from.line, { from: start, to: end })
      : [leaving, arc(to.line, { from: { x: near }, to: end })];
  });
}

export function layOut(graph: Graph, width: number, measure: Measure): GraphLayout {
  const words = wrapped(graph, width, measure);
  const boxes = graph.spans.flatMap((span) =>
    [
      ...groupedBy(
        words.filter(({ at }) => covers(span, at)),
        ({ line }) => line,
      ),
    ].map(([line, own], part): Box => ({
      span,
      hasLabel: part === 0 || own.at(-1)!.end - own[0]!.start >= measure(span.label, LABEL_SIZE),
      line,
      y: 0,
      start: own[0]!.start - 1,
      end: own.at(-1)!.end + 1,
    })),
  );
  const arcs = arcsOf(graph, boxes, width, measure);
  const [boxesByLine, arcsByLine] = [
    groupedBy(boxes, ({ line }) => line),
    groupedBy(arcs, ({ line }) => line),
  ];
  let height = 0;
  for (const [line, own] of groupedBy(words, (word) => word.line)) {
    const [lower, upper] = [boxesByLine.get(line) ?? [], arcsByLine.get(line) ?? []];
    stack(lower, BOX_STEP, () => 0);
    stack(upper, ARC_STEP, (arc) =>
      Math.max(0, ...lower.filter((box) => overlap(box, arc)).map(({ y }) => y)),
    );
    const top = height + LINE_GAP + Math.max(0, ...[...lower, ...upper].map(({ y }) => y));
    for (const item of [...lower, ...upper]) item.y = top - item.y;
    for (const word of own) word.y = top;
    height = top + WORD_SIZE;
  }
  return { words, boxes, arcs, height: height + LINE_GAP };
}
