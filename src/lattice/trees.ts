// Dependency trees with one root: the best one, and each arc's probability over all of them.
//
// `scores[word * length + head]` is the score of an arc, and `scores[word * length + word]` that of
// the word's being the root. Likewise, a root is its own head. Arcs may cross.
import { cycleIn } from '../base/cycles';
import { range } from '../base/numbers';

/** The score of an arc that a pin rules out. It is finite, so that some tree always has a weight above 0. */
const RULED_OUT = -200;
/** No other arc counts as further behind its word's best. */
const FLOOR = -60;
/** Outweighs any difference that is left between two trees' scores, for each word. */
const ROOT_COST = 300;

/** The scores with all of a pinned word's other heads ruled out. */
export function withPinnedHeads(
  scores: Float64Array,
  pins: readonly (number | undefined)[],
): Float64Array {
  const { length } = pins;
  return scores.map((score, at) => {
    const pin = pins[Math.floor(at / length)];
    return pin === undefined || pin === at % length ? score : -Infinity;
  });
}

/** Each word's scores less its best one. `shift` is the sum of the best. */
function levelled(scores: Float64Array, length: number) {
  const level = new Float64Array(scores.length);
  let shift = 0;
  for (let start = 0; start < scores.length; start += length) {
    let top = -Infinity;
    for (let at = start; at < start + length; at++) top = Math.max(top, scores[at]!);
    for (let at = start; at < start + length; at++)
      level[at] = scores[at] === -Infinity ? RULED_OUT : Math.max(FLOOR, scores[at]! - top);
    shift += top;
  }
  return { level, shift };
}

/**
 * By the matrix-tree theorem, Z is a determinant, and an arc's marginal is its weight times ∂ ln Z by
 * that weight. Words are eliminated one by one as Grassmann, Taksar and Heyman do, with each pivot a
 * sum of weights, so that nothing cancels even where the likeliest arcs form a cycle. The
 * derivatives come from running that elimination backwards.
 */
export function treeMarginals(
  scores: Float64Array,
  length: number,
): { marginals: Float64Array; logZ: number } {
  const { level, shift } = levelled(scores, length);
  const given = level.map(Math.exp);
  const weights = given.slice();
  const roots = Float64Array.from(range(length), (word) => given[word * (length + 1)]!);
  const pivots = new Float64Array(length);
  let logZ = shift;
  for (let last = length - 1; last > 0; last--) {
    const own = last * length;
    for (let head = 0; head < last; head++) pivots[last]! += weights[own + head]!;
    logZ += Math.log(pivots[last]!);
    for (let word = 0, row = 0; word < last; word++, row += length) {
      const share = weights[row + last]! / pivots[last]!;
      for (let head = 0; head < last; head++) weights[row + head]! += share * weights[own + head]!;
      roots[word]! += share * roots[last]!;
    }
  }
  logZ += Math.log(roots[0]!);

  const [slopes, rootSlopes] = [new Float64Array(scores.length), new Float64Array(length)];
  rootSlopes[0] = 1 / roots[0]!;
  for (let last = 1; last < length; last++) {
    const [own, pivot] = [last * length, pivots[last]!];
    let ofPivot = 1 / pivot;
    for (let word = 0, row = 0; word < last; word++, row += length) {
      const share = weights[row + last]! / pivot;
      let ofShare = rootSlopes[word]! * roots[last]!;
      for (let head = 0; head < last; head++) {
        ofShare += slopes[row + head]! * weights[own + head]!;
        slopes[own + head]! += slopes[row + head]! * share;
      }
      rootSlopes[last]! += rootSlopes[word]! * share;
      slopes[row + last] = ofShare / pivot;
      ofPivot -= (ofShare * share) / pivot;
    }
    for (let head = 0; head < last; head++) slopes[own + head]! += ofPivot;
  }
  rootSlopes.forEach((slope, word) => (slopes[word * (length + 1)] = slope));
  const marginals = given.map((weight, at) => Math.min(1, Math.max(0, weight * slopes[at]!)));
  return { marginals, logZ };
}

/**
 * By Chu, Liu and Edmonds: each node takes its best head, and a cycle becomes one node, until none is
 * left. A root costs so much that only the last node becomes one.
 */
export function bestTree(scores: Float64Array, length: number): number[] {
  // An arc that is ruled out costs more than all others together.
  const { level } = levelled(scores, length);
  const gains = level.map((gain, at) => (scores[at] === -Infinity ? FLOOR * length : gain));
  for (const word of range(length)) gains[word * (length + 1)]! -= ROOT_COST * length ** 2;
  // A node's row has, for each head, the best gain among its words, and the word that has it.
  const entries = Int32Array.from(gains, (_, at) => Math.floor(at / length));
  const rootGains = Float64Array.from(range(length), (word) => gains[word * (length + 1)]!);
  const [nodeOf, rootEntries] = [range(length), range(length)];
  const bestArcOf = (node: number) => {
    let arc = { word: rootEntries[node]!, head: rootEntries[node]!, gain: rootGains[node]! };
    for (let head = 0, at = node * length; head < length; head++, at++)
      if (gains[at]! > arc.gain && nodeOf[head] !== node)
        arc = { word: entries[at]!, head, gain: gains[at]! };
    return arc;
  };
  const arcs = range(length).map(bestArcOf);
  const merges: { arcs: typeof arcs; members: number[][] }[] = [];
  for (;;) {
    const cycle = cycleIn(
      arcs.map(({ head }, at) => (nodeOf[at] === at ? nodeOf[head] : undefined)),
    );
    if (!cycle) break;
    const [node] = cycle as [number];
    const members = cycle.map((each) => range(length).filter((word) => nodeOf[word] === each));
    merges.push({ arcs: cycle.map((each) => arcs[each]!), members });
    for (const each of cycle) {
      const { gain: lost } = arcs[each]!;
      for (let head = 0; head < length; head++) {
        const [from, to] = [each * length + head, node * length + head];
        if (each !== node && gains[from]! - lost <= gains[to]!) continue;
        [gains[to], entries[to]] = [gains[from]! - lost, entries[from]!];
      }
      if (each === node || rootGains[each]! - lost > rootGains[node]!)
        [rootGains[node], rootEntries[node]] = [rootGains[each]! - lost, rootEntries[each]!];
    }
    for (const word of members.flat()) nodeOf[word] = node;
    arcs[node] = bestArcOf(node);
  }
  // From the last cycle to the first, each keeps its arcs but for that of the node that is entered.
  const heads = new Array<number>(length).fill(-1);
  const root = arcs[nodeOf[0]!]!.word;
  heads[root] = root;
  for (const merge of merges.reverse()) {
    merge.arcs.forEach(({ word, head }, at) => {
      if (merge.members[at]!.every((each) => heads[each]! < 0)) heads[word] = head;
    });
  }
  return heads;
}
