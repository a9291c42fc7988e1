// Where the time goes, and how far a figure could still rise.
import { join } from 'node:path';
import { sum } from '../../src/base/numbers';

/** Node's arguments for a process whose kernels are timed. That slows it, so it gives no other figure. */
export const TIME_KERNELS = ['--require', join(__dirname, 'time-kernels.cjs')];

/** Milliseconds by kernel. */
export type KernelTimes = Record<string, number>;

/** A row of the table of targets. */
export interface Reached {
  work: string;
  figure: string;
  target: string;
  /** The figure if only the work that cannot be done without were left. */
  limit: string;
  remains: string;
}

const NAMED_KERNELS = 3;

/** The share of the milliseconds that the kernels take, and a list of the largest shares. */
export function profileOf(kernels: KernelTimes, milliseconds: number) {
  const shares = Object.entries(kernels)
    .map(([name, time]) => [`\`${name}\``, time / milliseconds] as const)
    .sort(([, a], [, b]) => b - a);
  const sumFrom = (first: number) => sum(shares.slice(first).map(([, share]) => share));
  const listed = [
    ...shares.slice(0, NAMED_KERNELS),
    ['other kernels', sumFrom(NAMED_KERNELS)] as const,
    ['JavaScript', Math.max(0, 1 - sumFrom(0))] as const,
  ];
  const remains = listed.map(([name, share]) => `${name} ${(100 * share).toFixed(0)} %`).join(', ');
  return { inKernels: sumFrom(0), remains };
}
