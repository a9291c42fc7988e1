import { useState } from 'preact/hooks';
import { amount, grouped } from '../../base/amount';
import type { Content } from '../../views/inspector-messages';
import type { Survey, RatedWord } from '../../views/inspector/overview';
import type { ReadingPage } from '../../views/inspector/reading';
import { formatPercent } from '../../views/percent';
import { gridOf } from '../shared/grid';
import { Segments } from '../shared/segments';
import { captionOf, type PaneProps } from './pane';
import { ReadingView } from './reading-view';
import { svgFileOf } from './svg-file';
import { ROLES_NOTE, TREE_NOTE } from './tree-pane';

/** A word that is this sure is not worth a link. */
const SURE = 0.98;

const GRAPHS: [keyof ReadingPage['graphs'], string][] = [
  ['links', 'Links'],
  ['trees', 'Trees'],
  ['roles', 'Roles'],
];

type Select = (word: RatedWord | undefined) => void;

const describe = ({ text, tag, p, isPinned }: RatedWord) =>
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

function summaryOf({ progress, tokens, expectedErrors }: Survey, unit: string): string {
  const reading = progress < 1 ? `Reading… ${Math.floor(100 * progress)}%. ` : '';
  if (tokens === 0) return reading || 'There is no model for these tags yet.';
  const wrong = expectedErrors < 0.5 ? 'none' : `about ${grouped(Math.round(expectedErrors))}`;
  return `${reading}Of ${amount(tokens, unit)}, the model expects ${wrong} to have the wrong tag.`;
}

export function DocumentPane({
  content: { survey, passage, doubtBelow, documentKey },
  view,
  send,
}: PaneProps & { content: Extract<Content, { kind: 'document' }> }) {
  const select: Select = (word) => word && send({ type: 'selectOffset', offset: word.offset });
  if (!passage) return <p class="advice">Reading the document…</p>;
  const { paragraphs, earlier, later } = passage;
  if (paragraphs.length === 0 && (earlier ?? later) === undefined)
    return <p class="advice">This document has nothing to tag.</p>;
  const { reading: chosen = 'tags' } = view.choices;
  const kinds = GRAPHS.filter(([kind]) => passage.graphs[kind]);
  const graphs = chosen === 'tags' || chosen === 'doubt' ? undefined : passage.graphs[chosen];
  const reading = graphs || chosen === 'doubt' ? chosen : 'tags';
  const save = () => send({ type: 'save', svg: svgFileOf(document.querySelector('svg.graph')!) });
  const leastSure = survey?.leastSure.filter(({ p }) => p < SURE) ?? [];
  const threshold = `${Math.round(100 * doubtBelow)}%`;
  return (
    <>
      <div class="row spread">
        <p class="summary">{survey ? summaryOf(survey, view.unit) : 'Reading…'}</p>
        <Segments
          label="Show"
          choices={[['tags', 'Tags'], ['doubt', 'Doubt'], ...kinds]}
          chosen={reading}
          onChoose={(each) => send({ type: 'choose', choices: { reading: each } })}
        />
      </div>
      {survey && !survey.isShort && survey.tokens > 0 && (
        <Skyline parts={survey.parts} select={select} />
      )}
      <ReadingView key={documentKey} {...{ passage, graphs, doubtBelow, view, send }} />
      <footer class="ruled">
        <p class="note">
          {reading === 'doubt' && 'The stronger the shade, the less sure the tag. '}
          {reading === 'tags' &&
            view.unit === 'token' &&
            'Click a tag or press Enter to correct it. Shift selects several words; Y accepts the sentence. '}
          {reading === 'links' &&
            'Drag one span to another to link them. Click a span or a link to change it. '}
          {reading === 'trees' && TREE_NOTE}
          {reading === 'roles' && ROLES_NOTE}
          {doubtBelow > 0 && reading !== 'trees' && `Dots mark tags under ${threshold}. `}
          {survey?.isShort === false && 'The bars show doubt from the document’s start to its end.'}
        </p>
        {graphs?.length === 1 && (
          <div class="row">
            <button class="button" onClick={save}>
              Save as SVG…
            </button>
          </div>
        )}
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
                <bdi>{captionOf(word.text, 24)}</bdi> <small>{Math.round(100 * word.p)}%</small>
              </button>
            ))}
          </div>
        )}
      </footer>
    </>
  );
}
