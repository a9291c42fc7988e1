// One step of a recurrence, term by term.
import { sum } from '../../base/numbers';
import { finite } from './numbers';

export type Measure = 'marginal' | 'forward' | 'backward' | 'viterbi';
export type Node = Record<Exclude<Measure, 'marginal'>, number>;

/** `score` is the transition plus the emission, where there is one. */
export interface Edge {
  from: Node;
  to: Node;
  score: number;
  emission?: number;
}

/** In logs: `total` = `neighbour` + `transition` + `emission`. */
interface Term {
  label: string;
  /** The neighbour's place among the drawn nodes of its column, or -1. */
  node: number;
  neighbour: number;
  transition: number;
  emission?: number;
  total: number;
}

export interface Working {
  /** The largest first. */
  terms: Term[];
  /** The smaller terms, summed; or for Viterbi, the largest of them. */
  rest?: { count: number; total: number };
}

const MOST_TERMS = 4;

/** `edges` lead into the node's column, or for `backward` out of it. */
export function workingOf(
  node: Node,
  measure: Measure,
  edges: readonly Edge[],
  { labelOf, drawn }: { labelOf: (node: Node) => string; drawn: readonly Node[] },
): Working {
  if (measure === 'marginal') return { terms: [] };
  const [own, far] = measure === 'backward' ? (['from', 'to'] as const) : (['to', 'from'] as const);
  const totalOf = (edge: Edge) => finite(edge[far][measure] + edge.score);
  const ranked = edges.filter((edge) => edge[own] === node).sort((a, b) => totalOf(b) - totalOf(a));
  const terms = ranked.slice(0, MOST_TERMS).map((edge) => ({
    label: labelOf(edge[far]),
    node: drawn.indexOf(edge[far]),
    neighbour: finite(edge[far][measure]),
    transition: finite(edge.score - (edge.emission ?? 0)),
    emission: edge.emission,
    total: totalOf(edge),
  }));
  const rest = ranked.slice(MOST_TERMS).map(totalOf);
  const [top] = rest;
  if (top === undefined) return { terms };
  const total =
    measure === 'viterbi' ? top : top + Math.log(sum(rest.map((each) => Math.exp(each - top))));
  return { terms, rest: { count: rest.length, total } };
}
