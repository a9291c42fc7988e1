import * as vscode from 'vscode';
import { markSpan, type Retagging, unconfirm } from '../../annotation/corrections';
import type { Stretch } from '../../annotation/entry';
import { labelProblem } from '../../annotation/labels';
import { extentOf } from '../../annotation/recut';
import { InputError, UsageError } from '../../base/problem';
import { OUTSIDE } from '../../corpus/spans';
import { formatPercent } from '../../views/percent';
import type { TaggedDocument, TokenPlace } from '../documents/tagged-document';
import type { HostLayer } from '../layers/host-layer';
import { isTagSetId } from '../layers/model-files';
import { layerIdOf } from '../layers/twins';
import { withoutIcons } from '../ui/plain-text';
import { isPlace } from './aim';
import { type Aimed, type Corrector, spanAt, tagsIn } from './corrector';
import { type Choice, type Section, TagPicker } from './tag-picker';
import { hint, pickAndRun, quoted, type Target, targetOf } from './target';

/** A hover that stays open would go on showing the old odds. */
export function closeHover(): void {
  vscode.commands.executeCommand('editor.action.hideHover').then(undefined, () => undefined);
}

/** A selection would hide the new span, and the next key would replace its words. */
function deselect(document: vscode.TextDocument): void {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document !== document) return;
  editor.selection = new vscode.Selection(editor.selection.end, editor.selection.end);
}

/** What giving one word a tag changes. */
async function retaggingOf(
  { services }: Corrector,
  tagged: TaggedDocument,
  { sentence, index }: TokenPlace,
  [layer, tag]: [HostLayer, string],
): Promise<Retagging> {
  if (layer.tagSet.kind !== 'spans') return new Map([[index, tag]]);
  const sent = tagged.sent(sentence, layer);
  const tags = tagsIn(sentence, layer, await tagged.tagging(sentence, layer));
  return services.engine.ask('retagSpan', [layer], { ...sent, ...tags, index, tag });
}

/** Gives the token at an offset a tag: `{ uri, offset, layerId, tag }`. */
export async function setTag(corrector: Corrector, argument: unknown): Promise<void> {
  const { layerId, tag } = (argument ?? {}) as { layerId?: unknown; tag?: unknown };
  if (!isPlace(argument) || typeof layerId !== 'string' || typeof tag !== 'string') {
    throw new UsageError('marginalia.setTag takes { uri, offset, layerId, tag }.');
  }
  await corrector.at(argument, async ({ document, selection }) => {
    if (!(await corrector.prepare(document))) return undefined;
    const layer = corrector.layers.find(({ id }) => id === layerIdOf(layerId));
    if (!layer) throw new InputError(`${layerId} is not shown, or does not tag words.`);
    const { kind, labels } = layer.tagSet;
    const tags =
      kind === 'spans' ? [OUTSIDE, ...labels.flatMap((l) => [`B-${l}`, `I-${l}`])] : labels;
    if (!tags.includes(tag)) throw new InputError(`${layer.name} has no tag “${tag}”.`);
    const tagged = corrector.services.documents.get(document)!;
    const place = tagged.tokenNear(selection.start, layer);
    if (!place) return () => hint('There is no word at that place any more.');
    const { sentence, index } = place;
    const retagging = await retaggingOf(corrector, tagged, place, [layer, tag]);
    return () => {
      closeHover();
      corrector.layerId = layer.id;
      const title = `${tag} for ${quoted(place, { start: index, end: index + 1 })}`;
      return corrector.retag(document, title, [{ sentence, layer, tags: retagging }]);
    };
  });
}

