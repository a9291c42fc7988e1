// What the user's commands change in a sentence.
import type { Tags } from '../../document/projection';
import { range } from '../../base/numbers';
import { iob2Of, OUTSIDE, type Span, spansOf } from '../../document/iob';
import { overlap, type Range } from '../../base/range';

/** New tags by token index. Undefined takes a confirmation back. */
export type Retagging = Map<number, string | undefined>;

/**
 * Makes the tokens one span, or with the type '' no span. The rest of a confirmed span there is let
 * go; in an accepted sentence it becomes outside, so that the sentence stays accepted.
 */
export function markSpan(pins: Tags, { start, end, type }: Span): Retagging {
  const tags = unconfirm(pins, { start, end }, true);
  if (pins.length > 0 && pins.every(Boolean))
    for (const index of tags.keys()) tags.set(index, OUTSIDE);
  const own = iob2Of(type ? [{ start: 0, end: end - start, type }] : [], end - start);
  own.forEach((tag, index) => tags.set(start + index, tag));
  return tags;
}

/** Gives the tokens a label: as one span, or each for itself. */
export function retaggingFor(pins: Tags, span: Span, isSpans: boolean): Retagging {
  const { start, end, type } = span;
  return isSpans
    ? markSpan(pins, span)
    : new Map(range(end - start).map((at) => [start + at, type]));
}

/** The confirmed spans that the new tags take away, other than by giving one of them another label. */
export function spansReplacedBy(pins: Tags, tags: Retagging): Span[] {
  const now = spansOf(pins.map((pin, index) => (tags.has(index) ? tags.get(index) : pin)));
  const touching = (old: Span) => now.filter((span) => overlap(span, old));
  return spansOf(pins).filter((old) =>
    touching(old).some(({ start, end }) => start !== old.start || end !== old.end),
  );
}

/**
 * Removes the confirmed tags in a range. A span is confirmed as a whole, and so is let go as a
 * whole.
 */
export function unconfirm(pins: Tags, { start, end }: Range, isSpans: boolean): Retagging {
  const spans = isSpans ? spansOf(pins).filter((span) => span.start < end && span.end > start) : [];
  const tags: Retagging = new Map();
  const last = Math.max(end, spans.at(-1)?.end ?? end);
  for (let i = Math.min(start, spans[0]?.start ?? start); i < last; i++) tags.set(i, undefined);
  return tags;
}

/**
 * Gives one word of a span layer a tag, and confirms the span that this makes of it: the span that
 * it begins under another label, or else the one that `predict` finds under the new pin.
 */
export function retagInSpan(
  { pins, shown }: { pins: Tags; shown: Tags },
  index: number,
  tag: string,
  predict: (pins: Tags) => Tags,
): Retagging {
  const around = (tags: Tags) => spansOf(tags).find((s) => s.start <= index && index < s.end);
  const [old, type] = [around(shown), tag.slice(2)];
  if (tag === OUTSIDE) {
    // What is left of a confirmed span stays confirmed.
    const next = pins[index + 1];
    const tags: Retagging = new Map([[index, tag]]);
    return next?.startsWith('I-') ? tags.set(index + 1, `B-${next.slice(2)}`) : tags;
  }
  if (old && old.start < index === tag.startsWith('I-')) return markSpan(pins, { ...old, type });
  if (old && pins[index] && tag.startsWith('B-')) {
    const head = markSpan(pins, { ...old, end: index });
    return new Map([...head, ...markSpan([], { start: index, end: old.end, type })]);
  }
  const trial = shown.map((_, i) => (i === index ? tag : pins[i]));
  return markSpan(pins, around(predict(trial)) ?? { start: index, end: index + 1, type });
}
