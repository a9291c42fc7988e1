// The disputes that merges and imports have left in a tag set, as the panel shows them.
import { choosing, choosingLink } from '../annotation/agreement/settle';
import type { Row } from '../annotation/store/entry';
import type { Example } from '../annotation/store/example';
import type { NewId } from '../annotation/store/ids';
import { type Dispute, disputedLinksOf, type Side } from '../annotation/store/resolve';
import type { Store } from '../annotation/store/store';
import { summaryOf } from '../annotation/store/summary';
import type { Range } from '../base/range';
import { wordsIn } from '../document/projection';
import { type Comparison, CONTEXT, type DisagreementView, type Reading } from './agreement';
import { describeTarget } from './links';

type Item = Comparison['items'][number];

const spelled = ({ versions: [entry] }: Example, start: number, end?: number) =>
  entry!.words
    .slice(start, end)
    .map(({ form, spaceAfter }) => (spaceAfter ? `${form} ` : form))
    .join('');

const summaryOfParts = (parts: Reading['parts']) =>
  parts.map(({ text, label }) => (label ? `[${label} ${text}]` : text)).join(' ');

/** Authors without a name, and two versions by one author, are told apart by numbers. */
function named(readings: readonly Reading[]): Reading[] {
  return readings.map((reading, at) => {
    const { name } = reading;
    const isShared = readings.some((other) => other !== reading && other.name === name);
    return {
      ...reading,
      name: !name ? `Version ${at + 1}` : isShared ? `${name}, version ${at + 1}` : name,
    };
  });
}

function viewAround(
  example: Example,
  { start, end }: Range,
  readings: readonly Reading[],
): DisagreementView {
  const [from, to] = [Math.max(0, start - CONTEXT), end + CONTEXT];
  const words = spelled(example, start, end);
  return {
    file: example.versions[0]!.document,
    before: (from > 0 ? '… ' : '') + spelled(example, from, start),
    words: words.trim(),
    after:
      (words.endsWith(' ') ? ' ' : '') +
      spelled(example, end, to) +
      (to < example.places.length ? '…' : ''),
    text: spelled(example, 0).trim(),
    readings: named(readings),
  };
}

function readingOf(example: Example, words: Range, { by, keeps }: Side): Reading {
  const marked = keeps
    .flatMap(({ at, label }) => at.map((range) => ({ ...wordsIn(example.places, range)!, label })))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  let reached = words.start;
  const parts: Reading['parts'] = marked.flatMap(({ start, end, label }) => {
    const gap = spelled(example, reached, start);
    reached = Math.max(reached, end);
    return [{ text: gap.trim() }, { text: spelled(example, start, end).trim(), label }];
  });
  const all = [...parts, { text: spelled(example, reached, words.end).trim() }].filter(
    ({ text }) => text,
  );
  return { name: by, parts: all, summary: summaryOfParts(all) };
}

function itemOf(store: Store, example: Example, dispute: Dispute, newId: NewId): Item {
  const words = wordsIn(example.places, dispute)!;
  const absence = store.isSpans ? undefined : 'no tag';
  return {
    view: viewAround(
      example,
      words,
      dispute.sides.map((side) => ({ ...readingOf(example, words, side), absence })),
    ),
    choices: dispute.sides.map((side) => choosing(example, dispute, side, newId)),
  };
}

function linkItemOf(store: Store, example: Example, versions: readonly Row[]): Item {
  const readings = versions.map((row): Reading => {
    const label = [row.label, row.value].filter(Boolean).join(': ');
    const parts = row.deleted ? [] : [{ text: describeTarget(store, row), label }];
    return { name: row.by, parts, summary: summaryOfParts(parts), absence: 'deleted' };
  });
  return {
    view: viewAround(example, { start: 0, end: example.places.length }, readings),
    choices: versions.map(choosingLink),
  };
}

export function disputesOf(store: Store, newId: NewId): Comparison {
  const items = summaryOf(store).disputed.flatMap((example) => [
    ...example.disputes.map((dispute) => itemOf(store, example, dispute, newId)),
    ...example.versions
      .flatMap(disputedLinksOf)
      .map((versions) => linkItemOf(store, example, versions)),
  ]);
  return { names: [], items };
}
