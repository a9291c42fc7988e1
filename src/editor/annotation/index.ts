import * as vscode from 'vscode';
import { hasNotes } from '../../annotation/entry';
import type { Lost, Spot } from '../../annotation/readings';
import type { Doubt } from '../../annotation/survey';
import { pointerTo } from '../documents/tagged-document';
import type { Feature } from '../feature';
import type { HoverLinks } from '../tags/hover';
import { Throttle } from '../ui/throttle';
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
import { Navigator } from './navigator';
import { compareAnnotations, showDisagreements } from './project/compare';
import { exportAnnotations, importAnnotations } from './project/import-export';
import { markAllOccurrences } from './project/mark-all';
import { chooseReviewFiles } from './review-files';
import type { AnnotationServices } from './services';
import type { Row, ViewId } from './side-bar';
import { splitOrJoin } from './split-or-join';
import { Stores } from './stores';
import { Surveyor } from './surveyor';
import { chooseEncoder } from './tag-set-encoder';
import { tagSetRows } from './tag-set-rows';
import { newTagSet, saveModel, toggleTagSet } from './tag-sets';
import { hint } from '../ui/hint';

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

async function revert({ history }: Corrector, direction: 'undo' | 'redo'): Promise<void> {
  const step = history.revert(direction);
  if (!step) return hint(`There is no annotation to ${direction}.`);
  await step.revertMore?.(direction);
  hint(`${direction === 'undo' ? 'Undid' : 'Redid'} ${step.title}.`);
  const { uri, offset = 0 } = step.place ?? {};
  const document =
    uri && (await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined));
  if (document) {
    const at = document.positionAt(offset);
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
async function openAnnotations({ stores }: AnnotationServices, subject: string | Lost) {
  const isLost = typeof subject !== 'string';
  const file = stores.fileOf(isLost ? subject.layerId : subject);
  if (!file) return;
  const document = await vscode.workspace.openTextDocument(file.uri);
  const at = document.positionAt(isLost ? document.getText().indexOf(`= ${subject.entry.id}`) : 0);
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(at, at) });
}

function discard({ history, services }: Corrector, { layerId, entry: { id }, words: lost }: Lost) {
  const file = services.stores.fileOf(layerId);
  const refusal = file && Stores.refusalOf(file);
  if (refusal) throw refusal;
  const store = file?.store;
  if (!store) return;
  const entries = store.entries.flatMap((entry) => {
    if (entry.id !== id) return entry;
    const words = entry.words.map((word, i) => (lost.includes(i) ? { ...word, notes: {} } : word));
    return words.some(({ notes }) => hasNotes(notes)) ? { ...entry, words } : [];
  });
  history.record(
    'discarding an annotation',
    undefined,
    () => void file.change({ ...store, entries }),
  );
  hint('Discarded. Undo Annotation brings it back.');
}

export function startAnnotation(
  services: AnnotationServices,
): Feature & { rowsOf(view: ViewId): Promise<Row[]>; flush(): Promise<void> } {
  const { context, sideBar, stores, layers, learner } = services;
  const corrector = new Corrector(services);
  const surveyor = new Surveyor(corrector);
  const navigator = new Navigator(corrector, surveyor);
  const estimates = new Estimates(services, surveyor);
  const redraw = new Throttle(REDRAW_MS, () => void sideBar.refresh());
  context.subscriptions.push(
    surveyor,
    navigator,
    estimates,
    redraw,
    followFiles(services),
    ...[
      stores.onDidChange,
      layers.onDidChange,
      learner.onDidProgress,
      surveyor.onDidChange,
      estimates.onDidChange,
    ].map((event) => event(redraw.request)),
  );

  function contentOf(view: ViewId): ViewContent {
    const { findings, failure } = surveyor;
    if (view === 'tagSets') return { rows: tagSetRows(services, estimates) };
    if (failure) return { rows: [], message: failure.message };
    return findings ? CONTENTS[view](findings) : { rows: [], message: 'Reading the files…' };
  }
  surveyor.onDidChange(() => sideBar.describe('lost', contentOf('lost')));

  /** Both take their turns at once, so that a key typed ahead is meant for the next sentence. */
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
      'marginalia.renameLabel': (row) => renameLabel(corrector, labelOf(row)),
      'marginalia.mergeLabels': (row) => mergeLabels(corrector, labelOf(row)),
      'marginalia.deleteLabel': (row) => deleteLabel(corrector, labelOf(row)),
      'marginalia.describeLabel': (row) => describeLabel(corrector, labelOf(row)),
      'marginalia.editTerms': (row) => editTerms(corrector, subjectOf(row) as string | undefined),
      'marginalia.importAnnotations': (...files) => importAnnotations(corrector, files),
      'marginalia.exportAnnotations': (row) =>
        exportAnnotations(corrector, subjectOf(row) as string | undefined),
      'marginalia.compareAnnotations': () => compareAnnotations(corrector),
      'marginalia.showDisagreements': (row) =>
        showDisagreements(corrector, subjectOf(row) as string),
      'marginalia.splitOrJoin': () => splitOrJoin(corrector),
      'marginalia.undoAnnotation': () => corrector.inTurn(() => revert(corrector, 'undo')),
      'marginalia.redoAnnotation': () => corrector.inTurn(() => revert(corrector, 'redo')),
      'marginalia.nextDoubt': () => navigator.nextDoubt(),
      'marginalia.goToText': (place) => navigator.goTo(place as Spot | Doubt),
      'marginalia.newTagSet': () => newTagSet(corrector),
      'marginalia.chooseReviewFiles': () => chooseReviewFiles(stores),
      'marginalia.saveModel': (row) => saveModel(services, subjectOf(row) as string | undefined),
      'marginalia.chooseEncoder': (row) =>
        chooseEncoder(services, subjectOf(row) as string | undefined),
      'marginalia.toggleTagSet': (row) => toggleTagSet(services, subjectOf(row) as string),
      'marginalia.openAnnotations': (row) =>
        openAnnotations(services, subjectOf(row) as string | Lost),
      'marginalia.discardAnnotation': (row) => discard(corrector, subjectOf(row) as Lost),
    },
    async flush() {
      // A command may be waiting for an answer that will never come.
      await Promise.race([
        corrector.turns.take(() => undefined),
        new Promise((resolve) => setTimeout(resolve, LAST_TURN_MS)),
      ]);
      await Promise.all(
        stores.files.map((file) => (file.isWithholding ? file.sync() : file.written)),
      );
    },
    async rowsOf(view) {
      await layers.load();
      if (!surveyor.findings && !surveyor.failure) void surveyor.update();
      const content = contentOf(view);
      sideBar.describe(view, content);
      return content.rows;
    },
  };
}
