import { sum } from '../../base/numbers';
import type { Explanation, Reason } from '../../views/inspector/explanation';
import { formatExp, isInfinite } from '../../views/inspector/numbers';
import { formatPercent, formatSigned } from '../../views/percent';
import { directionOf, directionsOf } from '../../views/direction';
import { shortTag } from '../../views/morphology';
import { type Bar, Bars } from '../shared/bars';
import { gridOf } from '../shared/grid';
import { captionOf, describeChanges, type PaneProps } from './pane';

/** More reasons than this are folded into their topics. */
const FEW_REASONS = 8;

/** An HMM's factors multiply, so its reasons are ratios. Those of other models are weights, and add. */
function textOf(weight: number, isRatio: boolean): string {
  if (isInfinite(weight)) return weight > 0 ? 'decides' : 'forbids';
  return isRatio
    ? `${weight < 0 ? '÷' : '×'}${formatExp(Math.abs(weight), 3)}`
    : formatSigned(weight);
}

function barsOf({ reasons, normalisation, rival: other }: Explanation): Bar[] {
  const isRatio = normalisation === 'joint';
  const weightOf = (some: Reason[]) => sum(some.map(({ chosen, rival }) => chosen - rival));
  const sizes = reasons.map((reason) => Math.abs(weightOf([reason])));
  const beyondAll = Math.max(1, sum(sizes.filter((size) => !isInfinite(size))));
  const measured = (some: Reason[]) => {
    const weight = weightOf(some);
    return {
      value: isInfinite(weight) ? Math.sign(weight) * beyondAll : weight,
      text: textOf(weight, isRatio),
    };
  };
  const barOf = (reason: Reason): Bar => {
    const { label, source, against, chosen, rival } = reason;
    const detail = isRatio
      ? `${formatExp(chosen, 3)}, against ${formatExp(rival, 3)} for ${against ?? other!.tag}`
      : against && `against ${against}`;
    return { label, detail, title: source, ...measured([reason]) };
  };
  if (reasons.length <= FEW_REASONS) return reasons.map(barOf);
  const topics = new Set(reasons.flatMap(({ topic }) => topic ?? []));
  return [...topics]
    .map((label): Bar => {
      const own = reasons.filter(({ topic }) => topic === label);
      const [total, parts] = [measured(own), own.map(barOf)];
      const detail = parts.find(({ value }) => value < 0 === total.value < 0)?.label;
      return { label, detail, parts, ...total };
    })
    .concat(reasons.filter(({ topic }) => topic === undefined).map(barOf))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
}

function Sentence({
  explanation: { tokens, chosen, rival },
  view: { cursor, unit },
  send,
}: PaneProps & { explanation: Explanation }) {
  const direction = directionOf(tokens.map(({ text }) => text).join(''));
  const directions = directionsOf(
    tokens.map(({ text }) => ({ text, isJoined: false })),
    direction,
  );
  const grid = gridOf({
    mirrored: direction === 'rtl',
    sizes: [tokens.length],
    at: [0, tokens.findIndex(({ index }) => index === cursor)],
    onMove: ([, at]) => send({ type: 'selectToken', index: tokens[at]!.index }),
    transposed: unit === 'line',
  });
  const strongest = Math.max(...tokens.map(({ pull = 0 }) => Math.abs(pull)));
  const pullOf = (pull: number | undefined) =>
    pull && rival
      ? {
          class: pull < 0 ? 'pulls against' : 'pulls',
          style: { '--pull': Math.abs(pull) / strongest },
          title: `${Math.abs(pull).toFixed(2)} for ${pull < 0 ? rival.tag : chosen.tag}`,
        }
      : {};
  return (
    <div
      class={`strip of-${unit}s`}
      dir={direction}
      role="toolbar"
      aria-label="The sentence"
      {...grid.container}
    >
      {tokens.map(({ index, text, tag, pull }, at) => (
        <span key={index} class={`flow ${directions[at]}`}>
          <button aria-pressed={index === cursor} {...pullOf(pull)} {...grid.cell(0, at)}>
            <span dir={directions[at]}>{captionOf(text, 60)}</span>{' '}
            <small dir="ltr">{shortTag(tag)}</small>
          </button>
        </span>
      ))}
    </div>
  );
}

export function WhyPane(props: PaneProps & { explanation: Explanation }) {
  const { explanation, view, send } = props;
  const { word, chosen, rival, rivals, changes, margin, isPinned, isNew } = explanation;

  const isRatio = explanation.normalisation === 'joint';
  return (
    <div class="scroller stack">
      <Sentence {...props} />
      <div aria-live="polite">
        <h2>
          “{captionOf(word, 60)}” is {shortTag(chosen.tag)}
          {chosen.name && <span class="quiet">: {chosen.name}</span>}
        </h2>
        <p class="note">
          {isPinned ? 'You pinned this tag. Without the pin its' : 'Its'} probability is{' '}
          {formatPercent(chosen.p)}.{isNew && ' The word is new to the model.'}
        </p>
      </div>
      {rival ? (
        <>
          <div class="rival">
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
                    {`${shortTag(tag)} ${formatPercent(p)}${name ? ` · ${name}` : ''}`}
                  </option>
                ))}
              </select>
            </label>
            {view.unit === 'token' && (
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
                Pin {shortTag(rival.tag)}
              </button>
            )}
          </div>
          {changes.length > 0 && (
            <p class="note">That reading also has {describeChanges(changes)}.</p>
          )}
          <div>
            <p class="sides note">
              ← for {shortTag(rival.tag)} · for {shortTag(chosen.tag)} →
            </p>
            <Bars
              label={`Reasons for ${chosen.tag} over ${rival.tag}`}
              bars={barsOf(explanation)}
            />
            <p class="row spread total">
              <span>In all, for {shortTag(margin < 0 ? rival.tag : chosen.tag)}</span>
              <strong>{textOf(Math.abs(margin), isRatio)}</strong>
            </p>
          </div>
        </>
      ) : (
        <p class="quiet">The model has no other tag.</p>
      )}
    </div>
  );
}
