/** A probability for reading, which never rounds to a certainty that it is not. */
export function formatPercent(p: number): string {
  if (p >= 1) return '100%';
  if (p <= 0) return '0%';
  if (p > 0.999) return '>99.9%';
  if (p < 0.001) return '<0.1%';
  return `${(100 * p).toFixed(1)}%`;
}

/** A measured share, such as an accuracy. */
export const formatScore = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Formats a number with its sign. The minus is a true one, which lines up with the plus. */
export const formatSigned = (value: number): string =>
  `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(2)}`;

export const formatKappa = (kappa: number | null): string => kappa?.toFixed(3) ?? '-';
