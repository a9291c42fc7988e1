import { positionAt } from './lattice';
import type { State, Trellis } from './trellis';

export interface ScoredPath {
  path: Int32Array;
  score: number;
}

interface Prefix {
  tag: number;
  score: number;
  before: Prefix | undefined;
}

/** The k highest-scoring paths, best first. Each state keeps its k best prefixes. */
export function kBestPaths(trellis: Trellis, k: number): ScoredPath[] {
  const { lattice, origin } = trellis;
  let prefixes = new Map<State, Prefix[]>([
    [origin, [{ tag: origin.tag, score: 0, before: undefined }]],
  ]);
  for (let step = 0; step < lattice.length; step++) {
    const extended = new Map<State, Prefix[]>(trellis.columnAt(step).map((state) => [state, []]));
    trellis.forEachEdge(step, (from, to, score) => {
      offer(extended.get(to)!, prefixes.get(from)!, to.tag, score, k);
    });
    prefixes = extended;
  }

  const complete: Prefix[] = [];
  for (const [last, candidates] of prefixes) {
    offer(complete, candidates, origin.tag, trellis.stopScore(last), k);
  }
  return complete.map(({ score, before }) => {
    const path = new Int32Array(lattice.length);
    for (let step = path.length - 1; step >= 0; step--, before = before!.before) {
      path[positionAt(lattice, step)] = before!.tag;
    }
    return { path, score };
  });
}

/** Merges the extensions of `candidates` into `best`; both are sorted. */
function offer(best: Prefix[], candidates: Prefix[], tag: number, gain: number, k: number): void {
  let at = 0;
  for (const before of candidates) {
    const score = before.score + gain;
    if (score <= (best[k - 1]?.score ?? -Infinity)) return;
    while (at < best.length && best[at]!.score >= score) at++;
    best.splice(at, 0, { tag, score, before });
    if (best.length > k) best.pop();
  }
}
