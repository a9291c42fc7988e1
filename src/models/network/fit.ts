// Learns a network's weights by AdamW, with a rate that rises briefly and then falls to nothing.
import { range, sum } from '../../base/numbers';
import type { Random } from '../../base/random';
import type { Tape } from './tape';

export interface Schedule {
  epochs: number;
  /** The size of a batch. */
  rowsAtOnce: number;
  rate: number;
  decay: number;
}

export interface FitOptions<Example> extends Schedule {
  random: Random;
  rowsOf(example: Example): number;
  /** Runs the network on the tape, sets the gradients of its outputs, and returns the loss. */
  learn(batch: readonly Example[]): number;
  onProgress(fraction: number): void;
  onEpoch?(loss: number): void;
}

const [MOMENTUM, MEMORY] = [0.9, 0.98];
const WARM_UP = 0.03;

export function fit<Example>(tape: Tape, examples: readonly Example[], task: FitOptions<Example>) {
  const [{ weights, arena }, { epochs, random }] = [tape, task];
  weights.prepareToLearn(random);
  const moments = weights.all.map(({ rows, columns }) => {
    const size = rows * columns;
    return { size, means: arena.allocate(4 * size), squares: arena.allocate(4 * size) };
  });
  let steps = 0;
  for (const epoch of range(epochs)) {
    const batches = batchesOf(examples, task);
    const losses = batches.map((batch, at) => {
      const done = (epoch + (at + 0.5) / batches.length) / epochs;
      task.onProgress(done);
      tape.start(random);
      const loss = task.learn(batch);
      tape.backward();
      steps++;
      const rate = task.rate * Math.min(done / WARM_UP, 1 - done);
      const step = (rate * Math.sqrt(1 - MEMORY ** steps)) / (1 - MOMENTUM ** steps);
      const kept = 1 - rate * task.decay;
      weights.all.forEach(({ values, gradient }, index) => {
        const { size, means, squares } = moments[index]!;
        arena.kernels.adam(values, gradient, means, squares, size, step, MOMENTUM, MEMORY, kept);
      });
      weights.forgetPanels();
      return loss;
    });
    task.onEpoch?.(sum(losses));
  }
}

function batchesOf<Example>(examples: readonly Example[], task: FitOptions<Example>): Example[][] {
  const batches: Example[][] = [];
  let rows = Infinity;
  for (const example of task.random.shuffled(examples)) {
    if (rows >= task.rowsAtOnce) {
      batches.push([]);
      rows = 0;
    }
    batches.at(-1)!.push(example);
    rows += task.rowsOf(example);
  }
  return batches;
}
