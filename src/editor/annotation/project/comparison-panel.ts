import * as vscode from 'vscode';
import { settled } from '../../../annotation/settle';
import { InputError } from '../../../base/problem';
import type { AgreementRequest, AgreementView, Comparison } from '../../../views/agreement';
import { loadPage } from '../../ui/webview-page';
import type { Corrector } from '../corrector';
import type { StoreFile } from '../store-file';

const PAGE_LENGTH = 50;

/** A click settles a disagreement in each of `targets` that has the sentence. */
export function showComparison(
  corrector: Corrector,
  title: string,
  comparison: Comparison,
  targets: readonly StoreFile[],
): void {
  const { context, messages } = corrector.services;
  const { names, scores, items } = comparison;
  const panel = vscode.window.createWebviewPanel(
    'marginalia.agreement',
    title,
    vscode.ViewColumn.Active,
    { retainContextWhenHidden: true },
  );
  const chosen = new Map<number, 0 | 1>();
  let shown = PAGE_LENGTH;

  const post = () => {
    const disagreements = items
      .slice(0, shown)
      .map(({ view }, index) => ({ ...view, chosen: chosen.get(index) }));
    const view: AgreementView = {
      title,
      names,
      scores,
      targets: targets.map(({ name }) => name),
      total: items.length,
      disagreements,
    };
    void panel.webview.postMessage(view);
  };

  const settle = (index: number, side: 0 | 1) => {
    const { view, settlements } = items[index]!;
    const changes = targets.flatMap((file) => {
      const entries = settled(corrector.writableFileOf(file.layerId).entries, settlements[side]);
      return entries ? { file, entries } : [];
    });
    if (changes.length === 0)
      throw new InputError(
        'No tag set of this workspace has that sentence. Import one side, and compare the tag set with the other.',
      );
    const earlier = chosen.get(index);
    const show = (now: 0 | 1 | undefined) => {
      if (now === undefined) chosen.delete(index);
      else chosen.set(index, now);
      post();
    };
    const act = () =>
      changes.forEach(({ file, entries }) => void file.change({ ...file.store!, entries }));
    corrector.history.record(`settling “${view.words}”`, undefined, act, (direction) =>
      show(direction === 'undo' ? earlier : side),
    );
    show(side);
  };

  const listening = panel.webview.onDidReceiveMessage((request: AgreementRequest) => {
    if (request.type === 'settle')
      corrector
        .inTurn(() => settle(request.index, request.side))
        .catch((error: unknown) => messages.fail(error));
    else if (request.type === 'more') shown += PAGE_LENGTH;
    post();
  });
  panel.onDidDispose(() => void listening.dispose());
  loadPage(panel.webview, context.extensionUri, 'agreement');
}
