import { range } from '../base/numbers';
import { NO_FEATURES } from '../corpus/feats';
import { spansOf } from '../document/iob';
import { contractionsIn } from '../text/shares';
import type { TagColor } from './colors';
import type { TagSet } from './tag-set';
import type { Layer, Tagging } from './tagged-sentence';
import type { NotedSpan, PlacedSentence } from '../document/sentence';

/** `inner` is a span in or across another. `ruled` is a word's colour as a line under it, and `ruledDoubt` the same in dots. */
export type MarkStyle =
  'words' | 'spans' | 'inner' | 'lines' | 'doubt' | 'confirmed' | 'ruled' | 'ruledDoubt';

/** Something to draw over a range of the document. A label goes after its range. */
export interface Mark {
  start: number;
  end: number;
  style: MarkStyle;
  color?: TagColor;
  label?: string;
}

export interface MarkOptions {
  /** The labels and families to show. Empty shows all. */
  only: ReadonlySet<string>;
  /** Tags less likely than this are marked as doubtful. */
  doubtBelow: number;
}

/** Follows the label of a tag that the user has confirmed. */
export const CONFIRMED = '✓';

export function passesFilter(label: string, tagSet: TagSet, only: ReadonlySet<string>): boolean {
  if (tagSet.isFeatures && label.split('|').some((feature) => only.has(feature))) return true;
  return only.has(label) || only.has(tagSet.familyOf(label) ?? label);
}

/** A filter made for other models would hide everything, so it is set aside. */
export function filterInEffect(
  names: readonly string[],
  layers: readonly Layer<unknown>[],
): Set<string> {
  const only = new Set(names);
  const applies = layers.some(({ tagSet }) =>
    tagSet.labels.some((label) => passesFilter(label, tagSet, only)),
  );
  return applies ? only : new Set();
}

/** The labelled runs of tokens: each span, or each tagged token. */
function runsOf({ tags }: Tagging, { kind }: TagSet) {
  if (kind === 'spans') return spansOf(tags);
  return tags.flatMap((type, start) => (type === undefined ? [] : { start, end: start + 1, type }));
}

const MOST_NOTES = 3;

/** What follows a span's label. */
function notesOf({ notes = [], links = [] }: Partial<NotedSpan> = {}): string[] {
  const all = [...notes, ...new Set(links.map(({ label }) => `→${label}`))];
  return all.length > MOST_NOTES ? [...all.slice(0, MOST_NOTES - 1), '+'] : all;
}

/** What to draw on one sentence, for all its layers together. */
export function marksOf(
  { offset, tokens }: PlacedSentence,
  taggings: readonly { tagSet: TagSet; tagging: Tagging; noted?: readonly NotedSpan[] }[],
  { only, doubtBelow }: MarkOptions,
): Mark[] {
  const marks: Mark[] = [];
  const inEntity = new Set<number>();
  const certainty = { doubt: new Set<number>(), confirmed: new Set<number>() };
  const mark = (first: number, last: number, style: MarkStyle, color?: TagColor, label?: string) =>
    marks.push({
      start: offset + tokens[first]!.start,
      end: offset + tokens[last]!.end,
      style,
      color,
      label,
    });
  const turnOf = ({ kind, isFeatures }: TagSet) => (kind === 'spans' ? 0 : isFeatures ? 2 : 1);
  const spansFirst = taggings.toSorted((a, b) => turnOf(a.tagSet) - turnOf(b.tagSet));
  const ofWords = new Map<number, Mark>();

  for (const { tagSet, tagging, noted = [] } of spansFirst) {
    const shown = new Set<number>();
    for (const { start, end, type } of runsOf(tagging, tagSet)) {
      if (only.size > 0 && !passesFilter(type, tagSet, only)) continue;
      let [first, last] = [start, end - 1];
      while (first <= last && tokens[first]!.hidden) first++;
      while (first <= last && tokens[last]!.hidden) last--;
      if (first > last) continue;
      // A comma needs no label, and an entity has just one.
      const quiet =
        tagSet.familyOf(type) === 'punctuation' || (tagSet.kind === 'words' && inEntity.has(first));
      const tick = tagging.pins?.[start] === undefined ? '' : CONFIRMED;
      const isBlank = tagSet.isFeatures && type === NO_FEATURES && !tick;
      // The editor would wrap a label at its full stops.
      const short = tagSet.isFeatures ? tagSet.shortOf(type).replaceAll('.', '·') : type;
      const notes = notesOf(noted.find((each) => !each.isInner && each.start === start));
      const label =
        (quiet || isBlank) && only.size === 0 ? undefined : [short + tick, ...notes].join(' ');
      // Features join the label of the part of speech, and leave it its colour.
      const host = tagSet.isFeatures ? ofWords.get(first) : undefined;
      if (!host) mark(first, last, tagSet.kind, tagSet.colorOf(type), label);
      else if (label) host.label = host.label ? `${host.label} ${label}` : label;
      if (!host && tagSet.kind === 'words') ofWords.set(first, marks.at(-1)!);
      for (let i = first; i <= last; i++) {
        shown.add(i);
        if (tagSet.kind === 'spans' && !tagSet.isChunks) inEntity.add(i);
      }
    }
    // The shortest first, so that labels which meet read from the inside out.
    for (const span of noted.toSorted((a, b) => b.start - a.start)) {
      const { start, end, label, isInner } = span;
      if (!isInner || (only.size > 0 && !passesFilter(label, tagSet, only))) continue;
      mark(
        start,
        end - 1,
        'inner',
        tagSet.colorOf(label),
        `[${[label + CONFIRMED, ...notesOf(span)].join(' ')}]`,
      );
    }
    tokens.forEach(({ hidden }, i) => {
      if (hidden || (only.size > 0 && !shown.has(i))) return;
      if (tagging.pins?.[i] !== undefined) certainty.confirmed.add(i);
      else if ((tagging.confidence?.[i] ?? 1) < doubtBelow) certainty.doubt.add(i);
    });
  }
  // No label may stand inside a contraction, so its last word carries them all.
  for (const { start, end } of contractionsIn(tokens)) {
    const own = range(end - start).flatMap((at) => ofWords.get(start + at) ?? []);
    const label = own.flatMap((each) => each.label ?? []).join('+');
    const last = own.findLast((each) => each.start < each.end) ?? own[0];
    for (const each of own) each.label = undefined;
    if (!last || !label) continue;
    if (last.start === last.end) last.start = offset + tokens[start]!.start;
    Object.assign(last, { label, end: offset + tokens[end - 1]!.end });
  }
  for (const style of ['confirmed', 'doubt'] as const) {
    for (const i of certainty[style]) mark(i, i, style);
  }
  // Where labels meet, the word's comes before its span's.
  return marks
    .filter(({ start, end }) => start < end)
    .sort((a, b) => a.end - b.end || Number(a.style === 'spans') - Number(b.style === 'spans'));
}
