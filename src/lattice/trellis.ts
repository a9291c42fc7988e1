import { BOUNDARY, positionAt, stepsOf, type Lattice, type Steps } from './lattice';

/** A tag at a position; in a second-order lattice, a tag and the one before it. */
export interface State {
  readonly tag: number;
  /** BOUNDARY throughout a first-order lattice. */
  readonly previous: number;
  /** The log score of the best path to here, and the state before on that path. */
  viterbi: number;
  best: State | undefined;
  /** Log sums over all paths up to and including this state, and onward from it. */
  forward: number;
  backward: number;
  successors: readonly State[];
}

export interface Pruning {
  /** States this far behind the best of their column are dropped. */
  beam: number;
  maxStates: number;
}

export const EXACT: Pruning = { beam: Infinity, maxStates: Infinity };

/**
 * A lattice of any order, unrolled into states and solved in log space at double precision. It
 * serves whatever the kernels cannot, and shows its working.
 */
export class Trellis {
  /** The state before the first word. */
  readonly origin = newState(BOUNDARY, BOUNDARY);
  /** The reachable states, in the order of the visit: see `positionAt`. */
  readonly columns: State[][] = [];
  private readonly steps: Steps;
  private logZ: number | undefined;

  /** All scores are divided by `temperature`. */
  constructor(
    readonly lattice: Lattice,
    pruning: Pruning = EXACT,
    private readonly temperature = 1,
  ) {
    this.steps = stepsOf(lattice);
    this.origin.viterbi = this.origin.forward = 0;
    let column = [this.origin];
    for (let step = 0; step < lattice.length; step++) {
      this.columns.push((column = this.extend(column, positionAt(lattice, step), pruning)));
    }
  }

  /** The best path; undefined where every path is forbidden. */
  bestPath(): Int32Array | undefined {
    let state: State | undefined;
    let top = -Infinity;
    for (const last of this.columnAt(this.lattice.length - 1)) {
      const score = last.viterbi + this.stopScore(last);
      if (score > top) [state, top] = [last, score];
    }
    if (!state) return;
    const path = new Int32Array(this.lattice.length);
    for (let step = path.length - 1; step >= 0; step--, state = state.best!) {
      path[positionAt(this.lattice, step)] = state.tag;
    }
    return path;
  }

  /** Fills in every state's `forward` and `backward`, and returns log Z. */
  sum(): number {
    if (this.logZ !== undefined) return this.logZ;
    const { length } = this.lattice;
    for (let step = 0; step < length; step++) {
      this.forEachEdge(step, (from, to, score) => {
        to.forward = logAdd(to.forward, from.forward + score);
      });
    }
    for (const last of this.columnAt(length - 1)) last.backward = this.stopScore(last);
    for (let step = length - 1; step >= 0; step--) {
      this.forEachEdge(step, (from, to, score) => {
        from.backward = logAdd(from.backward, score + to.backward);
      });
    }
    return (this.logZ = this.origin.backward);
  }

  /** `marginals[position * tagCount + tag]` */
  marginals(): Float64Array {
    const { length, tagCount } = this.lattice;
    const logZ = this.sum();
    const marginals = new Float64Array(length * tagCount);
    this.columns.forEach((column, step) => {
      const row = positionAt(this.lattice, step) * tagCount;
      for (const { tag, forward, backward } of column) {
        marginals[row + tag]! += Math.exp(forward + backward - logZ);
      }
    });
    return marginals;
  }

  /** Visits the edges into a step's column with the share of all paths that take each. */
  forEachPairMarginal(step: number, visit: (from: State, to: State, p: number) => void): void {
    const logZ = this.sum();
    this.forEachEdge(step, (from, to, score) => {
      visit(from, to, Math.exp(from.forward + score + to.backward - logZ));
    });
  }

  /** Visits the edges into a step's column. `score` is the transition plus the emission. */
  forEachEdge(step: number, visit: (from: State, to: State, score: number) => void): void {
    const { emissions, tagCount } = this.lattice;
    const position = positionAt(this.lattice, step);
    for (const from of this.columnAt(step - 1)) {
      if (from.successors.length === 0) continue;
      const next = this.steps.next(position, from.previous, from.tag);
      for (const to of from.successors) {
        const score = next[to.tag]! + emissions[position * tagCount + to.tag]!;
        if (score > -Infinity) visit(from, to, score / this.temperature);
      }
    }
  }

  stopScore(last: State): number {
    return this.steps.stop(last.previous, last.tag) / this.temperature;
  }

  columnAt(step: number): readonly State[] {
    return step < 0 ? [this.origin] : this.columns[step]!;
  }

  private extend(column: readonly State[], position: number, pruning: Pruning): State[] {
    const { emissions, tagCount } = this.lattice;
    const row = position * tagCount;
    const allowed: number[] = [];
    for (let tag = 0; tag < tagCount; tag++)
      if (emissions[row + tag]! > -Infinity) allowed.push(tag);

    // States that remember the same history share their successors.
    const groups = this.steps.order === 1 ? [column] : groupByTag(column);
    const reached: State[][] = [];
    let top = -Infinity;
    for (const group of groups) {
      const byTag: (State | undefined)[] = [];
      const successors: State[] = [];
      for (const from of group) {
        const next = this.steps.next(position, from.previous, from.tag);
        for (let index = 0; index < allowed.length; index++) {
          const tag = allowed[index]!;
          const score = from.viterbi + (next[tag]! + emissions[row + tag]!) / this.temperature;
          if (!(score > top - pruning.beam)) continue;
          let to = byTag[index];
          if (!to) {
            to = byTag[index] = newState(tag, this.steps.order === 1 ? BOUNDARY : from.tag);
            successors.push(to);
          }
          if (score > to.viterbi) {
            to.viterbi = score;
            to.best = from;
          }
          if (score > top) top = score;
        }
      }
      reached.push(successors);
    }

    const kept = prune(reached, top, pruning);
    for (let index = 0; index < groups.length; index++)
      for (const from of groups[index]!) from.successors = reached[index]!;
    return kept;
  }
}

const NO_STATES: readonly State[] = [];

function newState(tag: number, previous: number): State {
  const none = -Infinity;
  return {
    tag,
    previous,
    viterbi: none,
    best: undefined,
    forward: none,
    backward: none,
    successors: NO_STATES,
  };
}

function groupByTag(column: readonly State[]): State[][] {
  const groups: State[][] = [];
  for (const state of column) {
    const group = groups.find(([first]) => first!.tag === state.tag);
    if (group) group.push(state);
    else groups.push([state]);
  }
  return groups;
}

/** Drops states from their groups, and returns all that are left. */
function prune(groups: State[][], top: number, { beam, maxStates }: Pruning): State[] {
  const near = keepIf(groups, (state) => state.viterbi > top - beam);
  if (near.length <= maxStates) return near;
  const best = new Set(near.sort((a, b) => b.viterbi - a.viterbi).slice(0, maxStates));
  return keepIf(groups, (state) => best.has(state));
}

function keepIf(groups: State[][], keeps: (state: State) => boolean): State[] {
  const all: State[] = [];
  for (const group of groups) {
    let count = 0;
    for (const state of group) if (keeps(state)) all.push((group[count++] = state));
    while (group.length > count) group.pop();
  }
  return all;
}

function logAdd(a: number, b: number): number {
  if (a < b) return a === -Infinity ? b : b + Math.log1p(Math.exp(a - b));
  return b === -Infinity ? a : a + Math.log1p(Math.exp(b - a));
}
