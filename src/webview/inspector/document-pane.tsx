import { Fragment } from 'preact';
import { useState } from 'preact/hooks';
import { amount, grouped } from '../../base/amount';
import type { Content } from '../../views/inspector-messages';
import type { Passage, Survey, Word } from '../../views/inspector/overview';
import { formatPercent } from '../../views/percent';
import { gridOf } from '../shared/grid';
import { captionOf, type PaneProps, useReveal } from './pane';
import { Pin } from './pin';

type Select = (word: Word | undefined) => void;

const describe = ({ text, tag, p, isPinned }: Word) =>
  `${text}: ${tag} ${isPinned ? 'pinned' : formatPercent(p)}`;

/** A bar for each stretch of a long document, as high as the model is unsure there. */
function Skyline({ parts, select }: { parts: Survey['parts']; select: Select }) {
  const [at, setAt] = useState(0);
  const rates = parts.map(({ tokens, expectedErrors }) => expectedErrors / Math.max(1, tokens));
  const highest = Math.max(...rates) || 1;
  const grid = gridOf({
    sizes: [parts.length],
    at: [0, at],
    onMove([, part]) {
      setAt(part);
      select(parts[part]!.leastSure);
    },
  });
  return (
    <div
      class="skyline"
      role="toolbar"
      aria-label="Doubt from the start of the document to its end"
      {...grid.container}
    >
      {rates.map((rate, part) => {
        const label = `Part ${part + 1} of ${parts.length}: ${formatPercent(rate)} of tags expected to be wrong`;
        return (
          <button
            key={part}
            title={label}
            aria-label={label}
            style={{ '--p': rate / highest }}
            {...grid.cell(0, part)}
          />
        );
      })}
    </div>
  );
}

function Text({
  passage,
  doubtBelow,
  view,
  select,
}: Pick<PaneProps, 'view'> & { passage: Passage; doubtBelow: number; select: Select }) {
  const isCurrent = ({ offset }: Word) => offset === view.cursorOffset;
  const row = Math.max(
    0,
    passage.findIndex((words) => words.some(isCurrent)),
  );
  useReveal('.passage [aria-current=true]', [view.cursorOffset, passage[0]?.[0]?.offset]);
  const grid = gridOf({
    sizes: passage.map((words) => words.length),
    at: [row, passage[row]?.findIndex(isCurrent) ?? 0],
    onMove: ([sentence, at]) => select(passage[sentence]![at]),
  });
  return (
    <div
      class={`scroller passage of-${view.unit}s`}
      role="group"
      aria-label="The text, shaded by doubt"
      {...grid.container}
    >
      {passage.map((words, sentence) => (
        <p key={words[0]!.offset}>
          {words.map((word, at) => (
            <Fragment key={at}>
              {word.gap}
              <span
                role="button"
                class={word.p < doubtBelow ? 'doubtful' : undefined}
                style={{ '--doubt': Math.min(1, 2 * (1 - word.p)) }}
                title={describe(word)}
                aria-label={describe(word)}
                aria-current={isCurrent(word)}
                {...grid.cell(sentence, at)}
              >
                {word.text}
                {word.isPinned && <Pin />}
              </span>
            </Fragment>
          ))}
        </p>
      ))}
    </div>
  );
}

export function DocumentPane({
  content: { survey, passage, doubtBelow },
  view,
  send,
}: PaneProps & { content: Extract<Content, { kind: 'document' }> }) {
  const select: Select = (word) => word && send({ type: 'selectOffset', offset: word.offset });
  if (!survey || !passage) return <p class="advice">Reading the document…</p>;
  const { progress, tokens, expectedErrors, leastSure } = survey;
  if (tokens === 0 && progress === 1)
    return <p class="advice">This document has nothing to tag.</p>;
  return (
    <>
      <p class="summary">
        {progress < 1 && `Reading… ${Math.floor(100 * progress)}%. `}
        Of {amount(tokens, view.unit)}, the model expects{' '}
        {expectedErrors < 0.5 ? 'none' : `about ${grouped(Math.round(expectedErrors))}`} to have the
        wrong tag.
      </p>
      {!survey.isShort && <Skyline parts={survey.parts} select={select} />}
      <Text {...{ passage, doubtBelow, view, select }} />
      <footer class="ruled">
        <p class="note">
          The stronger the shade, the less sure the tag.
          {doubtBelow > 0 && ` Dots mark those under ${Math.round(100 * doubtBelow)}%.`}
          {!survey.isShort && ' The bars span the document; the text is the part at the cursor.'}
        </p>
        {leastSure.length > 0 && (
          <div class="row least-sure" role="group" aria-label="Least sure">
            <span class="quiet">Least sure</span>
            {leastSure.map((word) => (
              <button
                key={word.offset}
                class="link"
                title={describe(word)}
                onClick={() => select(word)}
              >
                {captionOf(word.text, 24)} <small>{Math.round(100 * word.p)}%</small>
              </button>
            ))}
          </div>
        )}
      </footer>
    </>
  );
}
