// Stored models depend on these hashes. None is ever 0, which stands for "no value".

/** FNV-1a over UTF-16 code units. */
export function hashText(text: string, start = 0, end = text.length): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash || 1;
}

export function combineHashes(first: number, second: number): number {
  const mixed = Math.imul(Math.imul(first, 0x85ebca6b) ^ second, 0x9e3779b1);
  return mixed ^ (mixed >>> 15) || 1;
}

/** The index of a hash among sorted ones, or -1. */
export function findHash(sorted: Int32Array, hash: number): number {
  // Hashes are spread evenly, so two guesses land close and spare most of a search's cache misses.
  const perHash = sorted.length / 2 ** 32;
  const within = (index: number): number =>
    Math.max(0, Math.min(sorted.length - 1, Math.floor(index)));
  let guess = within((hash + 2 ** 31) * perHash);
  guess = within(guess + (hash - (sorted[guess] ?? hash)) * perHash);
  let low = guess;
  let high = guess;
  for (let step = 8; low > 0 && sorted[low]! > hash; step *= 2) low = within(low - step);
  for (let step = 8; high < sorted.length - 1 && sorted[high]! < hash; step *= 2)
    high = within(high + step);
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < hash) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === hash ? low : -1;
}
