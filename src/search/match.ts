import { type Comparison, type Condition, LONGEST_MATCH, type Pattern } from './pattern';

/** Tokens from `start` up to but not including `end`. */
export interface Match {
  start: number;
  end: number;
}

export interface Judge {
  fits(comparison: Comparison, token: number): boolean;
  /** Where a comparison asks for a type of span: the ends of those that begin at the token. */
  spanEnds(comparison: Comparison, token: number): readonly number[] | undefined;
}

function holds(condition: Condition, token: number, judge: Judge): boolean {
  if (condition.type === 'is') return judge.fits(condition, token);
  if (condition.type === 'not') return !holds(condition.of, token, judge);
  return condition.of[condition.type === 'all' ? 'every' : 'some']((each) =>
    holds(each, token, judge),
  );
}

/** Where the pattern can end if it begins at any of `starts`. No path is followed twice. */
function endsOf(
  pattern: Pattern,
  starts: readonly number[],
  limit: number,
  judge: Judge,
): readonly number[] {
  if (starts.length === 0) return starts;
  const after = (part: Pattern, from: readonly number[]) => endsOf(part, from, limit, judge);
  switch (pattern.type) {
    case 'token': {
      const { condition } = pattern;
      const ends = starts.flatMap((at) => {
        if (at >= limit) return [];
        const ofSpans = condition.type === 'is' ? judge.spanEnds(condition, at) : undefined;
        return ofSpans ?? (holds(condition, at, judge) ? at + 1 : []);
      });
      return ends.length > 1 ? [...new Set(ends)] : ends;
    }
    case 'sequence':
      return pattern.of.reduce((from, part) => after(part, from), starts);
    case 'choice':
      return [...new Set(pattern.of.flatMap((part) => after(part, starts)))];
    case 'repeat': {
      let latest = starts;
      for (let count = 0; count < pattern.least; count++) {
        const next = after(pattern.of, latest);
        if (next.length === latest.length && next.every((at) => latest.includes(at))) break;
        latest = next;
      }
      const ends = new Set(latest);
      for (let count = pattern.least; count < pattern.most && latest.length > 0; count++) {
        latest = after(pattern.of, latest).filter((at) => !ends.has(at));
        for (const at of latest) ends.add(at);
      }
      return [...ends];
    }
  }
}

/**
 * A pattern's matches from left to right, each as long as it can be. They may overlap, but none is
 * empty or inside another.
 */
export function matchesOf(pattern: Pattern, length: number, judge: Judge): Match[] {
  const matches: Match[] = [];
  for (let start = 0, reached = 0; start < length && reached < length; start++) {
    const end = Math.max(
      start,
      ...endsOf(pattern, [start], Math.min(length, start + LONGEST_MATCH), judge),
    );
    if (end <= Math.max(start, reached)) continue;
    matches.push({ start, end });
    reached = end;
    // A match that the limit has cut short would only be found again.
    if (end - start >= LONGEST_MATCH) start = end - 1;
  }
  return matches;
}
