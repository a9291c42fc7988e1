import { amount } from '../../base/amount';
import type { LearningCurve } from '../../learning/learning-curve';
import type { Evaluation, Report } from '../../models/report';
import { formatScore } from '../../views/percent';
import { verdictOf } from '../../views/report/wording';
import { Chart } from './chart';

const percent = (share: number) => `${Number((100 * share).toFixed(1))}%`;
const compact = new Intl.NumberFormat('en', { notation: 'compact' });
const QUARTERS = [0, 0.25, 0.5, 0.75, 1];

interface ReliabilityProps {
  evaluation: Evaluation;
  unit: string;
  /** The temperature was chosen to make the expected accuracy come true on this very data. */
  isFitted?: boolean;
}

export function Reliability({ evaluation, unit, isFitted }: ReliabilityProps) {
  const { calibration, tokens, accuracy } = evaluation;
  const bins = calibration.bins.filter((bin) => bin.tokens > 0);
  const expected = bins.reduce((total, bin) => total + bin.confidence * bin.tokens, 0) / tokens;
  return (
    <section>
      <h2>Can its probabilities be trusted?</h2>
      <p class="note">
        {isFitted
          ? 'It was calibrated on these same sentences.'
          : `It expected ${formatScore(expected)} of its tags to be right, and ${formatScore(accuracy)} were.`}{' '}
        Dots below the line are too sure; larger dots hold more {unit}s.
      </p>
      <Chart
        diagonal
        x={{ title: 'stated probability', format: percent, ticks: QUARTERS }}
        y={{ title: 'Share right', format: percent, ticks: QUARTERS }}
        points={bins.map((bin) => ({
          x: bin.confidence,
          y: bin.accuracy,
          radius: 1.5 + 6 * Math.cbrt(bin.tokens / tokens),
          text: `${formatScore(bin.confidence)} sure, ${formatScore(bin.accuracy)} right, ${amount(bin.tokens, unit)}`,
        }))}
      />
    </section>
  );
}

export function TrainingCurves({ curve }: { curve: Report['curve'] }) {
  const x = { title: 'pass over the data', format: String };
  const losses = curve.filter(({ loss }) => Number.isFinite(loss));
  const scored = curve.flatMap(({ epoch, heldOutAccuracy: y }) =>
    y === undefined ? [] : [{ x: epoch, y, text: `pass ${epoch}: ${formatScore(y)}` }],
  );
  return (
    <>
      {losses.length > 0 && (
        <section>
          <h2>Training curve</h2>
          <p class="note">The loss falls as the model fits its training data.</p>
          <Chart
            x={x}
            y={{ title: 'Loss per token', format: String }}
            points={losses.map(({ epoch, loss }) => ({
              x: epoch,
              y: loss,
              text: `pass ${epoch}: ${loss.toPrecision(3)}`,
            }))}
          />
        </section>
      )}
      {scored.length > 0 && (
        <section>
          <h2>Accuracy while training</h2>
          <p class="note">Where this levels off, more passes will not help.</p>
          <Chart x={x} y={{ title: 'Held-out accuracy', format: percent }} points={scored} />
        </section>
      )}
    </>
  );
}

interface MoreDataProps {
  curve: LearningCurve | undefined;
  metric: string;
  unit: string;
  isMeasuring: boolean;
  onMeasure: () => void;
}

export function MoreData({ curve, metric, unit, isMeasuring, onMeasure }: MoreDataProps) {
  return (
    <section>
      <h2>Will more data help?</h2>
      <p class="note" aria-live="polite">
        {curve
          ? verdictOf(curve, unit)
          : 'To find out, models are trained on growing parts of the corpus. That takes about as long as two trainings.'}
      </p>
      {curve?.length ? (
        <Chart
          x={{
            title: `${unit}s learned from`,
            format: (count) => compact.format(count),
            ticks: curve.map(({ tokens }) => tokens),
            logarithmic: true,
          }}
          y={{ title: `Held-out ${metric}`, format: percent }}
          points={curve.map(({ tokens, score }) => ({
            x: tokens,
            y: score,
            text: `${amount(tokens, unit)}: ${formatScore(score)}`,
          }))}
        />
      ) : (
        <p>
          <button class="button" aria-disabled={isMeasuring} onClick={onMeasure}>
            {isMeasuring ? 'Measuring…' : 'Measure the Learning Curve'}
          </button>
        </p>
      )}
    </section>
  );
}
