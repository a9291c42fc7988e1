import * as vscode from 'vscode';
import { type Retagging, spansReplacedBy } from '../../annotation/editing/corrections';
import type { AnnotatedText, Excerpt } from '../../annotation/anchoring/annotated-text';
import type { Cut } from '../../annotation/anchoring/recut';
import { changesForCuts } from '../../annotation/editing/cuts';
import { changesFor, type Marking } from '../../annotation/editing/retag';
import type { Row } from '../../annotation/store/entry';
import { groupedBy } from '../../base/grouped-by';
import type { StepInfo } from '../../project/history';
import type { Operation } from '../../project/project';
import { describeOrphans } from '../../views/links';
import type { Range } from '../../base/range';
import { declaring, wordLayerFor } from '../../annotation/editing/relabel';
import { InputError } from '../../base/problem';
import { spansOf } from '../../document/iob';
import type { Pins } from '../../models/decode';
import type { Tagging } from '../../views/tagged-sentence';
import { extentOf, type PlacedSentence, placeOf } from '../../document/sentence';
import { corpusSourceOf, setCorpusTags } from '../corpus';
import { isWritten } from '../../open-text/sentence-source';
import type { HostLayer } from '../../open-text/host-layer';
import { isTagSetId, modelNameOf } from '../layers/model-files';
import { hint } from '../ui/hint';
import type { Actions } from '../ui/messages';
import { TrackedSelections, isPlace } from './tracked-selections';
import { requirePlace } from './preconditions';
import type { AnnotationServices } from './services';
import type { TagSet } from '../../project/tag-set';
import { quoted } from '../../views/quoted';
import { CommandQueue } from '../../base/command-queue';

/** A sentence's tags in a layer: those that are settled, and those on screen. */
export function tagsIn(
  sentence: PlacedSentence,
  layer: HostLayer,
  { tags, pins = [] }: Tagging,
): { pins: Pins; shown: Pins } {
  const written = isWritten(sentence) ? sentence.writtenTags(layer) : undefined;
  return { pins: written ?? pins, shown: tags.map((tag, i) => written?.[i] ?? tag) };
}

export const spanAt = (tags: Pins, index: number) =>
  spansOf(tags).find(({ start, end }) => start <= index && index < end);

export interface Selections {
  document: vscode.TextDocument;
  /** Offsets of the selection, or twice that of the cursor. */
  selection: Range;
  /** The selections of further cursors. */
  others?: Range[];
}

/** Makes the change that has been worked out. */
export type Commit = () => Promise<void> | void;

export interface Correction {
  sentence: PlacedSentence;
  layer: HostLayer;
  tags: Retagging;
  markings?: readonly Marking[];
}

/** The confirmed spans that corrections take away, as a message names them. */
const replacedBy = (corrections: readonly Correction[]) =>
  corrections.flatMap(({ sentence, layer, tags }) => {
    const pins = layer.tagSet.kind === 'spans' ? sentence.pins?.get(layer.id) : undefined;
    return spansReplacedBy(pins ?? [], tags).map(
      (span) => `${span.type} ${quoted({ sentence }, span)}`,
    );
  });

/** The one way by which commands change annotations, be they in the store or in a corpus file. */
export class Corrector {
  readonly commandQueue = new CommandQueue();
  /** The layer that the user last worked on. */
  layerId: string | undefined;

  constructor(readonly services: AnnotationServices) {}

  /** The layers that can be corrected anywhere, the one last worked on first. */
  get layers(): HostLayer[] {
    return this.correctable(this.services.layers.layers);
  }

  /**
   * The layers that can be corrected in a document. A corpus in any language may use an English
   * model's tags.
   */
  layersOf(document: vscode.TextDocument): HostLayer[] {
    const { layers } = this.services;
    const isCorpus = corpusSourceOf(document);
    return this.correctable(isCorpus ? layers.chosenFor(document.uri) : layers.of(document));
  }

  /** The project's. Until one has been worked on, the active document's layers come first. */
  get mainLayer(): HostLayer | undefined {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const near = uri ? this.correctable(this.services.layers.chosenFor(uri)) : [];
    return this.mainOf([...near, ...this.layers]);
  }

