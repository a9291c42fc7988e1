import type { Feature } from '../feature';
import type { Services } from '../services';
import { Inspector, INSPECTOR_TYPE } from './inspector';

export { marginalsLink } from './inspector';

export function startInspector(services: Services): Feature {
  const inspector = new Inspector(services);
  services.context.subscriptions.push(inspector);
  return {
    commands: {
      'marginalia.showMarginals': (place) => inspector.show('marginals', place),
      'marginalia.showReadingView': () => inspector.show('document'),
    },
    panels: { [INSPECTOR_TYPE]: (panel) => inspector.adopt(panel) },
  };
}
