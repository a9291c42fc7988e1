// Stored models depend on these hashes. None is ever 0, which stands for "no value".

/** FNV-1a over UTF-16 code units. With `hash` it goes on from that of the text before. */
export function hashText(
  text: string,
  start = 0,
  end = text.length,
  hash = 0x811c9dc5 | 0,
): number {
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash || 1;
}

export function combineHashes(first: number, second: number): number {
  const mixed = Math.imul(Math.imul(first, 0x85ebca6b) ^ second, 0x9e3779b1);
  return mixed ^ (mixed >>> 15) || 1;
}

/** Where a hash would stand among sorted ones. They are spread evenly, so two guesses land close. */
function guessPlace(sorted: Int32Array, hash: number): number {
  const perHash = sorted.length / 2 ** 32;
  const guess = clamped((hash + 2 ** 31) * perHash, sorted);
  return clamped(guess + (hash - (sorted[guess] ?? hash)) * perHash, sorted);
}

function clamped(index: number, { length }: Int32Array): number {
  return Math.max(0, Math.min(length - 1, index | 0));
}

/** The index of a hash among sorted ones, or -1. */
export function findHash(sorted: Int32Array, hash: number): number {
  const guess = guessPlace(sorted, hash);
  let low = guess;
  let high = guess;
  for (let step = 8; low > 0 && sorted[low]! > hash; step *= 2) low = clamped(low - step, sorted);
  for (let step = 8; high < sorted.length - 1 && sorted[high]! < hash; step *= 2)
    high = clamped(high + step, sorted);
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < hash) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === hash ? low : -1;
}
