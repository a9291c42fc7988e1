import { render } from 'preact';
import { amount, grouped } from '../../base/amount';
import type { AgreementRequest, AgreementView, Reading } from '../../views/agreement';
import { formatKappa, formatScore } from '../../views/percent';
import '../shared/base.css';
import './agreement.css';

const host = acquireVsCodeApi();
const send = (request: AgreementRequest) => host.postMessage(request);

function Scores({ names, scores }: Pick<Required<AgreementView>, 'names' | 'scores'>) {
  const named = (own: typeof scores.relations, kind: string) =>
    (own ?? []).map((each) => ({ ...each, label: `${each.label} (${kind})`, kappa: null }));
  const rows = [
    { ...scores, label: 'All labels', counts: [] },
    ...scores.labels,
    ...named(scores.nestedSpans, 'with inner spans'),
    ...named(scores.relations, 'relation'),
  ];
  return (
    <section>
      <div class="scroller">
        <table>
          <thead>
            <tr>
              <td />
              <th title="Cohen’s kappa on words: 1 is full agreement, and 0 is what chance would give">
                Kappa
              </th>
              <th>{scores.isSpans ? 'Span F1' : 'F1'}</th>
              {names.map((name) => (
                <th>
                  {scores.isSpans ? 'Spans' : 'Words'} in {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ label, kappa, f1, counts }) => (
              <tr>
                <th scope="row">{label}</th>
                <td>{formatKappa(kappa)}</td>
                <td>{f1 === null ? '-' : formatScore(f1)}</td>
                {counts.map((count) => (
                  <td>{grouped(count)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="note">{scores.coverage}</p>
    </section>
  );
}

function Parts({ parts, absence = 'no entity' }: Reading) {
  return (
    <span class="parts" dir="auto">
      {parts.map(({ text, label }) =>
        label ? (
          <mark>
            {text} <b>{label}</b>
          </mark>
        ) : (
          <span>{text}</span>
        ),
      )}
      {!parts.some(({ label }) => label) && <i class="note">{absence}</i>}
    </span>
  );
}

function Disagreements({ names, targets, total, disagreements }: AgreementView) {
  const settled = disagreements.filter(({ chosen }) => chosen !== undefined).length;
  return (
    <section>
      <h2>
        {total === 0 ? 'No disagreements' : amount(total, 'disagreement')}
        {settled > 0 && `, ${grouped(settled)} settled`}
      </h2>
      {total > 0 && targets.length > 0 && (
        <p class="note">Click the right one. It is written to {targets.join(' and ')}.</p>
      )}
      <ol>
        {disagreements.map(({ file, before, words, after, readings, chosen }, index) => (
          <li>
            <p dir="auto">
              {before}
              <strong>{words}</strong>
              {after}
            </p>
            <div class="row">
              {readings.map((reading, side) => (
                <button
                  class="button"
                  aria-pressed={chosen === side}
                  onClick={() => send({ type: 'settle', index, side })}
                >
                  <span class="note">
                    {chosen === side && '✓ '}
                    {reading.name ?? names[side]}
                  </span>
                  <Parts {...reading} />
                </button>
              ))}
              <span class="note">{file}</span>
            </div>
          </li>
        ))}
      </ol>
      {disagreements.length < total && (
        <button class="link" onClick={() => send({ type: 'more' })}>
          Show more
        </button>
      )}
    </section>
  );
}

window.addEventListener('message', ({ data: view }: MessageEvent<AgreementView>) =>
  render(
    <main>
      <h1>{view.title}</h1>
      {view.scores && <Scores names={view.names} scores={view.scores} />}
      <Disagreements {...view} />
    </main>,
    document.body,
  ),
);
send({ type: 'ready' });
