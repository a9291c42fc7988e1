import * as vscode from 'vscode';
import type { Subject } from '../../views/report/messages';
import type { Feature } from '../feature';
import type { Services } from '../services';
import { askModel, compare, evaluate, subjectOf } from './commands';
import { ReportPanel } from './report-panel';

const REPORT_TYPE = 'marginalia.report';

export function startReports(
  services: Services,
): Feature & { showModelFile(uri: vscode.Uri, panel: vscode.WebviewPanel): Promise<void> } {
  /** The commands share one panel; each model file has an editor of its own. */
  let current: ReportPanel | undefined;

  function adopt(panel: vscode.WebviewPanel): ReportPanel {
    const adopted = (current = new ReportPanel(panel, services));
    panel.iconPath = vscode.Uri.joinPath(services.context.extensionUri, 'media/icon.png');
    panel.onDidDispose(() => {
      if (current === adopted) current = undefined;
    });
    return adopted;
  }

  async function show(subject: Subject | undefined): Promise<void> {
    if (!subject) return;
    current?.panel.reveal();
    const create = () =>
      vscode.window.createWebviewPanel(REPORT_TYPE, 'Report', vscode.ViewColumn.Active);
    await (current ?? adopt(create())).show(subject);
  }

  return {
    commands: {
      'marginalia.evaluateModel': async (...args) => show(await evaluate(services, args)),
      'marginalia.compareModels': async (...args) => show(await compare(services, args)),
      'marginalia.showModelReport': async (model) =>
        show(
          typeof model === 'string' || model instanceof vscode.Uri
            ? subjectOf(services, model)
            : await askModel(services, 'Show Model Report'),
        ),
    },
    panels: { [REPORT_TYPE]: adopt },
    showModelFile(uri, panel) {
      new ReportPanel(panel, services, subjectOf(services, uri));
      return Promise.resolve();
    },
  };
}
