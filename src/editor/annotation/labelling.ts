// Gives the words at the cursors a label, from the picker or by one chord.
import { isLabelled } from '../../annotation/store/entry';
import { wordsIn } from '../../document/projection';
import { corpusSourceOf } from '../corpus';
import { withoutIcons } from '../ui/plain-text';
import * as vscode from 'vscode';
import { type Retagging, retaggingFor } from '../../annotation/editing/corrections';
import { overlap, type Range, sameRange } from '../../base/range';
import { extentOf, placeOf } from '../../document/sentence';
import { amount } from '../../base/amount';
import { groupedBy } from '../../base/grouped-by';
import type { Pins } from '../../models/decode';
import { rangeOf } from '../documents/document-text';
import type { HostLayer } from '../../open-text/host-layer';
import { type Selections, type Commit, type Corrector, spanAt, tagsIn } from './corrector';
import { hint } from '../ui/hint';
import { quoted } from '../../views/quoted';
import { type Target, othersOf, targetOf } from './target';

/** The words that a label would go to: those selected, or else the span or word at the cursor. */
export interface LabelTarget extends Target {
  range: Range;
  pins: Pins;
  shown: Pins;
}

/** One for each cursor, the main one first. None once the user has been told why. */
export async function targetsOf(corrector: Corrector, selections: Selections): Promise<Target[]> {
  const main = await targetOf(corrector, selections);
  if (!main) return [];
  const all = [main, ...othersOf(corrector, selections)];
  if (
    !all.some(
      ({ selected, selection, sentence }) => selected && selection.end > extentOf(sentence).end,
    )
  )
    return all;
  corrector.services.messages.inform('The selection runs past the end of a sentence.', {
    'Split or Join': () => vscode.commands.executeCommand('marginalia.splitOrJoin'),
  });
  return [];
}

export async function labelTargetsOf(
  { services }: Corrector,
  targets: readonly Target[],
  layer: HostLayer,
): Promise<LabelTarget[]> {
  const tagged = services.documents.get(targets[0]!.document)!;
  const taggings = await tagged.taggings(
    targets.map(({ sentence }) => sentence),
    layer,
  );
  return targets.map((target, at) => {
    const { sentence, index, selected } = target;
    const tags = tagsIn(sentence, layer, taggings[at]!);
    const span = layer.tagSet.kind === 'spans' ? spanAt(tags.shown, index) : undefined;
    return { ...target, ...tags, range: selected ?? span ?? { start: index, end: index + 1 } };
  });
}

export const titleOf = (points: readonly LabelTarget[]): string =>
  points.length > 1 ? amount(points.length, 'selection') : quoted(points[0]!, points[0]!.range);

/**
 * Clears the selection after labelling. A selection would hide the new span, and the next key would
 * replace its words. A later one stays.
 */
export function deselect({ document, selection }: Target): void {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document !== document) return;
  if (!editor.selection.contains(rangeOf(document, selection.start, selection.end))) return;
  editor.selection = new vscode.Selection(editor.selection.end, editor.selection.end);
}

interface Labelling {
  title: string;
  retagging: (pins: Pins, range: Range) => Retagging;
  /** The label that the words are to have as one span. */
  type?: string;
  /** One that the tag set is to get. */
  newLabel?: string;
}

/**
 * Where spans may overlap, words that cut into a span of their label may be its new bounds, or
 * another span. Gives the id of the span to move, '' for a new one, and undefined if the user backs out.
 */
async function spanToMove(
  corrector: Corrector,
  point: LabelTarget,
  layer: HostLayer,
  type: string,
): Promise<string | undefined> {
  const { document, sentence, range } = point;
  if (
    corpusSourceOf(document) ||
    !corrector.services.project.tagSetOf(layer.id)?.store?.setting('overlap')
  )
    return '';
  const { agreed, origin } = corrector.excerptAt(document, layer.id, extentOf(sentence));
  const words = sentence.tokens.map((token) =>
    placeOf({ ...sentence, offset: origin + sentence.offset }, token),
  );
  const spans = agreed.filter(isLabelled).flatMap(({ at, row }) =>
    at.flatMap((each) => {
      const covered = wordsIn(words, each);
      return covered && overlap(covered, range) ? { ...covered, row } : [];
    }),
  );
  const rivals = spans.some((span) => sameRange(span, range))
    ? []
    : spans.filter(({ row }) => row.label === type);
  if (rivals.length === 0) return '';
  const items = [
    ...rivals.map((span) => ({
      label: withoutIcons(`Move the bounds of ${quoted(point, span)}`),
      description: 'it keeps its links',
      id: span.row.id,
    })),
    { label: 'Add another span', description: 'both stay', id: '' },
  ];
  const { version } = document;
  const picked = await vscode.window.showQuickPick(items, {
    title: withoutIcons(`${type} for ${titleOf([point])}`),
  });
  return document.version === version ? picked?.id : undefined;
}

/** Changes the tags at every point, as one step of undo. */
export async function retagAll(
  corrector: Corrector,
  points: readonly LabelTarget[],
  layer: HostLayer,
  { title, retagging, type, newLabel }: Labelling,
): Promise<void> {
  const replaces =
    type && points.length === 1 ? await spanToMove(corrector, points[0]!, layer, type) : '';
  if (replaces === undefined) return;
  const corrections = [
    ...groupedBy(points, ({ sentence }) => extentOf(sentence).start).values(),
  ].map((own) => {
    const [{ sentence, pins }, tags] = [own[0]!, new Map() as Retagging];
    for (const { range } of own) {
      const now = sentence.tokens.map((_, at) => (tags.has(at) ? tags.get(at) : pins[at]));
      for (const [at, tag] of retagging(now, range)) tags.set(at, tag);
    }
    const markings =
      type === undefined
        ? undefined
        : own.map(({ range: { start, end } }) => ({ start, end, type, replaces }));
    return { sentence, layer, tags, markings };
  });
  const { document, selected } = points[0]!;
  corrector.layerId = layer.id;
  if (selected ?? points.length > 1) deselect(points[0]!);
  return corrector.retag(document, `${title} for ${titleOf(points)}`, corrections, newLabel);
}

/** The label '' says that the words are no entity. */
export const labelling = ({ tagSet }: HostLayer, type: string) => ({
  title: type || 'no entity',
  type,
  retagging: (pins: Pins, range: Range) =>
    retaggingFor(pins, { ...range, type }, tagSet.kind === 'spans'),
});

async function planOf(
  corrector: Corrector,
  selections: Selections,
  number: number,
): Promise<Commit | undefined> {
  const targets = await targetsOf(corrector, selections);
  if (targets.length === 0) return undefined;
  const layers = corrector.layersOf(selections.document);
  const main = corrector.mainOf(layers)!;
  const layer = number > 0 ? main : [main, ...layers].find(({ tagSet }) => tagSet.kind === 'spans');
  if (!layer) return () => hint('Only a span can be rejected. Give this word another tag.');
  const { labels } = layer.tagSet;
  const label = number > 0 ? labels[number - 1] : '';
  if (label === undefined)
    return () =>
      hint(
        `${layer.name} has ${amount(labels.length, 'label')}, and none with the number ${number}.`,
      );
  const points = await labelTargetsOf(corrector, targets, layer);
  return () => retagAll(corrector, points, layer, labelling(layer, label));
}

/** Applies a label by its number. The labels count from 1, and 0 rejects. */
export const labelByNumber = (corrector: Corrector, number: number): Promise<void> =>
  corrector.at(undefined, (selections) => planOf(corrector, selections, number));
