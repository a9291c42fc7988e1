// The truth that the lattice is held to: every path, scored one by one.

function allPaths(length, tagCount) {
  if (length === 0) return [[]];
  return allPaths(length - 1, tagCount).flatMap((path) =>
    Array.from({ length: tagCount }, (_, tag) => [...path, tag]),
  );
}

export function scoreOf({ length, tagCount, emissions, transitions }, path) {
  let score = path.reduce(
    (total, tag, position) => total + emissions[position * tagCount + tag],
    0,
  );
  if (transitions.kind === 'chain') {
    for (let i = 1; i < length; i++) score += transitions.next[path[i - 1] * tagCount + path[i]];
    return score + transitions.start[path[0]] + transitions.stop[path[length - 1]];
  }
  const visited = [-1, -1, ...(transitions.reversed ? [...path].reverse() : path)];
  for (let step = 0; step < length; step++) {
    const position = transitions.reversed ? length - 1 - step : step;
    score += transitions.next(position, visited[step], visited[step + 1])[visited[step + 2]];
  }
  return score + transitions.stop(visited[length], visited[length + 1]);
}

/** The possible paths that pass `allowed`, best first, with log Z and the marginals. */
export function enumerate(lattice, { temperature = 1, allowed = () => true } = {}) {
  const { length, tagCount } = lattice;
  const paths = allPaths(length, tagCount)
    .filter(allowed)
    .map((path) => ({ path, score: scoreOf(lattice, path) / temperature }))
    .filter(({ score }) => score > -Infinity)
    .sort((a, b) => b.score - a.score);
  const top = paths[0]?.score ?? -Infinity;
  const logZ = top + Math.log(paths.reduce((total, { score }) => total + Math.exp(score - top), 0));
  const marginals = new Array(length * tagCount).fill(0);
  for (const { path, score } of paths) {
    path.forEach(
      (tag, position) => (marginals[position * tagCount + tag] += Math.exp(score - logZ)),
    );
  }
  return { paths, logZ, marginals };
}

export function largestGap(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  return Math.max(0, ...Array.from(actual, (value, index) => Math.abs(value - expected[index])));
}
