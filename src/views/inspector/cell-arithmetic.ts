// One step of a recurrence, term by term.
import { finite, logSum } from './numbers';

export type Measure = 'marginal' | 'forward' | 'backward' | 'viterbi';
type Recurrence = Exclude<Measure, 'marginal'>;
export type Node = Record<Recurrence, number>;

/** `score` is the transition plus the emission, where there is one. */
export interface Edge {
  from: Node;
  to: Node;
  score: number;
  emission?: number;
}

/** A term of a cell's sum, in logs: `total` = `neighbour` + `transition` + `emission`. */
interface Term {
  label: string;
  /** The neighbour's place among the drawn nodes of its column, or -1. */
  node: number;
  neighbour: number;
  transition: number;
  emission?: number;
  total: number;
}

export interface CellArithmetic {
  /** The terms, the largest first. */
  terms: Term[];
  /** The smaller terms, summed; or for Viterbi, the largest of them. */
  rest?: { count: number; total: number };
}

interface Neighbours {
  labelOf: (node: Node) => string;
  drawn: readonly Node[];
  /** How many have no edge here, though the node's score counts them. */
  omitted: number;
}

const MOST_TERMS = 4;

/** The node's own edges, the largest term first: those that are shown, and the others. */
export function rankedEdges(node: Node, measure: Recurrence, edges: readonly Edge[]) {
  const [own, far] = measure === 'backward' ? (['from', 'to'] as const) : (['to', 'from'] as const);
  const totalOf = (edge: Edge) => finite(edge[far][measure] + edge.score);
  const ranked = edges.filter((edge) => edge[own] === node).sort((a, b) => totalOf(b) - totalOf(a));
  return { largest: ranked.slice(0, MOST_TERMS), others: ranked.slice(MOST_TERMS), far, totalOf };
}

/** `edges` lead into the node's column, or for `backward` out of it. */
export function workingOf(
  node: Node,
  measure: Measure,
  edges: readonly Edge[],
  { labelOf, drawn, omitted }: Neighbours,
): CellArithmetic {
  if (measure === 'marginal') return { terms: [] };
  const { largest, others, far, totalOf } = rankedEdges(node, measure, edges);
  const terms = largest.map((edge) => ({
    label: labelOf(edge[far]),
    node: drawn.indexOf(edge[far]),
    neighbour: finite(edge[far][measure]),
    transition: finite(edge.score - (edge.emission ?? 0)),
    emission: edge.emission,
    total: totalOf(edge),
  }));
  const rest = others.map(totalOf);
  const count = rest.length + omitted;
  if (count === 0) return { terms };
  if (measure === 'viterbi') return { terms, rest: { count, total: finite(rest[0] ?? -Infinity) } };
  const shown = Math.min(1, Math.exp(logSum(terms.map(({ total }) => total)) - node[measure]));
  const remainder =
    omitted > 0 && shown < 1 - 1e-9 ? node[measure] + Math.log1p(-shown) : logSum(rest);
  return { terms, rest: { count, total: finite(remainder) } };
}
