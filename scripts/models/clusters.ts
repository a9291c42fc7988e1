/**
 * Word classes from raw text, by the exchange algorithm (Kneser and Ney 1993): each word in turn
 * moves to the class that most raises the likelihood of a class bigram model,
 * Σ f(N(a, b)) - 2 Σ f(N(a)), where f(n) = n log n.
 */
export function clusterWords(
  sentences: readonly string[][],
  classCount: number,
  leastCount: number,
): Map<string, number> {
  const frequencies = new Map<string, number>();
  for (const word of sentences.flat()) frequencies.set(word, (frequencies.get(word) ?? 0) + 1);
  const words = [...frequencies]
    .filter(([, count]) => count >= leastCount)
    .sort(([, a], [, b]) => b - a);
  const ids = new Map(words.map(([word], id) => [word, id]));

  // Rare words and the sentence boundary keep a class each.
  const [rare, boundary, span] = [words.length, words.length + 1, classCount + 2];
  const classes = Int32Array.from({ length: words.length + 2 }, (_, id) =>
    id < rare ? id % classCount : classCount + id - rare,
  );
  const [after, before] = [0, 1].map(() => Array.from(classes, (): number[] => [])) as [
    number[][],
    number[][],
  ];
  // The same counts twice, so that both directions are read along rows.
  const [pairs, pairsBack, totals] = [
    new Int32Array(span * span),
    new Int32Array(span * span),
    new Int32Array(span),
  ];
  for (const sentence of sentences) {
    let previous = boundary;
    for (const id of [...sentence.map((word) => ids.get(word) ?? rare), boundary]) {
      if (id === previous && id < rare) continue;
      after[previous]!.push(id);
      before[id]!.push(previous);
      pairs[classes[previous]! * span + classes[id]!]!++;
      pairsBack[classes[id]! * span + classes[previous]!]!++;
      totals[classes[id]!]!++;
      previous = id;
    }
  }

  const table = Float64Array.from({ length: 1 << 16 }, (_, n) => (n === 0 ? 0 : n * Math.log(n)));
  const f = (n: number): number => (n < table.length ? table[n]! : n * Math.log(n));
  const tally = (neighbours: number[]): Map<number, number> => {
    const counts = new Map<number, number>();
    for (const id of neighbours) counts.set(classes[id]!, (counts.get(classes[id]!) ?? 0) + 1);
    return counts;
  };
  const gains = new Float64Array(classCount);
  const addGains = (counts: Int32Array, row: number, count: number): void => {
    for (let to = 0; to < classCount; to++)
      gains[to]! += f(counts[row + to]! + count) - f(counts[row + to]!);
  };

  for (let pass = 0; pass < 10; pass++) {
    for (let id = 0; id < rare; id++) {
      const [right, left, size] = [tally(after[id]!), tally(before[id]!), before[id]!.length];
      const count = (own: number, sign: number): void => {
        right.forEach(
          (n, other) => (pairsBack[other * span + own] = pairs[own * span + other]! += sign * n),
        );
        left.forEach(
          (n, other) => (pairsBack[own * span + other] = pairs[other * span + own]! += sign * n),
        );
        totals[own]! += sign * size;
      };
      count(classes[id]!, -1);
      for (let to = 0; to < classCount; to++)
        gains[to] = -2 * (f(totals[to]! + size) - f(totals[to]!));
      right.forEach((n, other) => addGains(pairsBack, other * span, n));
      left.forEach((n, other) => addGains(pairs, other * span, n));
      // A class's pair with itself grows from both sides at once.
      left.forEach((l, own) => {
        const [n, r] = [pairs[own * span + own]!, right.get(own) ?? 0];
        if (own < classCount) gains[own]! += f(n + l + r) - f(n + l) - f(n + r) + f(n);
      });
      count((classes[id] = gains.indexOf(Math.max(...gains))), 1);
    }
  }
  return new Map(words.map(([word], id) => [word, classes[id]!]));
}
