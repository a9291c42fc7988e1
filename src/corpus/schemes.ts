import { sum } from '../base/numbers';
import { closesSpan, isPrefixed, opensSpan, OUTSIDE, prefixed } from '../document/iob';

export const SCHEMES = ['none', 'iob2', 'iob1', 'bioes', 'bilou', 'start-continue', 'io'] as const;
export type Scheme = (typeof SCHEMES)[number];
type Tagged = readonly { tokens: readonly { tag?: string }[] }[];
type Tags = readonly (string | undefined)[];

const NO_ENTITY = 'NA';
/** A few mistyped tags do not stop a file from being one of spans. */
export const SPAN_SHARE = 0.8;
/** No part of speech is as frequent as this and named O. */
const OUTSIDE_SHARE = 0.3;

/**
 * The scheme of these sentences, whose tags occur as often as `counts` says.
 * Undefined while there is nothing to go by.
 */
export function detectScheme(
  sentences: Tagged,
  counts: ReadonlyMap<string, number>,
): Scheme | undefined {
  const marks = [...counts.keys()].filter((tag) => tag !== OUTSIDE && tag !== NO_ENTITY);
  if (marks.length === 0) return undefined;
  if (counts.has(NO_ENTITY) && !counts.has(OUTSIDE) && isStartContinue(sentences, marks)) {
    return 'start-continue';
  }
  const typed = marks.filter((tag) => tag.length > 1 && isPrefixed(tag));
  const bare = counts.has('B') && counts.has(OUTSIDE) && marks.every(isPrefixed);
  if (typed.length === 0 && !bare) return 'none';

  let fitting = 0;
  let total = 0;
  for (const [tag, count] of counts) {
    total += count;
    if (fitsScheme(tag, 'iob2')) fitting += count;
  }
  if (fitting < total * SPAN_SHARE) return 'none';
  if (typed.some((tag) => /^[LU]/.test(tag))) return 'bilou';
  if (typed.some((tag) => /^[ES]/.test(tag))) return 'bioes';
  return mostlyOpensWithInside(sentences) ? 'iob1' : 'iob2';
}

/** What to tell of tags that mark no spans as they are, but may be meant to. */
export function adviceOn(counts: ReadonlyMap<string, number>): string | undefined {
  if ([...counts.keys()].every((tag) => /^\d+$/.test(tag)))
    return 'the tags are numbers; give their names with --labels';
  const outside = counts.get(OUTSIDE) ?? counts.get('0') ?? 0;
  if (outside < sum([...counts.values()]) * OUTSIDE_SHARE) return undefined;
  return 'the tags look like entity types without B- and I-; --scheme io reads them as spans';
}

/**
 * Whether tags follow the start-continue scheme. `SC` and `CC` are also parts of speech, so the
 * order of the tags has to fit as well.
 */
function isStartContinue(sentences: Tagged, marks: readonly string[]): boolean {
  if (!marks.every((tag) => /^[SBC]\p{Lu}+$/u.test(tag))) return false;
  let continued = 0;
  let stray = 0;
  for (const { tokens } of sentences) {
    let previous: string | undefined = NO_ENTITY;
    for (const { tag } of tokens) {
      if (tag?.startsWith('C') && previous !== undefined) {
        if (previous !== NO_ENTITY && previous.slice(1) === tag.slice(1)) continued++;
        else stray++;
      }
      previous = tag;
    }
  }
  return continued > 0 ? stray * 20 <= continued : stray === 0 && marks.every(isShort);
}

const isShort = (tag: string) => tag.length === 2;

function mostlyOpensWithInside(sentences: Tagged): boolean {
  let balance = 0;
  for (const { tokens } of sentences) {
    let previous: string | undefined = OUTSIDE;
    for (const { tag } of tokens) {
      if (previous === OUTSIDE && tag !== undefined && tag !== OUTSIDE) {
        balance += tag.startsWith('I') ? 1 : -1;
      }
      previous = tag;
    }
  }
  return balance > 0;
}

export function fitsScheme(tag: string, scheme: Scheme): boolean {
  if (scheme === 'none' || scheme === 'io') return true;
  if (scheme === 'start-continue') return tag === NO_ENTITY || /^[SBC]./su.test(tag);
  return tag === OUTSIDE || isPrefixed(tag);
}

function withPrefix(tag: string, scheme: Scheme): string {
  if (scheme === 'io') return tag === OUTSIDE || isPrefixed(tag) ? tag : `I-${tag}`;
  if (scheme !== 'start-continue') return tag;
  return tag === NO_ENTITY ? OUTSIDE : prefixed(tag.startsWith('C') ? 'I' : 'B', tag.slice(1));
}

/**
 * Converts tags to IOB2. After an untagged token an inside tag stays one, since the span may have
 * begun there.
 */
export function toIob2(tags: Tags, scheme: Scheme): Tags {
  if (scheme === 'none') return tags;
  let previous: string | undefined = OUTSIDE;
  return tags.map((written) => {
    const before = previous;
    const tag = (previous = written === undefined ? undefined : withPrefix(written, scheme));
    if (tag === undefined || tag === OUTSIDE) return tag;
    const type = tag.slice(2);
    const continues =
      !opensSpan(tag) &&
      (before === undefined ||
        (before !== OUTSIDE && !closesSpan(before) && before.slice(2) === type));
    const prefix = continues ? 'I' : 'B';
    return tag.startsWith(prefix) ? tag : prefixed(prefix, type);
  });
}

export function fromIob2(tags: Tags, scheme: Scheme): Tags {
  if (scheme === 'none' || scheme === 'iob2') return tags;
  return tags.map((tag, index) => {
    if (tag === OUTSIDE && scheme === 'start-continue') return NO_ENTITY;
    if (tag === undefined || !isPrefixed(tag)) return tag;
    const type = tag.slice(2);
    const first = opensSpan(tag);
    if (scheme === 'io') return type;
    if (scheme === 'start-continue') return (first ? 'S' : 'C') + type;
    if (scheme === 'iob1') {
      const before = index === 0 ? OUTSIDE : tags[index - 1];
      const apart = before === OUTSIDE || (before !== undefined && before.slice(2) !== type);
      return apart ? prefixed('I', type) : tag;
    }
    const after = index + 1 === tags.length ? OUTSIDE : tags[index + 1];
    if (after === undefined || after === prefixed('I', type)) return tag;
    return prefixed(scheme === 'bioes' ? (first ? 'S' : 'E') : first ? 'U' : 'L', type);
  });
}
