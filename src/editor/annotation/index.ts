import * as vscode from 'vscode';
import { discarding } from '../../annotation/editing/discard';
import type { Direction } from '../../project/history';
import { documentAt } from './notebooks';
import type { Lost, QuotedRange } from '../../suggest/document-cache';
import type { Doubt } from '../../suggest/survey';
import { pointerTo } from '../../open-text/tagged-document';
import type { Feature } from '../feature';
import type { HoverLinks } from '../tags/hover';
import { Throttle } from '../../base/throttle';
import { acceptSentence } from './accept-sentence';
import { correctTag, setTag } from './correct-tag';
import { Corrector } from './corrector';
import { Estimates } from './estimates';
import { CONTENTS, type ViewContent } from './finding-rows';
import { followFiles } from './follow-files';
import { labelByNumber } from './labelling';
import {
  deleteLabel,
  describeLabel,
  editTerms,
  type LabelSubject,
  mergeLabels,
  renameLabel,
} from './labels/commands';
import { addSpan } from './links/add-span';
import { editSpan } from './links/edit-span';
import { labelText } from './links/label-text';
import { confirmLink, linkSpans } from './links/link-spans';
import { reviewLinks } from './links/review-links';
import { Navigator } from './navigator';
import { compareAnnotations, showDisagreements } from './exchange/compare';
import { exportAnnotations, importAnnotations } from './exchange/import-export';
import { markAllOccurrences } from './mark-all';
import { chooseReviewFiles } from './review-files';
import { saveModel } from './save-model';
import type { AnnotationServices } from './services';
import type { Row, ViewId } from './side-bar';
import { splitOrJoin } from './split-or-join';
import { QueueUpdates } from './queue-updates';
import { chooseEncoder } from './tag-set-encoder';
import { tagSetRows } from './tag-set-rows';
import { newTagSet, toggleTagSet } from './tag-sets';
import { hint } from '../ui/hint';
import { ArgumentHighlights } from './syntax/argument-highlights';
import { correctRole } from './syntax/correct-role';
import { correctHead, correctLemma } from './syntax/correct-tree';

const REDRAW_MS = 100;
const LAST_TURN_MS = 1000;

export const correctionLinks: HoverLinks = ({ document, places }) => {
  const word = places.find(({ layer }) => layer.tagSet.kind !== 'lines');
  if (!word) return [];
  const args = [{ uri: document.uri.toString(), ...pointerTo(word.place) }];
  return [
    { title: 'Other Tag…', command: 'marginalia.correctTag', args },
    { title: 'Accept Sentence', command: 'marginalia.acceptSentence', args },
  ];
};

const subjectOf = (row: unknown) => (row as Row | undefined)?.subject;
const labelOf = (row: unknown) => subjectOf(row) as LabelSubject | undefined;

async function revert(
  { project, workspace }: AnnotationServices,
  direction: Direction,
): Promise<void> {
  const step = project.revert(direction);
  if (!step) return hint(`There is no annotation to ${direction}.`);
  await step.alsoRevert?.(direction);
  hint(`${direction === 'undo' ? 'Undid' : 'Redid'} ${step.title}.`);
  const { path, offset = 0 } = step.place ?? {};
  const { document, origin = 0 } =
    (path ? await documentAt(workspace.uriOf(path), offset) : undefined) ?? {};
  if (document) {
    const at = document.positionAt(offset - origin);
    const editor =
      vscode.window.visibleTextEditors.find((each) => each.document === document) ??
      (await vscode.window.showTextDocument(document));
    editor.revealRange(
      new vscode.Range(at, at),
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
  }
}

/** Opens a tag set's file; for a lost annotation, at its sentence. */
async function openAnnotations({ project, workspace }: AnnotationServices, subject: string | Lost) {
  const isLost = typeof subject !== 'string';
  const file = project.tagSetOf(isLost ? subject.layerId : subject);
  if (!file) return;
  const document = await vscode.workspace.openTextDocument(workspace.uriOf(file.path));
  const at = document.positionAt(
    isLost ? document.getText().indexOf(`"id":"${(subject.entry ?? subject.rows[0]!).id}"`) : 0,
  );
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(at, at) });
}

function discard(corrector: Corrector, { layerId, entry, rows }: Lost) {
  const tagSet = corrector.writableTagSet(layerId, entry?.document);
  const draft = discarding(
    tagSet.store!,
    rows.map(({ id }) => id),
    entry?.id,
  );
  corrector.apply([{ tagSet, draft }], { title: 'discarding an annotation' });
  hint('Discarded. Undo Annotation brings it back.');
}

