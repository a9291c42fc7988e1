import { Fragment } from 'preact';
import { amount, fileSize } from '../../base/amount';
import { sum } from '../../base/numbers';
import { needsTags } from '../../models/options';
import { hasTooFewEntities, headlineOf } from '../../models/report';
import { describeEstimate } from '../../views/estimate';
import type { ModelFacts, ModelSubject } from '../../views/report/messages';
import {
  calibrationOf,
  capitalised,
  cautionOf,
  cuttingOf,
  FAMILY_NAMES,
  sequenceOf,
} from '../../views/report/wording';
import { Confusions, type QuoteProps } from './confusions';
import { MoreData, Reliability, TrainingCurves } from './curves';
import { Learned } from './learned';
import { Figures, ScoreTable, TagScores } from './scores';
import { SpanErrors } from './span-errors';

interface Props extends Partial<QuoteProps> {
  subject: ModelSubject;
  model: ModelFacts;
  isInUse: boolean;
  isMeasuring: boolean;
  send: QuoteProps['send'];
}

const MOST_SOURCES = 6;
const LONGEST_OPTION = 120;

function factsOf({ info, bytes }: ModelFacts): [string, string[]][] {
  const { unit, sources, columns, tags } = info;
  const options = Object.entries(info.options)
    .filter(([name]) => name !== 'algorithm')
    .map(([name, value]) => {
      const isLong = Array.isArray(value) && String(value).length > LONGEST_OPTION;
      return `${name} ${isLong ? `(${value.length})` : [value].flat().join(', ')}`;
    });
  const sizeOf = (some: typeof sources) =>
    `${amount(sum(some.map(({ sentences }) => sentences)), sequenceOf(unit))}, ${amount(sum(some.map(({ tokens }) => tokens)), unit)}`;
  const learned = sources
    .slice(0, MOST_SOURCES)
    .map((source) => `${source.name}: ${sizeOf([source])}`);
  const rest = sources.slice(MOST_SOURCES);
  if (rest.length > 0) learned.push(`and ${rest.length} more: ${sizeOf(rest)}`);
  const kind = info.induced ? 'induced tag' : unit === 'line' ? 'line tag' : 'tag';
  return [
    [
      'Model',
      [`${FAMILY_NAMES[info.algorithm]}, ${amount(tags.length, kind)}, ${fileSize(bytes)}`],
    ],
    ['Encoder', info.encoder ? [`${info.encoder.name}, in a file of its own`] : []],
    ['Trained on', learned],
    ['Input', columns.length > 0 ? [`The word and column ${columns.join(', ')}`] : []],
    ['Cuts text', info.cuts ? [capitalised(cuttingOf(info))] : []],
    ['Options', options.length > 0 ? [options.join(' · ')] : []],
    ['Probabilities', [capitalised(calibrationOf(info))]],
    ['Licence', info.licence ? [info.licence] : []],
  ];
}

export function ModelReport({ subject, model, isInUse, isMeasuring, quotes, send }: Props) {
  const { info } = model;
  const { unit, report } = info;
  const { test } = subject;
  const estimate = !test && report.estimate && describeEstimate(report.estimate);
  const isScant = !!report.heldOut && hasTooFewEntities(report.heldOut);
  const evaluation = test?.evaluation ?? (isScant || estimate ? undefined : report.heldOut);
  // Mistakes are worth seeing even where they are too few for a score.
  const mistaken = evaluation ?? report.heldOut;
  const warnings = [...(test?.warnings ?? []), evaluation && cautionOf(evaluation)];
  const curve = subject.learningCurve ?? report.learningCurve;
  const canMeasure =
    !model.isBundled && info.sources.length > 0 && (needsTags(info.algorithm) || !!report.heldOut);
  const metric = report.heldOut ? headlineOf(report.heldOut).name : 'score';
  return (
    <>
      <header class="row spread">
        <div>
          <h1>{model.name}</h1>
          <p class="quiet">{info.description ?? FAMILY_NAMES[info.algorithm]}</p>
        </div>
        <div class="row">
          <button
            class={isInUse ? 'button' : 'button primary'}
            aria-disabled={isInUse}
            onClick={() => isInUse || send({ type: 'use' })}
          >
            {isInUse ? '✓ In Use' : 'Use This Model…'}
          </button>
          <button class="button" onClick={() => send({ type: 'evaluate' })}>
            Evaluate…
          </button>
        </div>
      </header>
      {estimate && (
        <section>
          <h2>{estimate.summary}</h2>
          <p class="quiet">{estimate.method}</p>
        </section>
      )}
      {evaluation && (
        <section>
          <h2>
            {test ? `On ${test.corpus.name}` : 'On held-out data'}
            <span class="note"> · {amount(evaluation.sentences, sequenceOf(unit))}</span>
          </h2>
          {warnings.filter(Boolean).map((warning) => (
            <p key={warning} class="warning">
              {warning}
            </p>
          ))}
          <Figures evaluation={evaluation} unit={unit} raw={test ? undefined : report.raw} />
        </section>
      )}
      {!evaluation && !estimate && (
        <p class="quiet">
          {isScant ? 'Too few entities were' : 'No tagged text was'} held out to score this model.
          Evaluate it on a tagged file.
        </p>
      )}
      <section>
        <h2>How it was made</h2>
        <dl class="facts">
          {factsOf(model)
            .filter(([, lines]) => lines.length > 0)
            .map(([name, lines]) => (
              <Fragment key={name}>
                <dt>{name}</dt>
                {lines.map((line) => (
                  <dd key={line}>{line}</dd>
                ))}
              </Fragment>
            ))}
        </dl>
      </section>
      {evaluation && <TagScores evaluation={evaluation} />}
      {estimate && report.estimate?.types && (
        <section>
          <h2>Scores by entity</h2>
          <ScoreTable
            title="Entity"
            rows={report.estimate.types.map((row) => ({ ...row, name: row.type }))}
          />
        </section>
      )}
      {mistaken && <SpanErrors evaluation={mistaken} />}
      {mistaken && (
        <Confusions key={test?.corpus.name} evaluation={mistaken} {...{ quotes, send }} />
      )}
      <div class="pair">
        <TrainingCurves curve={report.curve} />
        {evaluation && !info.induced && (
          <Reliability evaluation={evaluation} unit={unit} isFitted={!test && report.calibrated} />
        )}
        {(curve ?? canMeasure) && (
          <MoreData
            {...{ curve, metric, unit, isMeasuring }}
            onMeasure={() => send({ type: 'measureCurve' })}
          />
        )}
      </div>
      <Learned model={model} />
    </>
  );
}
