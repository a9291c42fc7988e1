/** The words of some cycle among the heads, if there is one. An unknown head is undefined. */
export function cycleIn(heads: readonly (number | undefined)[]): number[] | undefined {
  const reachedFrom = new Int32Array(heads.length).fill(-1);
  for (let start = 0; start < heads.length; start++) {
    let word: number | undefined = start;
    for (; word !== undefined && reachedFrom[word]! < 0; word = heads[word])
      reachedFrom[word] = start;
    if (word === undefined || reachedFrom[word] !== start || heads[word] === word) continue;
    const cycle = [word];
    for (let next = heads[word]!; next !== word; next = heads[next]!) cycle.push(next);
    return cycle;
  }
  return undefined;
}