export function startAnnotation(
  services: AnnotationServices,
): Feature & { rowsOf(view: ViewId): Promise<Row[]>; flush(): Promise<void> } {
  const { context, sideBar, workspace, project, layers, learned } = services;
  const corrector = new Corrector(services);
  const updates = new QueueUpdates(corrector);
  const { queue } = updates;
  const navigator = new Navigator(corrector, queue);
  const estimates = new Estimates(services, queue);
  const redraw = new Throttle(REDRAW_MS, () => void sideBar.refresh());
  context.subscriptions.push(
    updates,
    navigator,
    estimates,
    redraw,
    new ArgumentHighlights(services),
    followFiles(services),
    project.history.onDidChange(() => {
      for (const [key, direction] of [
        ['canUndo', 'undo'],
        ['canRedo', 'redo'],
      ] as const)
        void vscode.commands.executeCommand(
          'setContext',
          `marginalia.${key}`,
          !!project.history.next(direction),
        );
    }),
    ...[
      project.onDidChange,
      layers.onDidChange,
      learned.learner.onDidProgress,
      queue.onDidChange,
      estimates.onDidChange,
    ].map((event: vscode.Event<unknown>) => event(redraw.request)),
  );

  function contentOf(view: ViewId): ViewContent {
    const { findings, failure } = queue;
    if (view === 'tagSets') return { rows: tagSetRows(services, estimates) };
    if (failure) return { rows: [], message: failure.message };
    return findings
      ? CONTENTS[view](findings, project)
      : { rows: [], message: 'Reading the files…' };
  }
  queue.onDidChange(() => sideBar.describe('lost', contentOf('lost')));

  /** Queues accepting and moving on together, so that a key typed ahead goes to the next sentence. */
  async function acceptAndNext(): Promise<void> {
    let isAccepted = false;
    const accepting = acceptSentence(corrector, undefined, () => (isAccepted = true));
    await Promise.all([accepting, navigator.nextSentence(() => isAccepted)]);
  }

  return {
    commands: {
      'marginalia.setTag': (argument) => setTag(corrector, argument),
      'marginalia.correctTag': (place) => correctTag(corrector, place),
      'marginalia.acceptSentence': (place) => acceptSentence(corrector, place),
      'marginalia.acceptAndNext': acceptAndNext,
      'marginalia.skipSentence': () => navigator.nextSentence(),
      'marginalia.applyLabel': (number) =>
        Number.isInteger(number) && Number(number) > 0
          ? labelByNumber(corrector, Number(number))
          : correctTag(corrector, undefined),
      'marginalia.rejectSuggestion': () => labelByNumber(corrector, 0),
      'marginalia.markAllOccurrences': () => markAllOccurrences(corrector),
      'marginalia.addSpan': (place) => addSpan(corrector, place),
      'marginalia.linkSpans': (place) => linkSpans(corrector, place),
      'marginalia.reviewLinks': () => reviewLinks(corrector),
      'marginalia.confirmLink': (link) => confirmLink(corrector, link),
      'marginalia.correctHead': (place) => correctHead(corrector, place),
      'marginalia.correctLemma': (place) => correctLemma(corrector, place),
      'marginalia.correctRole': (place) => correctRole(corrector, place),
      'marginalia.editSpan': (place) => editSpan(corrector, place),
      'marginalia.labelText': () => labelText(corrector),
      'marginalia.renameLabel': (row) => renameLabel(corrector, labelOf(row)),
      'marginalia.mergeLabels': (row) => mergeLabels(corrector, labelOf(row)),
      'marginalia.deleteLabel': (row) => deleteLabel(corrector, labelOf(row)),
      'marginalia.describeLabel': (row) => describeLabel(corrector, labelOf(row)),
      'marginalia.editTerms': (row) => editTerms(corrector, subjectOf(row) as string | undefined),
      'marginalia.importAnnotations': (...files) => importAnnotations(corrector, files),
      'marginalia.importSuggestions': (...files) =>
        importAnnotations(corrector, files, 'suggestions'),
      'marginalia.exportAnnotations': (row) =>
        exportAnnotations(corrector, subjectOf(row) as string | undefined),
      'marginalia.compareAnnotations': () => compareAnnotations(corrector),
      'marginalia.showDisagreements': (row) =>
        showDisagreements(corrector, subjectOf(row) as string),
      'marginalia.splitOrJoin': () => splitOrJoin(corrector),
      'marginalia.undoAnnotation': () => corrector.enqueue(() => revert(services, 'undo')),
      'marginalia.redoAnnotation': () => corrector.enqueue(() => revert(services, 'redo')),
      'marginalia.nextDoubt': () => navigator.nextDoubt(),
      'marginalia.goToText': (place) => navigator.goTo(place as QuotedRange | Doubt),
      'marginalia.newTagSet': () => newTagSet(corrector),
      'marginalia.chooseReviewFiles': () => chooseReviewFiles(workspace),
      'marginalia.saveModel': (row) => saveModel(services, subjectOf(row) as string | undefined),
      'marginalia.chooseEncoder': (row) =>
        chooseEncoder(corrector, subjectOf(row) as string | undefined),
      'marginalia.toggleTagSet': (row) => toggleTagSet(services, subjectOf(row) as string),
      'marginalia.openAnnotations': (row) =>
        openAnnotations(services, subjectOf(row) as string | Lost),
      'marginalia.discardAnnotation': (row) => discard(corrector, subjectOf(row) as Lost),
    },
    async flush() {
      // A command may be waiting for an answer that will never come.
      await Promise.race([
        corrector.commandQueue.take(() => undefined),
        new Promise((resolve) => setTimeout(resolve, LAST_TURN_MS)),
      ]);
      await Promise.all(
        project.tagSets.map((file) => (file.isWithholding ? file.sync() : file.written)),
      );
    },
    async rowsOf(view) {
      await layers.load();
      if (!queue.findings && !queue.failure) void queue.update();
      const content = contentOf(view);
      sideBar.describe(view, content);
      return content.rows;
    },
  };
}
