import { render } from 'preact';
import type { Choices, InspectorRequest, InspectorView } from '../../views/inspector-messages';
import { Inspector } from './inspector';
import '../shared/base.css';
import './inspector.css';
import './heat-map.css';
import './reading.css';
import './trellis.css';

const host = acquireVsCodeApi<Choices>();
const send = (request: InspectorRequest) => host.postMessage(request);

window.addEventListener('message', ({ data }: MessageEvent<InspectorView>) => {
  host.setState(data.choices);
  render(<Inspector view={data} send={send} />, document.body);
});
send({ type: 'choose', choices: host.getState() ?? {} });
