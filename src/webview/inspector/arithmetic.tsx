import { Fragment } from 'preact';
import { formatExp, formatLog } from '../../views/inspector/numbers';
import type { TrellisNode, TrellisView } from '../../views/inspector/trellis-view';
import type { Cell } from '../shared/grid';
import { CountList } from './counts';
import { captionOf } from './pane';

const NAMES = {
  marginal: 'marginal',
  forward: 'forward',
  backward: 'backward',
  viterbi: 'Viterbi',
};

/** Probabilities multiply. The scores of an unnormalised model are logs, and add. */
function notationOf({ normalisation }: TrellisView) {
  const isLog = normalisation === 'global';
  return {
    isLog,
    times: isLog ? '+' : '×',
    show: (log: number) => (isLog ? formatLog(log, 3) : formatExp(log, 6)),
    emission: isLog ? 'features' : 'emission',
    total: isLog ? 'log Z' : normalisation === 'joint' ? 'p(words)' : 'all paths',
  };
}

function Marginal({ trellis, node }: { trellis: TrellisView; node: TrellisNode }) {
  const { isLog, show, total } = notationOf(trellis);
  const formula = (forward: string, backward: string, all: string) =>
    isLog ? `exp(${forward} + ${backward} − ${all})` : `${forward} × ${backward} ÷ ${all}`;
  const operand = (log: number) => (isLog && log < 0 ? `(${show(log)})` : show(log));
  return (
    <p class="formula">
      <span class="quiet">{formula('forward', 'backward', total)}</span>
      <br />= {formula(show(node.forward), operand(node.backward), operand(trellis.logZ))} ={' '}
      <strong>{formatExp(node.marginal, 6)}</strong>
    </p>
  );
}

function Terms({
  trellis,
  node,
  isEdge,
}: {
  trellis: TrellisView;
  node: TrellisNode;
  isEdge: boolean;
}) {
  const { measure } = trellis;
  const { isLog, times, show, emission, total } = notationOf(trellis);
  const { terms, rest } = node.working;
  const isBackward = measure === 'backward';
  if (terms.length === 0) {
    return (
      <p class="formula">
        {node[measure] === 0 ? 'The recurrence starts here, with ' : 'No path goes on from here: '}
        <strong>{show(node[measure])}</strong>
      </p>
    );
  }
  const ordered = <Item,>(neighbour: Item, transition: Item, emitted: Item) =>
    (isBackward ? [transition, emitted, neighbour] : [neighbour, transition, emitted]).filter(
      (item) => item !== undefined,
    );
  const heads = ordered(
    NAMES[measure],
    'transition',
    terms[0]!.emission === undefined ? undefined : emission,
  );
  const meaning = measure === 'viterbi' ? 'the best path’s score' : total;
  const combined = measure === 'viterbi' ? 'the largest' : isLog ? 'log Σ exp' : 'the sum';
  return (
    <table class="terms">
      <thead>
        <tr>
          <th scope="col">{isBackward ? 'to' : 'from'}</th>
          {heads.map((head, at) => (
            <th key={head} scope="col" colSpan={at > 0 ? 2 : 1}>
              {head}
            </th>
          ))}
          <td colSpan={2} />
        </tr>
      </thead>
      <tbody>
        {terms.map((term) => (
          <tr key={term.label}>
            <th scope="row">{term.label}</th>
            {ordered(term.neighbour, term.transition, term.emission).map((factor, at) => (
              <Fragment key={at}>
                {at > 0 && <td class="quiet">{times}</td>}
                <td>{show(factor)}</td>
              </Fragment>
            ))}
            <td class="quiet">=</td>
            <td>{show(term.total)}</td>
          </tr>
        ))}
        {rest && (
          <tr class="quiet">
            <th scope="row" colSpan={2 * heads.length + 1}>
              {rest.count} more{measure === 'viterbi' ? ', at most' : ', together'}
            </th>
            <td>{show(rest.total)}</td>
          </tr>
        )}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row" colSpan={2 * heads.length + 1}>
            {combined}
            {isEdge && `: ${meaning}`}
          </th>
          <td>
            <strong>{show(node[measure])}</strong>
          </td>
        </tr>
      </tfoot>
    </table>
  );
}

/** How one cell follows from its neighbours. */
export function Arithmetic({ trellis, cell: [column, at] }: { trellis: TrellisView; cell: Cell }) {
  const { measure, temperature, isPruned, columns } = trellis;
  const { text, index, nodes } = columns[column]!;
  const node = nodes[at]!;
  const cooled = notationOf(trellis).isLog
    ? `Scores are divided by ${temperature}`
    : `Each probability is raised to the power 1/${temperature}`;
  return (
    <div class="arithmetic">
      <h2>
        {NAMES[measure]}({index === undefined ? text : `“${captionOf(text, 30)}”, ${node.label}`})
      </h2>
      <div class="scroller" tabIndex={0} role="group" aria-label="Arithmetic">
        {measure === 'marginal' ? (
          <Marginal trellis={trellis} node={node} />
        ) : (
          <Terms trellis={trellis} node={node} isEdge={index === undefined} />
        )}
      </div>
      {node.counted && <CountList counted={node.counted} isOfMarginal={measure === 'marginal'} />}
      <p class="note">
        {temperature !== 1 && `${cooled}, which calibrates them. `}
        {isPruned && 'Hopeless states are left out of the sums.'}
      </p>
    </div>
  );
}
