import { useState } from 'preact/hooks';
import type { TrellisView } from '../../views/inspector/trellis-view';
import type { Measure } from '../../views/inspector/cell-arithmetic';
import { formatPercent } from '../../views/percent';
import { Meter } from '../shared/bars';
import type { Cell } from '../shared/grid';
import { Segments } from '../shared/segments';
import { Arithmetic } from './arithmetic';
import { describeChanges, type PaneProps, useReveal } from './pane';
import { svgFileOf } from './svg-file';
import { TrellisPicture } from './trellis-picture';

const MEASURES: Record<Measure, [title: string, meaning: string]> = {
  marginal: ['Marginal', 'the share of all paths that pass through it'],
  forward: ['Forward', 'all paths from the start up to it, summed'],
  backward: ['Backward', 'all paths from it to the end, summed'],
  viterbi: ['Viterbi', 'the best path from the start up to it'],
};

function Paths({
  paths,
  rank,
  onChoose,
}: {
  paths: TrellisView['paths'];
  rank: number;
  onChoose: (rank: number) => void;
}) {
  return (
    <div class="paths" role="radiogroup" aria-label="The best paths">
      {paths.map(({ p, changes, isGreedy }, index) => (
        <label key={index} title={describeChanges(changes)}>
          <input
            type="radio"
            name="path"
            checked={index === rank}
            onChange={() => onChoose(index)}
          />
          <span class="chance">{formatPercent(p)}</span>
          <Meter p={p} />
          <span class="changes">
            {isGreedy && 'Greedy choice: '}
            {index === 0 ? 'Best path' : describeChanges(changes)}
          </span>
        </label>
      ))}
    </div>
  );
}

export function TrellisPane({
  trellis,
  view: { cursor },
  send,
}: PaneProps & { trellis: TrellisView }) {
  const { columns, paths, measure, normalisation } = trellis;
  const [wantedRank, setRank] = useState(0);
  // By name, since a pin or a move to another page changes the nodes.
  const [choice, setChoice] = useState<{ key: string; isStepping: boolean }>();
  const cells = columns.map(({ nodes }, column) => nodes.map((_, at): Cell => [column, at]));
  const order = (measure === 'backward' ? cells.toReversed() : cells).flat();
  const keyOf = ([column, at]: Cell) =>
    `${columns[column]!.index ?? ''} ${columns[column]!.nodes[at]!.label}`;
  const step = order.findIndex((cell) => keyOf(cell) === choice?.key);
  const chosen = order[step];
  const known = new Set(
    order.slice(0, chosen && choice?.isStepping ? step + 1 : undefined).map(String),
  );
  const rank = Math.min(wantedRank, paths.length - 1);
  useReveal('.trellis [aria-current=true] [tabindex="0"]', [cursor]);
  useReveal('.trellis [aria-pressed=true]', [choice]);
  useReveal(`.trellis [data-token="${paths[rank]?.changes[0]?.index ?? ''}"] .on-route`, [rank]);

  const setMeasure = (next: Measure) => send({ type: 'choose', choices: { measure: next } });
  const stepTo = (index: number) =>
    order[index] && setChoice({ key: keyOf(order[index]), isStepping: measure !== 'marginal' });
  function startStepping() {
    // Marginals have no recurrence of their own. The first cell, which is given, needs no step.
    if (measure === 'marginal') setMeasure('viterbi');
    setChoice({ key: keyOf(order[1]!), isStepping: true });
  }
  const save = () => send({ type: 'save', svg: svgFileOf(document.querySelector('svg.trellis')!) });
  const close = () => setChoice(undefined);

  return (
    <div class="pane" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <Segments
        label="What the cells show"
        choices={Object.entries(MEASURES).map(([each, [title]]) => [each as Measure, title])}
        chosen={measure}
        onChoose={setMeasure}
      />
      <p class="note">
        A cell holds {MEASURES[measure][1]}
        {measure !== 'marginal' && normalisation === 'global' && ', as a log score'}. Choose one to
        see its {trellis.counts ? 'counts' : 'arithmetic'}.
        {trellis.counts?.leaveNoPath &&
          ' Every path has a pair of tags that the corpus lacks, so such pairs get a tiny probability in place of 0.'}
        {trellis.isCut && ' This is the stretch at the cursor.'}
      </p>
      <div class="scroller">
        <TrellisPicture
          {...{ trellis, rank, cursor, chosen }}
          isKnown={(cell) => known.has(String(cell))}
          onChoose={(cell) => setChoice({ key: keyOf(cell), isStepping: false })}
          onSelectToken={(index) => send({ type: 'selectToken', index })}
        />
      </div>
      <footer class="ruled">
        <div aria-live="polite">{chosen && <Arithmetic trellis={trellis} cell={chosen} />}</div>
        {!chosen && <Paths paths={paths} rank={rank} onChoose={setRank} />}
        <div class="row steps">
          <button
            key="next"
            class="button"
            aria-disabled={step === order.length - 1}
            onClick={() => (chosen ? stepTo(step + 1) : startStepping())}
          >
            {chosen ? 'Next' : 'Step Through'}
          </button>
          {chosen && (
            <button
              key="back"
              class="button"
              aria-disabled={step === 0}
              onClick={() => stepTo(step - 1)}
            >
              Back
            </button>
          )}
          <button key="last" class="button last" onClick={chosen ? close : save}>
            {chosen ? 'Done' : 'Save…'}
          </button>
        </div>
      </footer>
    </div>
  );
}
