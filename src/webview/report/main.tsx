import { render } from 'preact';
import type { ReportRequest, ReportView, Subject } from '../../views/report/messages';
import { ComparisonReport } from './comparison';
import { ModelReport } from './model-report';
import '../shared/base.css';
import './report.css';

const host = acquireVsCodeApi<{ version: 1; subject: Subject }>();
const send = (request: ReportRequest) => host.postMessage(request);

function Report({ view }: { view: ReportView }) {
  const { subject, model, failure } = view;
  if (subject.kind === 'comparison') {
    const key = subject.comparison.models[0]?.trainingSeconds;
    return <ComparisonReport key={key} {...subject} quotes={view.quotes} send={send} />;
  }
  if (model) return <ModelReport key={subject.stamp} {...view} {...{ subject, model, send }} />;
  return (
    <header>
      <h1>This model cannot be read</h1>
      <p class="warning" role="alert">
        {failure}
      </p>
    </header>
  );
}

window.addEventListener('message', ({ data }: MessageEvent<ReportView>) => {
  host.setState({ version: 1, subject: data.subject });
  render(
    <main>
      <Report view={data} />
    </main>,
    document.body,
  );
});
// Opening a sentence beside the report narrows it, which must not lose the reader's place.
window.addEventListener('resize', () =>
  document.querySelector('.examples :focus')?.scrollIntoView({ block: 'nearest' }),
);
send({ type: 'ready', saved: host.getState()?.subject });
