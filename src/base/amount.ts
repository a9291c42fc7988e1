export const grouped = (count: number): string => count.toLocaleString('en-US');

/** A count with its noun, as in "1 entity" and "1,200 sentences". */
export const amount = (count: number, noun: string): string =>
  `${grouped(count)} ${count === 1 ? noun : `${noun.replace(/y$/, 'ie').replace(/ch$/, 'che')}s`}`;

export const fileSize = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
