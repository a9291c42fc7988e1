import { InvalidArgumentError } from 'commander';
import { BUNDLED_MODELS } from '../models/bundled';

export const MODEL_HELP = `${BUNDLED_MODELS.join(', ')} or a model file`;

/** A parser for an option whose value is a whole number within these bounds. */
export const wholeNumber =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (value: string): number => {
    const number = /^\d+$/.test(value) ? Number(value) : NaN;
    if (number >= least && number <= most) return number;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number from ${range}.`);
  };

export function probability(value: string): number {
  const p = value.trim() === '' ? NaN : Number(value);
  if (p >= 0 && p <= 1) return p;
  throw new InvalidArgumentError('Expected a probability from 0 to 1.');
}

export function withoutUndefined<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<Values>;
}
