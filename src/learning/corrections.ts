// Chooses the corrections that a model remembers, as the condensed nearest neighbour rule does (Hart
// 1968): a given tag is stored if the model, with those stored so far, would not give it.
import { groupedBy } from '../base/grouped-by';
import { withSpansClosed } from '../models/closed-spans';
import {
  lifterOf,
  type Occurrence,
  occurrencesIn,
  storeCorrections,
  storedCorrections,
} from '../models/corrections';
import { decode } from '../models/decode';
import { withAddedScores } from '../models/added-scores';
import type { Model } from '../models/model';
import type { Parameters } from '../models/parameters';
import { NO_TAG, type Example } from '../models/training';

// Leads and lifts are in log odds.
/** By how much a target tag is made to lead. A word that only follows a correction stays in doubt. */
const LEADS = { corrected: 5, confirmed: 3, following: 1 };
/**
 * The most that each correction of a word adds between other words. A surer model has met a rare
 * reading, such as "can" as a verb, and the usual one must not be lost to it.
 */
const FAR_LIFT = 6.5;
const MOST_ROUNDS = 8;
/** The least probability that single precision holds well. */
const FLOOR = 1e-30;
/** About as many as the encoder's cache holds, so that none is read twice. */
const MOST_HELD_WORDS = 60_000;

/** A tag that the model is to give. */
interface Target {
  at: number;
  occurrence: Occurrence;
  tag: number;
  kind: keyof typeof LEADS;
}

/**
 * The sentences to take corrections from. In a large corpus: the partly tagged ones, and then the
 * last.
 */
function heldAmong(examples: readonly Example[]): Example[] {
  const isPartial = ({ tags }: Example) => Number(tags.includes(NO_TAG));
  const sorted = examples.toSorted((a, b) => isPartial(a) - isPartial(b));
  let words = 0;
  const last = sorted.findLastIndex(({ tags }) => (words += tags.length) > MOST_HELD_WORDS);
  return sorted.slice(last + 1);
}

/** The sentence's given tags, and those of the words that follow them when they are pinned. */
function lessonOf(model: Model, base: Model, example: Example) {
  const lattice = model.lattice(example);
  const kept = { ...lattice, emissions: lattice.emissions.slice() };
  const scored = { ...model, lattice: () => kept };
  const pins = example.tags.map((tag) => model.info.tags[tag]);
  const before = decode(base, example).path;
  const shown = decode(withSpansClosed(scored, pins), example, { pins }).path;
  const free = decode(scored, example).path;
  const occurrences = occurrencesIn(example, model.encoder);
  const targets = occurrences.flatMap((occurrence, at): Target | [] => {
    const tag = example.tags[at]!;
    if (tag !== NO_TAG)
      return { at, occurrence, tag, kind: tag === before[at] ? 'confirmed' : 'corrected' };
    return shown[at] === free[at] ? [] : { at, occurrence, tag: shown[at]!, kind: 'following' };
  });
  return { example, scored, occurrences, targets };
}

/** Where copies of a sentence disagree, given tags decide by their majority, and then the last. */
function decidingAmong(targets: readonly Target[]): Set<Target> {
  const copies = groupedBy(targets, ({ occurrence }) => occurrence.place);
  return new Set(
    Array.from(copies.values(), (all) => {
      const votes = groupedBy(all, ({ tag, kind }) => (kind === 'following' ? NO_TAG : tag));
      const votesOf = ({ tag, kind }: Target) =>
        kind === 'following' ? 0 : votes.get(tag)!.length;
      return all.reduce((best, each) => (votesOf(each) >= votesOf(best) ? each : best));
    }),
  );
}

/**
 * How much of a lift goes beyond the word's own neighbours. Less does where the sentences also have
 * the word with other tags, and none where the base model was right.
 */
function farLifter(targets: Iterable<Target>, knownTags: number, temperature: number) {
  const readings = groupedBy(targets, ({ occurrence }) => occurrence.word);
  return ({ occurrence, tag, kind }: Target, lift: number): number => {
    if (kind === 'confirmed') return 0;
    const all = readings.get(occurrence.word)!;
    const alike = all.filter((each) => each.tag === tag && each.kind !== 'confirmed').length;
    // The base model's sureness says nothing against a tag that it never knew.
    const limit = tag < knownTags ? temperature * FAR_LIFT * Math.sqrt(alike) : Infinity;
    return (Math.min(lift, limit) * alike) / all.length;
  };
}

/** The log odds of the likeliest other tag against this one. */
function gapTo(marginals: Float32Array, tag: number): number {
  const rival = Math.max(FLOOR, ...marginals.filter((_, other) => other !== tag));
  return Math.log(rival / Math.max(FLOOR, marginals[tag]!));
}

/** The parameters of `model`, which was trained onward from `base`, with both models' corrections. */
export function withCorrectionsLearned(
  model: Model,
  base: Model,
  examples: readonly Example[],
): Parameters {
  const { tags, temperature } = model.info;
  const lessons = heldAmong(examples).map((example) => lessonOf(model, base, example));
  const deciding = decidingAmong(lessons.flatMap(({ targets }) => targets));
  const farLiftOf = farLifter(deciding, base.info.tags.length, temperature);
  const earlier = storedCorrections(base.parameters, base.encoder);
  const byPlace = new Map(earlier.map((correction) => [correction.place, correction]));

  for (let round = 0, isChanged = true; isChanged && round < MOST_ROUNDS; round++) {
    isChanged = false;
    const addedScoresOf = lifterOf([...byPlace.values()], tags.length);
    for (const { example, scored, occurrences, targets } of lessons) {
      const lifts = addedScoresOf(occurrences);
      const lifted = withAddedScores(scored, '', () => lifts);
      const { path, marginals } = decode(lifted, example, { marginals: true });
      for (const target of targets) {
        const { at, occurrence, tag, kind } = target;
        const isRight = path[at] === tag;
        if (!deciding.has(target) || (isRight && (round > 0 || kind !== 'corrected'))) continue;
        const gap = gapTo(marginals!.subarray(at * tags.length, (at + 1) * tags.length), tag);
        const more = temperature * (LEADS[kind] + (isRight ? gap : Math.max(0, gap)));
        if (more <= 0) continue;
        const lift = lifts[at * tags.length + tag]! + more;
        const farLift = farLiftOf(target, lift);
        byPlace.set(occurrence.place, { ...occurrence, tag, lift, farLift });
        isChanged = true;
      }
    }
  }
  return storeCorrections(model.parameters, [...byPlace.values()]);
}
