import { useState } from 'preact/hooks';
import { amount, fileSize, grouped } from '../../base/amount';
import type { Comparison } from '../../learning/compare';
import { formatScore } from '../../views/percent';
import type { Corpus } from '../../views/report/messages';
import { capitalised, warningOfTrainedOn } from '../../views/report/wording';
import { Confusions, type QuoteProps } from './confusions';
import { Reliability } from './curves';
import { Figures, TagScores } from './scores';

const nameOf = ({ name, encoder }: Comparison['models'][number]) =>
  capitalised(name.replace(/^(crf|hmm|memm)/, (family) => family.toUpperCase())) +
  (encoder ? ', on the encoder' : '');

export function ComparisonReport({
  corpus,
  test,
  comparison,
  quotes,
  send,
}: QuoteProps & { corpus: Corpus; test?: Corpus; comparison: Comparison }) {
  const { method, folds, metric, trainingTokens, models } = comparison;
  const [candidate, choose] = useState(0);
  const { evaluation, options } = models[candidate]!;
  const { unit = 'token' } = options;
  const scored = {
    split: `${grouped(evaluation.tokens)} that were held out`,
    test: `the ${grouped(evaluation.tokens)} of ${test?.name ?? 'the test file'}`,
    'cross-validation': `all ${grouped(evaluation.tokens)} by ${folds}-fold cross-validation`,
  }[method];
  const warning = warningOfTrainedOn(comparison.trainedOn, 'the models were', unit);
  const heads = [
    'Model',
    capitalised(metric),
    'Calibration error',
    'Training',
    `${capitalised(unit)}s a second`,
    'Size',
  ];
  return (
    <>
      <header>
        <h1>Models of {corpus.name}</h1>
        <p class="quiet">
          Each learned from {amount(trainingTokens, unit)}, and was scored on {scored}.
        </p>
      </header>
      {warning && <p class="warning">{capitalised(warning)}</p>}
      <div class="scroller">
        <table class="listing candidates" aria-label="The models, best first">
          <thead>
            <tr>
              {heads.map((head) => (
                <th key={head} scope="col">
                  {head}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {models.map((model, index) => (
              <tr key={model.name} onClick={() => choose(index)}>
                <th scope="row">
                  <label>
                    <input
                      type="radio"
                      name="model"
                      checked={index === candidate}
                      onChange={() => choose(index)}
                    />
                    {nameOf(model)}
                  </label>
                </th>
                <td>{formatScore(model.score)}</td>
                <td>{formatScore(model.calibrationError)}</td>
                <td>{model.trainingSeconds.toFixed(2)} s</td>
                <td>{grouped(Number(model.tokensPerSecond.toPrecision(2)))}</td>
                <td>{fileSize(model.bytes)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <section>
        <div class="row spread">
          <h2>{nameOf(models[candidate]!)}</h2>
          <button class="button primary" onClick={() => send({ type: 'train', candidate })}>
            Train and Use…
          </button>
        </div>
        <Figures evaluation={evaluation} unit={unit} />
        {options.algorithm === 'perceptron' && (
          <p class="note">
            A perceptron has no probabilities of its own: they come from a temperature.
          </p>
        )}
      </section>
      <TagScores evaluation={evaluation} />
      <Confusions {...{ evaluation, quotes, send }} />
      <Reliability evaluation={evaluation} unit={unit} />
    </>
  );
}
