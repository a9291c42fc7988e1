import { sum } from '../../base/numbers';

/** Stands for a log score of -Infinity, which JSON, and so a message to a webview, cannot hold. */
const IMPOSSIBLE = -1e12;

export const finite = (logScore: number): number => Math.max(IMPOSSIBLE, logScore);

/** Whether a score, or a difference of two, comes from something that the model rules out. */
export const isInfinite = (score: number): boolean => Math.abs(score) > -IMPOSSIBLE / 2;

export function logSum(logs: readonly number[]): number {
  const top = Math.max(...logs);
  return top === -Infinity ? top : top + Math.log(sum(logs.map((log) => Math.exp(log - top))));
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** e to the power of `log`, to so many significant digits. It never underflows. */
export function formatExp(log: number, digits: number): string {
  if (isInfinite(log)) return log < 0 ? '0' : '∞';
  const power = log / Math.LN10;
  if (power >= -4.000001 && power < 6) return String(Number(Math.exp(log).toPrecision(digits)));
  let exponent = Math.floor(power);
  let mantissa = Number((10 ** (power - exponent)).toPrecision(digits > 4 ? digits : 2));
  if (mantissa >= 10) [mantissa, exponent] = [1, exponent + 1];
  const raised = String(exponent).replace(/./g, (sign) => SUPERSCRIPTS[Number(sign)] ?? '⁻');
  return `${mantissa}·10${raised}`;
}

export function formatLog(log: number, decimals: number): string {
  const size = isInfinite(log) ? '∞' : Math.abs(log).toFixed(decimals);
  return log < 0 && Number(size) !== 0 ? `−${size}` : size;
}