async function sectionOf(
  corrector: Corrector,
  target: Target,
  layer: HostLayer,
): Promise<Section & { words: string }> {
  const { sentence, index, selected, document } = target;
  const { documents, engine } = corrector.services;
  const { tagSet, model } = layer;
  const isSpans = tagSet.kind === 'spans';
  const tagged = documents.get(document)!;
  const sent = tagged.sent(sentence, layer);
  const { pins, shown } = tagsIn(sentence, layer, await tagged.tagging(sentence, layer));
  const span = isSpans ? spanAt(shown, index) : undefined;
  const range: Stretch = selected ?? span ?? { start: index, end: index + 1 };
  const length = range.end - range.start;
  const words = quoted(target, range);

  const run = (title: string, tags: Retagging) => () => {
    corrector.layerId = layer.id;
    if (selected) deselect(document);
    return corrector.retag(document, `${title} for ${words}`, [{ sentence, layer, tags }]);
  };
  const retagging = (type: string): Retagging =>
    isSpans
      ? markSpan(pins, { ...range, type })
      : new Map(Array.from({ length }, (_, i) => [range.start + i, type]));

  const labels = isSpans ? [...tagSet.labels, ''] : tagSet.labels;
  const chances = model && (await engine.ask('chances', [layer], { ...sent, pins, range, labels }));
  const isCurrent = (label: string) =>
    [...retagging(label)].every(([i, tag]) => tag === (shown[i] ?? OUTSIDE));
  const choices: Choice[] = labels
    .map((label, at) => ({ label, p: chances?.[at] }))
    .sort((a, b) => (b.p ?? 0) - (a.p ?? 0))
    .map(({ label, p }) => ({
      label: withoutIcons(label) || 'Not an entity',
      description: [p !== undefined && formatPercent(p), label && tagSet.nameOf(label)]
        .filter(Boolean)
        .join('  '),
      iconPath: new vscode.ThemeIcon(isCurrent(label) ? 'circle-small-filled' : 'blank'),
      run: run(label || 'no entity', retagging(label)),
    }));
  if (pins.slice(range.start, range.end).some(Boolean)) {
    choices.push({
      label: 'Unconfirm',
      description: 'leave it to the model',
      iconPath: new vscode.ThemeIcon('discard'),
      run: run('no tag', unconfirm(pins, range, isSpans)),
    });
  }
  const heading = { label: `${layer.name}: ${words}`, kind: vscode.QuickPickItemKind.Separator };
  const newLabel = (label: string): Choice[] =>
    isTagSetId(layer.id) && !labelProblem(label) && !labels.includes(label)
      ? [
          {
            label: `New label “${withoutIcons(label)}”`,
            description: `in ${withoutIcons(layer.name)}`,
            iconPath: new vscode.ThemeIcon('add'),
            alwaysShow: true,
            run: run(label, retagging(label)),
          },
        ]
      : [];
  return { choices: [heading, ...choices], newLabel, words };
}

async function offerTags(corrector: Corrector, aimed: Aimed, picker: TagPicker): Promise<void> {
  const target = await targetOf(corrector, aimed);
  if (!target) return;
  const { selected, selection, sentence, document } = target;
  if (selection.end > extentOf(sentence).end && selected) {
    corrector.services.messages.inform('The selection runs past the end of a sentence.', {
      'Split or Join': () => vscode.commands.executeCommand('marginalia.splitOrJoin'),
    });
    return;
  }
  const rank = ({ tagSet }: HostLayer) =>
    Number(!!selected && selected.end - selected.start > 1 && tagSet.kind !== 'spans');
  const layers = corrector.layers.sort((a, b) => rank(a) - rank(b));
  picker.open();
  await pickAndRun(document, async () => {
    const sections = await Promise.all(layers.map((layer) => sectionOf(corrector, target, layer)));
    picker.open(`Tag ${sections[0]!.words}`);
    return picker.choose(sections);
  });
}

/** The picker for the word at the cursor, the entity that it is in, or the selected words. */
export function correctTag(corrector: Corrector, place: unknown): Promise<void> {
  const picker = new TagPicker();
  // A move of the cursor would take the focus, and so close the picker.
  if (corrector.turns.isBusy && !corrector.turns.isMoving) picker.open();
  return corrector
    .at(place, (aimed) => offerTags(corrector, aimed, picker).then(() => undefined))
    .finally(() => picker.dispose());
}
