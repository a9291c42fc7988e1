import { useState } from 'preact/hooks';
import type { Explanation, Reason } from '../../views/inspector/explanation';
import { formatExp, isInfinite } from '../../views/inspector/numbers';
import { formatPercent, formatSigned } from '../../views/percent';
import { type Bar, Bars } from '../shared/bars';
import { gridOf } from '../shared/grid';
import { describeChanges, type PaneProps, shortened } from './pane';

const FIRST_REASONS = 10;

/** An HMM's factors multiply, so its reasons are ratios. Those of other models are weights, and add. */
function textOf(weight: number, isRatio: boolean): string {
  if (isInfinite(weight)) return weight > 0 ? 'decides' : 'forbids';
  return isRatio
    ? `${weight < 0 ? '÷' : '×'}${formatExp(Math.abs(weight), 3)}`
    : formatSigned(weight);
}

function barsOf({ reasons, normalisation, rival: other }: Explanation, isWhole: boolean): Bar[] {
  const isRatio = normalisation === 'joint';
  const weightOf = ({ chosen, rival }: Reason) => chosen - rival;
  const longest = Math.max(
    1,
    ...reasons
      .map(weightOf)
      .map(Math.abs)
      .filter((size) => !isInfinite(size)),
  );
  const barOf = (label: string, weight: number) => ({
    label,
    value: isInfinite(weight) ? Math.sign(weight) * 1.5 * longest : weight,
    text: textOf(weight, isRatio),
  });
  const shown = isWhole ? reasons : reasons.slice(0, FIRST_REASONS);
  const rest = reasons.slice(shown.length);
  const bars = shown.map((reason): Bar => {
    const { label, source, against, chosen, rival } = reason;
    const detail = isRatio
      ? `${formatExp(chosen, 3)}, against ${formatExp(rival, 3)} for ${against ?? other!.tag}`
      : against && `against ${against}`;
    return { ...barOf(label, weightOf(reason)), title: source, detail };
  });
  const restWeight = rest.reduce((total, reason) => total + weightOf(reason), 0);
  return rest.length > 0 ? [...bars, barOf(`${rest.length} smaller, together`, restWeight)] : bars;
}

function Sentence({
  explanation: { tokens },
  view: { cursor, unit },
  send,
}: PaneProps & { explanation: Explanation }) {
  const grid = gridOf({
    sizes: [tokens.length],
    at: [0, tokens.findIndex(({ index }) => index === cursor)],
    onMove: ([, at]) => send({ type: 'selectToken', index: tokens[at]!.index }),
    transposed: unit === 'line',
  });
  return (
    <div class={`strip of-${unit}s`} role="toolbar" aria-label="The sentence" {...grid.container}>
      {tokens.map(({ index, text, tag }, at) => (
        <button key={index} aria-pressed={index === cursor} {...grid.cell(0, at)}>
          <span>{shortened(text, 60)}</span> <small>{tag}</small>
        </button>
      ))}
    </div>
  );
}

export function WhyPane(props: PaneProps & { explanation: Explanation }) {
  const { explanation, view, send } = props;
  const { word, chosen, rival, rivals, changes, reasons, margin, isPinned, isNew } = explanation;
  const [isWhole, setWhole] = useState(false);
  const isRatio = explanation.normalisation === 'joint';
  return (
    <div class="scroller stack">
      <Sentence {...props} />
      <div aria-live="polite">
        <h2>
          “{shortened(word, 60)}” is {chosen.tag}
          {chosen.name && <span class="quiet">: {chosen.name}</span>}
        </h2>
        <p class="note">
          {isPinned ? 'You pinned this tag. Without the pin its' : 'Its'} probability is{' '}
          {formatPercent(chosen.p)}.{isNew && ' The word is new to the model.'}
        </p>
      </div>
      {rival ? (
        <>
          <label>
            <span class="whole">Why not</span>
            <select
              value={rival.tag}
              onChange={({ currentTarget }) =>
                send({ type: 'chooseRival', tag: currentTarget.value })
              }
            >
              {rivals.map(({ tag, name, p }) => (
                <option key={tag} value={tag}>
                  {`${tag} ${formatPercent(p)}${name ? ` · ${name}` : ''}`}
                </option>
              ))}
            </select>
          </label>
          {changes.length > 0 && (
            <p class="note">That reading also has {describeChanges(changes)}.</p>
          )}
          <div>
            <p class="sides note">
              ← for {rival.tag} · for {chosen.tag} →
            </p>
            <Bars
              label={`Reasons for ${chosen.tag} over ${rival.tag}`}
              bars={barsOf(explanation, isWhole)}
            />
            <p class="row spread total">
              <span>In all, for {margin < 0 ? rival.tag : chosen.tag}</span>
              <strong>{textOf(Math.abs(margin), isRatio)}</strong>
            </p>
          </div>
          <div class="row spread">
            <button
              class="button"
              onClick={() =>
                send({
                  type: 'setTag',
                  sentenceKey: view.sentenceKey,
                  index: view.cursor,
                  tag: rival.tag,
                })
              }
            >
              Pin {rival.tag}
            </button>
            {reasons.length > FIRST_REASONS && (
              <button class="link" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
                {isWhole ? 'Show fewer' : `Show all ${reasons.length}`}
              </button>
            )}
          </div>
        </>
      ) : (
        <p class="quiet">The model has no other tag.</p>
      )}
    </div>
  );
}