  /** The layer last worked on; at first one of the user's own, if one is shown. */
  mainOf(layers: readonly HostLayer[]): HostLayer | undefined {
    const usable = layers.filter(({ model }) => !model?.info.columns.length);
    return (
      usable.find(({ id }) => id === this.layerId) ??
      usable.find(({ id }) => isTagSetId(id)) ??
      usable[0] ??
      layers[0]
    );
  }

  /** A button that takes back the last step, unless another has followed it. */
  undoAction(): Actions {
    const { history } = this.services.project;
    const step = history.next('undo');
    const undo = () => vscode.commands.executeCommand('marginalia.undoAnnotation');
    return {
      Undo: () =>
        history.next('undo') === step
          ? undo()
          : this.services.messages.inform(
              'More has been annotated since. Undo Annotation goes back step by step.',
            ),
    };
  }

  /** Runs a command after those before it. Settles once its changes are on disk, but holds up no other. */
  async enqueue(work: () => Promise<void> | void): Promise<void> {
    await this.commandQueue.take(work);
    await this.services.project.written();
  }

  /**
   * Runs a command in its turn: at `place` if it is one, else at the cursor. If the text changes
   * while `plan` waits for the engine, it is planned again, at the place where its words then are.
   */
  async at(
    place: unknown,
    plan: (selections: Selections) => Promise<Commit | undefined>,
  ): Promise<void> {
    // After Go to Next Doubt, a key is meant for where that leads.
    let tracked =
      isPlace(place) || !this.commandQueue.isMoving ? TrackedSelections.at(place) : undefined;
    const attempt = async (): Promise<void> => {
      tracked ??= TrackedSelections.at(place);
      if (!tracked)
        return this.services.messages.inform('Open a text or Markdown file to annotate.');
      const document = await tracked.document();
      const { version } = document;
      const commit = await plan({
        document,
        selection: tracked.selections[0]!,
        others: tracked.selections.slice(1),
      });
      if (commit) await (document.version === version && !document.isClosed ? commit : attempt)();
    };
    await this.enqueue(() => attempt().finally(() => tracked?.dispose()));
  }

  /** Whether the document can take corrections; if not, the user has been told why. */
  async prepare(document: vscode.TextDocument): Promise<boolean> {
    const { layers, documents, messages } = this.services;
    await layers.load();
    if (!documents.get(document)) {
      messages.inform(`Marginalia finds no prose in the language “${document.languageId}”.`);
      return false;
    }
    if (this.layersOf(document).length === 0) {
      const cause =
        layers.quietOn(document).length > 0
          ? 'This text is not English, so no tags are shown and there are none to correct.'
          : 'No tags of words or spans are shown, so there are none to correct.';
      messages.inform(cause, {
        'New Tag Set': () => vscode.commands.executeCommand('marginalia.newTagSet'),
        'Select Model': () => vscode.commands.executeCommand('marginalia.selectModel'),
      });
      return false;
    }
    return !!corpusSourceOf(document) || requirePlace(this.services, document);
  }

  /** Gives words tags, as one step of undo. `newLabel` is declared in the same step. */
  async retag(
    document: vscode.TextDocument,
    title: string,
    corrections: readonly Correction[],
    newLabel?: string,
  ) {
    const [{ layer, sentence: first, tags: firstTags }] = corrections as [Correction];
    if (corpusSourceOf(document)) {
      const edits = corrections.flatMap(({ sentence, layer: { id }, tags }) =>
        id === layer.id
          ? [...tags].map(([at, tag]) => ({
              offset: placeOf(sentence, sentence.tokens[at]!).start,
              tag,
            }))
          : [],
      );
      if (await setCorpusTags(document, layer.id, edits)) return;
      throw new InputError(`This file has no place for the tags of ${layer.name}.`);
    }
    const { file, text, origin } = this.services.annotated.open(document);
    const placed = corrections.map((each) => ({
      ...each,
      sentence: { ...each.sentence, offset: origin + each.sentence.offset },
    }));
    const operations = this.retagging(text, placed, file.isDirty);
    const { tagSet } = operations[0]!;
    if (newLabel)
      operations.unshift({ tagSet, draft: { put: declaring(tagSet.store!, [newLabel]) } });
    const offset = origin + placeOf(first, first.tokens[[...firstTags.keys()][0] ?? 0]!).start;
    const replaced = tagSet.store!.setting('overlap') ? [] : replacedBy(corrections);
    if (file.isUntitled && !this.services.project.has(text.path))
      hint('Save this text in a workspace folder to keep its tags, and to have them learned.');
    this.apply(operations, { title, place: { path: text.path, offset } }, replaced);
  }

