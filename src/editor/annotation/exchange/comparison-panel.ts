import * as vscode from 'vscode';
import { settling } from '../../../annotation/agreement/settle';
import { InputError } from '../../../base/problem';
import type { AgreementRequest, AgreementView, Comparison } from '../../../views/agreement';
import { loadPage } from '../../ui/webview-page';
import type { Corrector } from '../corrector';
import type { TagSet } from '../../../project/tag-set';

const PAGE_LENGTH = 50;

/** A click settles a disagreement in each of `targets` that has the sentence. */
export function showComparison(
  corrector: Corrector,
  title: string,
  comparison: Comparison,
  targets: readonly TagSet[],
): void {
  const { context, messages, project } = corrector.services;
  const { names, scores, items } = comparison;
  const panel = vscode.window.createWebviewPanel(
    'marginalia.agreement',
    title,
    vscode.ViewColumn.Active,
    { retainContextWhenHidden: true },
  );
  const chosen = new Map<number, number>();
  /** The step that made each choice. */
  const steps = new Map<number, unknown>();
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

  const settle = (index: number, side: number) => {
    const { view, choices } = items[index]!;
    const choice = choices[side]!;
    // A change of mind also brings back the links that the first choice took away.
    if (steps.has(index) && steps.get(index) === project.history.next('undo'))
      project.revert('undo');
    const operations = targets.flatMap((tagSet) => {
      const draft =
        tagSet.store &&
        ('spelling' in choice ? settling(tagSet.store, choice, project.newId) : choice);
      return draft ? { tagSet, draft } : [];
    });
    if (operations.length === 0)
      throw new InputError(
        'No tag set of this workspace has that sentence. Import one side, and compare the tag set with the other.',
      );
    const show = (isChosen: boolean) => {
      if (isChosen) chosen.set(index, side);
      else chosen.delete(index);
      post();
    };
    corrector.apply(operations, {
      title: `settling “${view.words}”`,
      alsoRevert: (direction) => show(direction === 'redo'),
    });
    steps.set(index, project.history.next('undo'));
    show(true);
  };

  const listening = panel.webview.onDidReceiveMessage((request: AgreementRequest) => {
    if (request.type === 'settle')
      corrector
        .enqueue(() => settle(request.index, request.side))
        .catch((error: unknown) => messages.fail(error));
    else if (request.type === 'more') shown += PAGE_LENGTH;
    post();
  });
  panel.onDidDispose(() => void listening.dispose());
  loadPage(panel.webview, context.extensionUri, 'agreement');
}
