/** Enough to fix a mean to a fiftieth of a standard deviation. */
const SAMPLED_WORDS = 2500;

/** The mean of the words' vectors, and their mean squared distance from it. */
export function spreadOf(
  sentences: readonly Int8Array[],
  size: number,
): { centre: Int8Array; variance: number } {
  const words = sentences.reduce((count, { length }) => count + length / size, 0);
  const step = Math.ceil(words / SAMPLED_WORDS);
  const sums = new Int32Array(size);
  let [count, squares, start] = [0, 0, 0];
  for (const vectors of sentences) {
    for (; start < vectors.length; start += step * size, count++) {
      for (let at = 0; at < size; at++) {
        const value = vectors[start + at]!;
        sums[at]! += value;
        squares += value * value;
      }
    }
    start -= vectors.length;
  }
  const squaredMean = sums.reduce((total, sum) => total + (sum / count) ** 2, 0);
  return {
    centre: Int8Array.from(sums, (sum) => Math.round(sum / count)),
    variance: Math.max(size, squares / count - squaredMean),
  };
}
