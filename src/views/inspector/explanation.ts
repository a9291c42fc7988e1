// Why a token has its tag: the chosen path against the best path that gives the token another.
import { withSpansClosed } from '../../models/closed-spans';
import { range, sum } from '../../base/numbers';
import { BOUNDARY, type Lattice, positionAt, stepsOf } from '../../lattice/lattice';
import { decode, inputOf, solve, withPulls } from '../../models/decode';
import { isNewTo, type Model } from '../../models/model';
import { contextOf, plainFeatures, TAG_TOPIC, topicOf } from '../feature-names';
import { pageOf } from '../heat-map';
import { shortTag } from '../morphology';
import type { Analysis, Layer } from '../tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';
import { type Change, changesOf } from './changes';
import { finite, isInfinite } from './numbers';

/** One part of the two paths' log scores. */
export interface Reason {
  /** What it looks at, such as "Spelling". One without a topic is not folded with others. */
  topic?: string;
  label: string;
  /** The feature as a template spells it, or what the rival path has in this place. */
  source?: string;
  against?: string;
  chosen: number;
  rival: number;
}

interface Candidate {
  tag: string;
  name?: string;
  /** The marginal, were the token not pinned. */
  p: number;
}

export interface Explanation {
  /** `pull` is how far the word moves the score to the chosen tag, where the model tells that. */
  tokens: { index: number; text: string; tag: string; pull?: number }[];
  word: string;
  isPinned: boolean;
  isNew: boolean;
  normalisation: Model['normalisation'];
  chosen: Candidate;
  /** The other tags, likeliest first. Empty if the model has one tag. */
  rivals: Candidate[];
  rival?: Candidate;
  /** The other tags that the rival brings with it. */
  changes: Change[];
  /** The evidence, strongest first. The differences sum to `margin`. */
  reasons: Reason[];
  margin: number;
}

const NEGLIGIBLE = 1e-4;
const NEARBY_TOKENS = 12;
/** So many of the words that moved the tag most are listed each by itself. */
const LEADING_WORDS = 6;

const weightOf = ({ chosen, rival }: Reason): number => chosen - rival;

/** Each transition of a path, with STOP last, in the order of the visit. */
function transitionsOn(lattice: Lattice, path: Int32Array, tags: readonly string[]) {
  const steps = stepsOf(lattice);
  const tagAt = (step: number) => (step < 0 ? BOUNDARY : path[positionAt(lattice, step)]!);
  return range(lattice.length + 1).map((step) => {
    const [older, previous] = [tagAt(step - 2), tagAt(step - 1)];
    const position = step < lattice.length ? positionAt(lattice, step) : undefined;
    const history = [older, previous].slice(-steps.order).map((tag) => tags[tag] ?? '*');
    const score =
      position === undefined
        ? steps.stop(older, previous)
        : steps.next(position, older, previous)[tagAt(step)]!;
    const outcome = position === undefined ? 'STOP' : tags[tagAt(step)]!;
    return {
      position,
      label: `${history.map(shortTag).join(' ')} → ${shortTag(outcome)}`,
      score: finite(score),
    };
  });
}

