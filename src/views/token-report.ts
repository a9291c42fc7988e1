import { sum } from '../base/numbers';
import { isNewTo } from '../models/model';
import type { Analysis, Layer } from './tagged-sentence';

interface Candidate {
  tag: string;
  name: string | undefined;
  p: number;
  /** Whether the best path goes through this tag. */
  chosen: boolean;
}

/** What a hover says about one token. */
export interface TokenReport {
  /** The likeliest tags in order. The chosen tag is always among them. */
  candidates: Candidate[];
  /** The probability of the tags that are not listed, or 0 if that is next to nothing. */
  rest: number;
  isNew: boolean;
  /** Present where the best path and the best marginal differ. */
  explanation?: string;
}

/** More tags than this would push a second layer's rows out of the hover. */
const MOST_CANDIDATES = 3;
const LEAST_PROBABILITY = 0.001;

export function reportToken(
  { model, path, marginals }: Analysis,
  { tagSet }: Layer,
  index: number,
  word: string,
): TokenReport {
  const { tags } = model.info;
  const ranked = tags
    .map((tag, t) => ({
      tag,
      name: tagSet.nameOf(tag),
      p: marginals[index * tags.length + t]!,
      chosen: t === path[index],
    }))
    .sort((a, b) => b.p - a.p || Number(b.chosen) - Number(a.chosen));
  const candidates = ranked.filter(
    ({ p, chosen }, rank) => chosen || (rank < MOST_CANDIDATES && p >= LEAST_PROBABILITY),
  );
  const rest = sum(ranked.map((each) => (candidates.includes(each) ? 0 : each.p)));
  const likeliest = ranked[0]!;
  const explanation = likeliest.chosen
    ? undefined
    : `${likeliest.tag} is likeliest summed over all readings, but the single best reading has ${tags[path[index]!]!} here.`;
  return {
    candidates,
    rest: rest >= LEAST_PROBABILITY ? rest : 0,
    isNew: isNewTo(model, word),
    explanation,
  };
}
