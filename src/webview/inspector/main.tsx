import { render } from 'preact';
import type { InspectorRequest, InspectorView } from '../../views/inspector-messages';
import { Inspector } from './inspector';
import './inspector.css';

const host = acquireVsCodeApi<{ layerId?: string }>();

function send(request: InspectorRequest): void {
  if (request.type === 'chooseLayer') host.setState({ layerId: request.layerId });
  host.postMessage(request);
}

window.addEventListener('message', ({ data }: MessageEvent<InspectorView>) => {
  render(<Inspector view={data} send={send} />, document.body);
});
send({ type: 'ready', layerId: host.getState()?.layerId });
