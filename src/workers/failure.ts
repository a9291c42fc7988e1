import { InputError, type Problem, UsageError } from '../base/problem';

/** Failures cross between threads, and between bundles, as plain data. */
export interface Failure {
  name: string;
  message: string;
  stack?: string;
  problem?: Problem;
}

export function failureOf(error: unknown): Failure {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  return { name, message, stack, problem: error instanceof InputError ? error.problem : undefined };
}

export function errorOf({ name, message, stack, problem }: Failure): Error {
  if (name === 'InputError') return new InputError(problem ?? message);
  if (name === 'UsageError') return new UsageError(message);
  return Object.assign(new Error(message), { stack });
}