function reasonsOf(
  model: Model,
  sentence: PlacedSentence,
  lattice: Lattice,
  index: number,
  [chosen, rival]: [Int32Array, Int32Array],
): Reason[] {
  const { tags } = model.info;
  const plain = plainFeatures(model);
  const isLocal = model.normalisation === 'local';
  const wordAt = (position: number) => `“${sentence.tokens[position]!.text}”`;
  const evidence = model.evidence(inputOf(model, sentence), index, chosen);
  const reasons = evidence.map(({ label, scores }): Reason => ({
    label:
      label === `emits ${sentence.tokens[index]!.text}` ? `emits ${wordAt(index)}` : plain(label),
    topic: topicOf(label, model.info.unit),
    source: label,
    chosen: finite(scores[chosen[index]!]!),
    rival: finite(scores[rival[index]!]!),
  }));
  const explained = sum(reasons.map(weightOf));

  const theirs = transitionsOn(lattice, rival, tags);
  transitionsOn(lattice, chosen, tags).forEach(({ position, label, score }, step) => {
    const other = theirs[step]!;
    if (label === other.label) return;
    const reason = {
      topic: TAG_TOPIC,
      label,
      against: other.label,
      chosen: score,
      rival: other.score,
    };
    if (!isLocal || position === undefined) reasons.push(reason);
    else if (position !== index)
      reasons.push({ ...reason, label: `${label} at ${wordAt(position)}` });
    // A local model's evidence is this very step, but read after the chosen path's earlier tags.
    else if (isInfinite(other.score) || isInfinite(score)) reasons.push(reason);
    else reasons.push({ ...reason, label: 'the tags that lead here', chosen: score - explained });
  });
  chosen.forEach((tag, position) => {
    if (position === index || tag === rival[position]) return;
    const scoreOf = (each: number) => finite(lattice.emissions[position * tags.length + each]!);
    reasons.push({
      topic: 'Other tags that would change',
      label: `${wordAt(position)} as ${shortTag(tags[tag]!)}`,
      against: shortTag(tags[rival[position]!]!),
      chosen: scoreOf(tag),
      rival: scoreOf(rival[position]!),
    });
  });
  // An HMM has few factors, and one that favours neither tag is worth seeing too.
  return reasons
    .filter(
      (reason) =>
        Math.abs(weightOf(reason)) > NEGLIGIBLE ||
        (model.normalisation === 'joint' && reason.chosen !== 0),
    )
    .sort((a, b) => Math.abs(weightOf(b)) - Math.abs(weightOf(a)));
}

/** Against `rivalTag`, or else the runner-up. */
export function explain(
  sentence: PlacedSentence,
  { id, tagSet }: Layer,
  { model, path, marginals }: Analysis,
  index: number,
  rivalTag?: string,
): Explanation {
  const { tokens } = sentence;
  const { tags, unit } = model.info;
  const input = inputOf(model, sentence);
  const pins = tokens.map((_, at) => sentence.pins?.get(id)?.[at]);
  const isPinned = pins[index] !== undefined;
  const free = pins.with(index, undefined);
  const chances = isPinned
    ? decode(model, input, { pins: free, marginals: true }).marginals!
    : marginals;
  const candidates = tags.map((tag, t) => ({
    tag,
    name: tagSet.nameOf(tag),
    p: chances[index * tags.length + t]!,
  }));
  const chosen = candidates[path[index]!]!;
  const rivals = candidates.filter((each) => each !== chosen).sort((a, b) => b.p - a.p);
  const rival = rivals.find(({ tag }) => tag === rivalTag) ?? rivals[0];
  const other = rival
    ? solve(withSpansClosed(model, free), input, pins.with(index, rival.tag)).path
    : path;
  const reasons = rival
    ? reasonsOf(withPulls(model, free), sentence, solve(model, input, free).lattice, index, [
        path,
        other,
      ])
    : [];
  const pulls = new Map<number, number>();
  for (const reason of reasons) {
    const context = contextOf(reason.source ?? '');
    if (!context) continue;
    if (pulls.size < LEADING_WORDS) reason.topic = undefined;
    pulls.set(index + context.offset, weightOf(reason));
  }
  const { page } = pageOf(sentence, index);
  const reach = unit === 'line' ? 1 : NEARBY_TOKENS;
  const place = page.indexOf(index);
  const nearby =
    page.length <= 3 * reach ? page : page.slice(Math.max(0, place - reach), place + reach + 1);
  return {
    tokens: nearby.map((at) => ({
      index: at,
      text: tokens[at]!.text,
      tag: tags[path[at]!]!,
      pull: pulls.get(at),
    })),
    word: tokens[index]!.text,
    isPinned,
    isNew: isNewTo(model, tokens[index]!.text),
    normalisation: model.normalisation,
    chosen,
    rivals,
    rival,
    changes: changesOf(sentence, tags, path, other).filter((change) => change.index !== index),
    reasons,
    margin: sum(reasons.map(weightOf)),
  };
}
