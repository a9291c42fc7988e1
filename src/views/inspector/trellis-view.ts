// The part of a sentence's trellis that is worth drawing, with its working, as plain data.

import { range } from '../../base/numbers';

import { kBestPaths } from '../../lattice/k-best';
import { BOUNDARY, positionAt, scorePath, stepsOf } from '../../lattice/lattice';
import type { State } from '../../lattice/trellis';
import type { Model } from '../../models/model';
import type { Analysis, Layer } from '../tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';
import { type Change, changesOf } from './changes';
import { type Counted, countedFor, hasUnseenPair, type Move } from './counts';
import { solveTrellis } from './drawn-trellis';
import { finite } from './numbers';
import {
  rankedEdges,
  type CellArithmetic,
  workingOf,
  type Edge,
  type Measure,
  type Node,
} from './cell-arithmetic';

/** All scores are logs, at the model's temperature. */
export interface TrellisNode extends Record<Measure, number> {
  label: string;
  working: CellArithmetic;
  /** For a model of plain counts: the counts behind the terms, or behind a marginal's forward sum. */
  counted?: Counted[];
}

interface TrellisColumn {
  /** The token's index in the sentence; none for the start and the end. */
  index?: number;
  text: string;
  isPinned: boolean;
  nodes: TrellisNode[];
  /** The edges from the column before, with their pair marginals. */
  edges: { from: number; to: number; p: number }[];
}

interface TrellisPath {
  p: number;
  /** The path's node in each column; -1 where that is not drawn. */
  nodes: number[];
  /** Where the path differs from the best one. */
  changes: Change[];
  /** A greedy decoder chose it, although it is not the best. */
  isGreedy: boolean;
}

export interface TrellisView {
  measure: Measure;
  normalisation: Model['normalisation'];
  temperature: number;
  /** The columns in the order of decoding, which for some models is from right to left. */
  columns: TrellisColumn[];
  paths: TrellisPath[];
  logZ: number;
  isPruned: boolean;
  /** Only a stretch of a long sentence is drawn. */
  isCut: boolean;
  /** For a model of plain counts: whether they leave no path, so that unseen pairs are let through. */
  counts?: { leaveNoPath: boolean };
}

const PATHS = 5;
const [LIKELIEST_NODES, FEW_NODES] = [3, 4];
const PAGE_STEPS = 100;

