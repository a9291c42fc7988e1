import { type Comparison, type Condition, LONGEST_MATCH, type Pattern } from './pattern';

/** Tokens from `start` up to but not including `end`. */
export interface Match {
  start: number;
  end: number;
}

export type Judge = (comparison: Comparison, token: number) => boolean;

function holds(condition: Condition, token: number, judge: Judge): boolean {
  if (condition.type === 'is') return judge(condition, token);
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
    case 'token':
      return starts
        .filter((at) => at < limit && holds(pattern.condition, at, judge))
        .map((at) => at + 1);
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

/** From left to right, each as long as it can be. None is empty, and none overlaps another. */
export function matchesOf(pattern: Pattern, length: number, judge: Judge): Match[] {
  const matches: Match[] = [];
  for (let start = 0; start < length;) {
    const limit = Math.min(length, start + LONGEST_MATCH);
    const end = Math.max(start, ...endsOf(pattern, [start], limit, judge));
    if (end > start) matches.push({ start, end });
    start = Math.max(end, start + 1);
  }
  return matches;
}
