import { useState } from 'preact/hooks';
import { amount, grouped } from '../../base/amount';
import { type Evaluation, headlineOf, type RawScores } from '../../models/report';
import { formatScore } from '../../views/percent';
import { capitalised } from '../../views/report/wording';
import { Meter } from '../shared/bars';

type Scores = NonNullable<Evaluation['segments']>;
type Figure = [name: string, share: number, detail: string];

const FIRST_ROWS = 20;

function figuresOf(evaluation: Evaluation, unit: string, raw?: RawScores): Figure[] {
  const { entities, segments, manyToOne, known, unseen, calibration, tokens } = evaluation;
  const all = amount(tokens, unit);
  // Induced tags have names of their own, so only the mapping says anything.
  if (manyToOne !== undefined) return [[capitalised(headlineOf(evaluation).name), manyToOne, all]];
  const spans = (name: string, scores: Scores | undefined): Figure[] =>
    scores
      ? [[name, scores.f1, `P ${formatScore(scores.precision)} · R ${formatScore(scores.recall)}`]]
      : [];
  const share = (name: string, part: number | undefined, detail: string): Figure[] =>
    part === undefined ? [] : [[name, part, detail]];
  const words = (name: string, group: Evaluation['known']): Figure[] =>
    unit === 'line' || group.tokens === 0
      ? []
      : [[name, group.accuracy, amount(group.tokens, unit)]];
  return [
    ...spans('Role F1', evaluation.roles),
    ...share('LAS', evaluation.syntax?.las, 'right head and relation'),
    ...share('Lemmas', evaluation.syntax?.lemmas, 'right'),
    ...spans('Entity F1', entities),
    ['Accuracy', evaluation.accuracy, all],
    ...spans('F1 from raw text', raw?.entities ?? raw?.tags),
    ...spans('Segment F1', segments),
    ...words('Known words', known),
    ...words('Unseen words', unseen),
    ['Calibration error', calibration.error, 'lower is better'],
  ];
}

export function Figures({
  evaluation,
  unit,
  raw,
}: {
  evaluation: Evaluation;
  unit: string;
  raw?: RawScores;
}) {
  return (
    <dl class="figures">
      {figuresOf(evaluation, unit, raw).map(([name, share, detail]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class="figure">{formatScore(share)}</dd>
          <dd class="note">{detail}</dd>
        </div>
      ))}
    </dl>
  );
}

export function ScoreTable({
  title,
  rows,
}: {
  title: string;
  rows: (Scores & { name: string })[];
}) {
  const [isWhole, setWhole] = useState(false);
  return (
    <>
      <table class="listing" aria-label={`Scores by ${title.toLowerCase()}`}>
        <thead>
          <tr>
            {[title, 'Count', 'Precision', 'Recall', 'F1'].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
            <td class="gauge" />
          </tr>
        </thead>
        <tbody>
          {(isWhole ? rows : rows.slice(0, FIRST_ROWS)).map((row) => (
            <tr key={row.name}>
              <th scope="row">{row.name}</th>
              <td class="quiet">{grouped(row.support)}</td>
              {[row.precision, row.recall, row.f1].map((score, column) => (
                // A corpus that lacks a type says nothing of how well it is found.
                <td key={column}>{row.support > 0 ? formatScore(score) : '–'}</td>
              ))}
              <td class="gauge">{row.support > 0 && <Meter p={row.f1} />}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > FIRST_ROWS && (
        <p>
          <button class="link" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
            {isWhole ? 'Show fewer' : `Show all ${rows.length}`}
          </button>
        </p>
      )}
    </>
  );
}

export function TagScores({
  evaluation: { entities, tags, manyToOne },
}: {
  evaluation: Evaluation;
}) {
  if (manyToOne !== undefined) return null;
  const byTag = <ScoreTable title="Tag" rows={tags.map((row) => ({ ...row, name: row.tag }))} />;
  return (
    <section>
      <h2>Scores by {entities ? 'entity' : 'tag'}</h2>
      {entities ? (
        <>
          <ScoreTable
            title="Entity"
            rows={entities.types.map((row) => ({ ...row, name: row.type }))}
          />
          <details>
            <summary>By tag</summary>
            {byTag}
          </details>
        </>
      ) : (
        byTag
      )}
    </section>
  );
}
