import { solverFor, type Posterior } from './chain-solver';
import { BOUNDARY, type Lattice } from './lattice';
import { EXACT, Trellis, type Pruning } from './trellis';

/** The best path, or nothing where every path is forbidden. A chain is always solved exactly. */
export function viterbi(lattice: Lattice, pruning: Pruning = EXACT): Int32Array | undefined {
  const { transitions, emissions, length } = lattice;
  if (transitions.kind === 'steps' || length === 0) return new Trellis(lattice, pruning).bestPath();
  return solverFor(transitions).viterbi(emissions, length)?.slice();
}

export interface SumOptions {
  pruning?: Pruning;
  temperature?: number;
  /** Receives the expected tag pairs: a row for each previous tag, then start, then stop. */
  transitionCounts?: Float64Array;
}

/** log Z and the marginals. Where every path is forbidden, log Z is -Infinity. */
export function forwardBackward(lattice: Lattice, options: SumOptions = {}): Posterior {
  const { transitions, emissions, length } = lattice;
  const { pruning = EXACT, temperature = 1, transitionCounts } = options;
  if (transitions.kind === 'chain' && length > 0) {
    const solver = solverFor(transitions);
    const posterior = solver.forwardBackward(emissions, length, temperature, transitionCounts);
    if (posterior) return { logZ: posterior.logZ, marginals: posterior.marginals.slice() };
  }
  const trellis = new Trellis(lattice, transitions.kind === 'chain' ? EXACT : pruning, temperature);
  const logZ = trellis.sum();
  if (logZ === -Infinity) return { logZ, marginals: new Float32Array(emissions.length) };
  if (transitionCounts && length > 0) countTransitions(trellis, transitionCounts);
  return { logZ, marginals: new Float32Array(trellis.marginals()) };
}

function countTransitions(trellis: Trellis, counts: Float64Array): void {
  const { length, tagCount } = trellis.lattice;
  for (let step = 0; step < length; step++) {
    trellis.forEachPairMarginal(step, (from, to, p) => {
      counts[(from.tag === BOUNDARY ? tagCount : from.tag) * tagCount + to.tag]! += p;
    });
  }
  for (const { tag, forward, backward } of trellis.columnAt(length - 1)) {
    counts[(tagCount + 1) * tagCount + tag]! += Math.exp(forward + backward - trellis.sum());
  }
}
