// A residual, bidirectional LSTM layer over the rows of several sequences.
import { range } from '../../base/numbers';
import { gradientRowOf, rowOf, type Tape } from './tape';
import type { Dense, Matrix, Weight, Weights } from './weights';

interface Direction {
  input: Dense;
  recurrent: Weight;
}

/** The rows that one step reads: one of each sequence that is long enough, the longest first. */
interface Step {
  start: number;
  count: number;
}

const GATES = 3;

export class BiLstm {
  private readonly directions: Direction[];

  constructor(weights: Weights, width: number) {
    const half = width / 2;
    this.directions = range(2).map(() => ({
      input: weights.dense(width, GATES * half),
      recurrent: weights.matrix(half, GATES * half, 1 / Math.sqrt(half)),
    }));
  }

  /** x + both directions' outputs, side by side. The sequences follow each other in the rows of x. */
  run(tape: Tape, x: Matrix, lengths: readonly number[], dropout: number): Matrix {
    const { order, steps } = stepsOf(lengths);
    const byStep = tape.dropout(tape.gather(x, order), dropout);
    const places = new Array<number>(order.length);
    order.forEach((row, place) => (places[row] = place));
    const result = tape.gather(x, range(x.rows));
    this.directions.forEach((direction, at) => {
      const outputs = recur(tape, byStep, direction, at === 0 ? steps : steps.toReversed());
      tape.gather(outputs, places, result, at * outputs.columns);
    });
    return result;
  }
}

function stepsOf(lengths: readonly number[]): { order: number[]; steps: Step[] } {
  let next = 0;
  const sequences = lengths
    .map((length) => ({ length, first: (next += length) - length }))
    .sort((a, b) => b.length - a.length);
  const order: number[] = [];
  const steps = range(sequences[0]?.length ?? 0).map((time) => {
    const start = order.length;
    for (const { length, first } of sequences) if (time < length) order.push(first + time);
    return { start, count: order.length - start };
  });
  return { order, steps };
}

function recur(tape: Tape, x: Matrix, { input, recurrent }: Direction, steps: readonly Step[]) {
  const { kernels } = tape.arena;
  const [{ rows: width, columns }, gates] = [recurrent, tape.dense(x, input)];
  const [outputs, cells] = [tape.zeros(x.rows, width), tape.zeros(x.rows, width)];
  const [earlier, earlierCells] = [0, 1].map(() => tape.zeros(x.rows, width, false)) as [
    Matrix,
    Matrix,
  ];
  const linked = steps.map((step, at) => {
    const last = steps[at - 1] ?? { start: 0, count: 0 };
    return { ...step, from: last.start, carried: Math.min(step.count, last.count) };
  });
  const panels = tape.weights.panelsOf(recurrent);
  for (const { start, count, from, carried } of linked) {
    const [own, before] = [rowOf(gates, start), rowOf(earlier, start)];
    const cellsBefore = rowOf(earlierCells, start);
    tape.addRow(before, rowOf(outputs, from), carried * width);
    tape.addRow(cellsBefore, rowOf(cells, from), carried * width);
    kernels.addProduct(own, before, 4 * width, 4, carried, width, panels, columns);
    kernels.stepLstm(rowOf(outputs, start), rowOf(cells, start), cellsBefore, own, count, width);
  }
  tape.onBackward(() => {
    const back = tape.weights.panelsOf(recurrent, true);
    for (const { start, count, from, carried } of linked.toReversed()) {
      const [ofGates, ofCells] = [gradientRowOf(gates, start), gradientRowOf(cells, start)];
      kernels.stepLstmBack(
        ofGates,
        gradientRowOf(outputs, start),
        ofCells,
        rowOf(cells, start),
        rowOf(earlierCells, start),
        rowOf(gates, start),
        count,
        width,
      );
      tape.addRow(gradientRowOf(cells, from), ofCells, carried * width);
      const ofEarlier = gradientRowOf(outputs, from);
      kernels.addProduct(ofEarlier, ofGates, 4 * columns, 4, carried, columns, back, width);
    }
    tape.addWeightGradient(recurrent, earlier, gates);
  });
  return outputs;
}