export function trellisViewOf(
  sentence: PlacedSentence,
  layer: Layer,
  analysis: Analysis,
  { cursor, measure }: { cursor: number; measure: Measure },
): TrellisView {
  const { tokens } = sentence;
  const { info, normalisation, counts } = analysis.model;
  const { trellis, logZ, isPruned, possibleTags } = solveTrellis(sentence, layer, analysis);
  const { lattice } = trellis;
  const { length, tagCount } = lattice;
  const { order, reversed } = stepsOf(lattice);

  const ranked = kBestPaths(trellis, PATHS);

  // The end is one more state, which every last state leads to by its STOP transition.
  const end: Node = { forward: logZ, backward: 0, viterbi: ranked[0]?.score ?? -Infinity };
  const labelOf = (node: Node): string => {
    if (node === end) return 'STOP';
    const { tag, previous } = node as State;
    const name = info.tags[tag] ?? '*';
    return order === 2 && tag !== BOUNDARY ? `${info.tags[previous] ?? '*'} ${name}` : name;
  };
  const edgesInto = (step: number): Edge[] => {
    if (step < 0 || step > length) return [];
    if (step === length) {
      return trellis
        .columnAt(step - 1)
        .map((from) => ({ from, to: end, score: trellis.stopScore(from) }));
    }
    const edges: Edge[] = [];
    const row = positionAt(lattice, step) * tagCount;
    trellis.forEachEdge(step, (from, to, score) => {
      const emission = lattice.emissions[row + to.tag]! / info.temperature;
      edges.push({ from, to, score, emission: normalisation === 'local' ? undefined : emission });
    });
    return edges;
  };
  const stateOn = (path: Int32Array, step: number): Node | undefined => {
    if (step < 0 || step === length) return step < 0 ? trellis.origin : end;
    const tag = path[positionAt(lattice, step)];
    const previous = order === 2 && step > 0 ? path[positionAt(lattice, step - 1)] : BOUNDARY;
    return trellis.columnAt(step).find((state) => state.tag === tag && state.previous === previous);
  };

  const paths = ranked.map(({ path }) => path);
  const isChosen = (path: Int32Array) => path.every((tag, at) => tag === analysis.path[at]);
  const isGreedy = !!info.options.decoding?.startsWith('greedy');
  if (isGreedy && !paths.some(isChosen)) paths.push(analysis.path);
  const drawnAt = (step: number): Node[] => {
    if (step === length) return [end];
    const states = trellis.columnAt(step);
    const likeliest = states
      .toSorted((a, b) => b.forward + b.backward - (a.forward + a.backward) || 0)
      .slice(0, states.length <= FEW_NODES ? FEW_NODES : LIKELIEST_NODES);
    const kept = new Set([...likeliest, ...paths.map((path) => stateOn(path, step))]);
    return states
      .filter((state) => kept.has(state))
      .sort((a, b) => a.tag - b.tag || a.previous - b.previous);
  };

  const at = positionAt(lattice, cursor);
  const first = at - (at % PAGE_STEPS);
  const last = Math.min(length, first + PAGE_STEPS);
  const steps = range(length + 2)
    .map((index) => index - 1)
    .slice(first > 0 ? first + 1 : 0, last < length ? last + 1 : undefined);
  const drawn = steps.map(drawnAt);
  const edges = [...steps, steps.at(-1)! + 1].map(edgesInto);
  const pins = sentence.pins?.get(layer.id);

  /** The moves of a node's terms, and those to its other drawn neighbours that have no edge. */
  const movesOf = (node: Node, column: number): Move[] => {
    const isBackward = measure === 'backward';
    const later = column + Number(isBackward);
    const ranking = measure === 'marginal' ? 'forward' : measure;
    const { largest, others, far } = rankedEdges(node, ranking, edges[later]!);
    const tagOf = (each: Node) => (each === end ? BOUNDARY : (each as State).tag);
    const moveOf = (from: Node, to: Node): Move => ({
      previous: tagOf(from),
      tag: tagOf(to),
      word: tokens[steps[column]! + Number(isBackward)]?.text,
    });
    const linked = new Set([...largest, ...others].map((edge) => edge[far]));
    const unlinked = drawn[isBackward ? later : column - 1]?.filter((each) => !linked.has(each));
    return [
      ...largest.map(({ from, to, score, emission }) => ({
        ...moveOf(from, to),
        scores: { transition: score - (emission ?? 0), emission },
      })),
      ...(unlinked ?? []).map((each) => (isBackward ? moveOf(node, each) : moveOf(each, node))),
    ];
  };

  const columns = steps.map((step, column): TrellisColumn => {
    const index = step < 0 || step === length ? undefined : positionAt(lattice, step);
    const [nodes, before] = [drawn[column]!, drawn[column - 1] ?? []];
    const isBackward = measure === 'backward';
    const farStep = isBackward ? step + 1 : step - 1;
    const possible = possibleTags?.[farStep];
    const omitted = possible ? possible - trellis.columnAt(farStep).length : 0;
    const others = { labelOf, omitted, drawn: isBackward ? (drawn[column + 1] ?? []) : before };
    return {
      index,
      text:
        index === undefined
          ? step < 0 === !reversed
            ? 'start'
            : 'end'
          : tokens[index]!.text.trim() || '(blank)',
      isPinned: index !== undefined && pins?.[index] !== undefined,
      nodes: nodes.map((node) => ({
        label: labelOf(node),
        marginal: finite(Math.min(0, node.forward + node.backward - logZ)),
        forward: finite(node.forward),
        backward: finite(node.backward),
        viterbi: finite(node.viterbi),
        working: workingOf(node, measure, edges[column + Number(isBackward)]!, others),
        ...(counts && { counted: countedFor(movesOf(node, column), counts, info.tags) }),
      })),
      edges: edges[column]!.filter(
        ({ from, to }) => before.includes(from) && nodes.includes(to),
      ).map(({ from, to, score }) => ({
        from: before.indexOf(from),
        to: nodes.indexOf(to),
        p: Math.exp(from.forward + score + to.backward - logZ),
      })),
    };
  });

  return {
    measure,
    normalisation,
    temperature: info.temperature,
    columns,
    paths: paths.map((path, rank) => ({
      p: Math.exp(Math.min(0, scorePath(lattice, path) / info.temperature - logZ)),
      nodes: steps.map((step, column) =>
        drawn[column]!.findIndex((node) => node === stateOn(path, step)),
      ),
      changes: changesOf(sentence, info.tags, paths[0]!, path),
      isGreedy: isGreedy && rank > 0 && isChosen(path),
    })),
    logZ: finite(logZ),
    isPruned,
    isCut: length > PAGE_STEPS,
    ...(counts && { counts: { leaveNoPath: hasUnseenPair(analysis.path, counts) } }),
  };
}
