// A passage as spans and the links between them.
import type { Range } from '../../base/range';
import { spansOf } from '../../document/iob';
import { type PlacedSentence, placeOf } from '../../document/sentence';
import type { TagColor } from '../colors';
import type { Layer, Tagging } from '../tagged-sentence';

export interface GraphSpan extends Range {
  /** The pieces of one span share it. A suggested span has none. */
  id?: string;
  label: string;
  color?: TagColor;
  p: number;
}

export interface GraphLink {
  from: string;
  to: string;
  label: string;
  /** The probability of a suggested link. */
  p?: number;
  /** The model prefers another. */
  isRival?: boolean;
}

/** All ranges are offsets of the document. */
export interface Graph {
  /** What a click corrects. */
  kind: 'spans' | 'tree' | 'roles';
  /** In a graph of roles: the predicate's offset. */
  predicate?: number;
  sentences: (Range & { text: string })[][];
  spans: GraphSpan[];
  links: GraphLink[];
}

export function graphOf(
  read: readonly { sentence: PlacedSentence; tagging: Tagging }[],
  { id: layerId, tagSet }: Pick<Layer<unknown>, 'id' | 'tagSet'>,
  isShown: (offset: number) => boolean,
): Graph {
  const graph: Graph = { kind: 'spans', sentences: [], spans: [], links: [] };
  for (const { sentence, tagging } of read) {
    const words = sentence.tokens.map((token) => ({
      text: token.text,
      ...placeOf(sentence, token),
    }));
    const add = (
      { start, end }: Range,
      type: string,
      said: Pick<GraphSpan, 'id' | 'label' | 'p'>,
    ) =>
      graph.spans.push({
        start: words[start]!.start,
        end: words[end - 1]!.end,
        color: tagSet.colorOf(type),
        ...said,
      });
    graph.sentences.push(words.filter(({ start, end }) => start < end && isShown(start)));
    const noted = sentence.noted?.get(layerId) ?? [];
    for (const span of noted) {
      const { id, label, notes, links } = span;
      add(span, label, { id, label: [label, ...notes].join(' '), p: 1 });
      graph.links.push(...links.map((link) => ({ from: id, ...link })));
    }
    for (const span of spansOf(tagging.tags)) {
      if (noted.some(({ start, isInner }) => !isInner && start === span.start)) continue;
      const chances = tagging.pins?.[span.start]
        ? []
        : tagging.confidence?.subarray(span.start, span.end);
      add(span, span.type, { label: span.type, p: Math.min(1, ...(chances ?? [])) });
    }
  }
  return { ...graph, sentences: graph.sentences.filter(({ length }) => length > 0) };
}
