// A sentence's Viterbi, forward and backward tables and its marginals, as rows for a spreadsheet.
import { scorePath, positionAt, BOUNDARY } from '../../lattice/lattice';
import { type State, Trellis } from '../../lattice/trellis';
import { type Pins, solve } from '../../models/decode';
import { impossibilityOf } from '../../models/hmm/faults';
import type { Model, SentenceInput } from '../../models/model';

/** Spells e^score, however small. */
function spelled(score: number): string {
  if (score === -Infinity) return '0';
  if (Math.abs(score) < 700) return String(Number(Math.exp(score).toPrecision(6)));
  const power = Math.floor(score / Math.LN10);
  return `${Math.exp(score - power * Math.LN10).toFixed(5)}e${power}`;
}

/**
 * The trellis as rows of CSV. The scores are the model's own, before its temperature. A state of
 * order 2 is a pair of tags.
 */
export function trellisTables(model: Model, input: SentenceInput, pins?: Pins): string[][] {
  const { tags } = model.info;
  const isImpossible = !!impossibilityOf(model, input);
  const { lattice: solved, path, pruning } = solve(model, input, pins);
  const lattice = isImpossible ? model.lattice(input) : solved;
  const trellis = new Trellis(lattice, pruning);
  const logZ = trellis.sum();
  const isOfPairs = lattice.transitions.kind === 'steps' && lattice.transitions.order === 2;
  const nameOf = ({ previous, tag }: State) =>
    (isOfPairs ? `${previous === BOUNDARY ? '*' : tags[previous]!} ` : '') + tags[tag]!;
  const columns = input.words.map(
    (_, word) =>
      new Map(trellis.columns[positionAt(lattice, word)]!.map((each) => [nameOf(each), each])),
  );
  const states = isOfPairs
    ? [...new Set(columns.flatMap((column) => [...column.keys()]))].sort()
    : tags;
  const rowsOf = (measure: 'viterbi' | 'forward' | 'backward') =>
    states.map((state) => [
      measure,
      state,
      // No path reaches such a state, so its backward value is not worked out.
      ...columns.map((column) =>
        column.has(state)
          ? spelled(column.get(state)![measure])
          : measure === 'backward'
            ? ''
            : '0',
      ),
    ]);
  const tables = [
    ['table', 'tag', ...input.words],
    ...rowsOf('viterbi'),
    ...rowsOf('forward'),
    ...rowsOf('backward'),
  ];
  const isJoint = model.normalisation === 'joint';
  const total = [isJoint ? 'p(words)' : 'Z', '', spelled(logZ)];
  if (isImpossible) return [...tables, total];
  const marginals = trellis.marginals();
  return [
    ...tables,
    ...tags.map((name, tag) => [
      'marginal',
      name,
      ...input.words.map((_, word) => spelled(Math.log(marginals[word * tags.length + tag]!))),
    ]),
    ['best path', '', ...Array.from(path, (tag) => tags[tag]!)],
    [
      isJoint ? 'p(words, best path)' : 'score of the best path',
      '',
      spelled(scorePath(lattice, path)),
    ],
    total,
  ];
}