  /** The operations for corrections whose sentences count their offsets as `text` does. */
  retagging(
    text: AnnotatedText,
    corrections: readonly Correction[],
    isUnsaved = false,
  ): Operation[] {
    return [...groupedBy(corrections, ({ layer }) => layer.id)].map(([layerId, own]) => {
      const tagSet = this.writableTagSet(layerId, text.path);
      const kind = {
        isSpans: tagSet.store!.isSpans,
        mayOverlap: !!tagSet.store!.setting('overlap'),
      };
      const ranges = own.map(({ sentence }) => extentOf(sentence));
      return {
        tagSet,
        text,
        ranges,
        isUnsaved,
        changes: (excerpt, newId) => changesFor(excerpt, own, kind, newId),
      };
    });
  }

  /**
   * Splits or joins words or sentences. A cut is recorded in each tag set that has the sentences,
   * or else in the first that is shown.
   */
  cut(document: vscode.TextDocument, title: string, cuts: readonly Cut[], around: Range): void {
    const { file, text, origin } = this.services.annotated.open(document);
    const placed = cuts.map((each) => ({
      ...each,
      start: origin + each.start,
      end: origin + each.end,
    }));
    const range = { start: origin + around.start, end: origin + around.end };
    const ids = text.anchors.over(range).map(({ layerId }) => layerId);
    const operations = [...new Set(ids.length > 0 ? ids : [this.layersOf(document)[0]!.id])].map(
      (layerId): Operation => {
        const tagSet = this.writableTagSet(layerId, text.path);
        const mayOverlap = !!tagSet.store!.setting('overlap');
        return {
          tagSet,
          text,
          ranges: [range],
          isUnsaved: file.isDirty,
          changes: (excerpt, newId) => changesForCuts(excerpt, placed, mayOverlap, newId),
        };
      },
    );
    this.apply(operations, { title, place: { path: text.path, offset: placed[0]!.start } });
  }

  /** A layer's annotations around a stretch of a document, in offsets that count from `origin`. */
  excerptAt(
    document: vscode.TextDocument,
    layerId: string,
    { start, end }: Range,
  ): Excerpt & { origin: number } {
    const { text, origin } = this.services.annotated.open(document);
    return { ...text.excerpt(layerId, [{ start: origin + start, end: origin + end }]), origin };
  }

  /** Applies a step, and says what it took away that the user did not point at. */
  apply(operations: readonly Operation[], step: StepInfo, replaced: readonly string[] = []): Row[] {
    const orphans = this.services.project.apply(operations, step);
    const said = [
      replaced.length > 0 &&
        `That replaced the confirmed ${replaced.slice(0, 3).join(', ')}${replaced.length > 3 ? ' and more' : ''}.`,
      describeOrphans(orphans),
    ].filter(Boolean);
    if (said.length > 0) this.services.messages.warn(said.join(' '), this.undoAction());
    return orphans;
  }

  /** Begins the tag set of a model's corrections if need be. Throws if it cannot take a change. */
  writableTagSet(layerId: string, path?: string): TagSet {
    const { project, layers, workspace } = this.services;
    const header = () => {
      const { tagSet } = layers.layers.find(({ id }) => id === layerId)!;
      return {
        layer: tagSet.kind === 'spans' ? 'ner' : wordLayerFor(tagSet.labels),
        model: layerId,
      } as const;
    };
    const tagSet =
      project.tagSetOf(layerId, path) ??
      project.correctionsOf(modelNameOf(layerId), header(), path);
    if (!tagSet.refusal) return tagSet;
    // A full disk may have room again by the next try.
    void workspace.reload();
    throw tagSet.refusal;
  }

  private correctable(layers: readonly HostLayer[]): HostLayer[] {
    return layers
      .filter(({ tagSet }) => tagSet.kind !== 'lines')
      .sort((a, b) => Number(b.id === this.layerId) - Number(a.id === this.layerId));
  }
}
