import * as vscode from 'vscode';
import { spanChances, wordChances } from '../../annotation/choices';
import { markSpan, type Retagging, unconfirm } from '../../annotation/corrections';
import type { Stretch } from '../../annotation/entry';
import { labelProblem } from '../../annotation/labels';
import { extentOf } from '../../annotation/recut';
import { InputError, UsageError } from '../../base/problem';
import { OUTSIDE } from '../../corpus/spans';
import { inputOf } from '../../models/decode';
import { formatPercent } from '../../views/percent';
import type { Layer } from '../../views/tagged-sentence';
import { isTagSetId } from '../layers/model-files';
import { withoutIcons } from '../ui/plain-text';
import { type Corrector, retaggingOf, spanAt, tagsIn } from './corrector';
import { documentOf, hint, isPlace, pickAndRun, quoted, type Target, targetOf } from './target';

interface Choice extends vscode.QuickPickItem {
  run?: () => Promise<void>;
}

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

/** Gives the token at an offset a tag: `{ uri, offset, layerId, tag }`. */
export async function setTag(corrector: Corrector, argument: unknown): Promise<void> {
  const { layerId, tag } = (argument ?? {}) as { layerId?: unknown; tag?: unknown };
  if (!isPlace(argument) || typeof layerId !== 'string' || typeof tag !== 'string') {
    throw new UsageError('marginalia.setTag takes { uri, offset, layerId, tag }.');
  }
  const document = await documentOf(argument);
  if (!(await corrector.prepare(document))) return;
  const layer = corrector.layers.find(({ id }) => id === layerId);
  if (!layer) throw new InputError(`${layerId} is not shown, or does not tag words.`);
  const { kind, labels } = layer.tagSet;
  const tags =
    kind === 'spans' ? [OUTSIDE, ...labels.flatMap((l) => [`B-${l}`, `I-${l}`])] : labels;
  if (!tags.includes(tag)) throw new InputError(`${layer.name} has no tag “${tag}”.`);
  const place = corrector.services.documents.get(document)?.tokenNear(argument.offset, layer);
  if (!place) return hint('There is no word at that place any more.');
  closeHover();
  corrector.layerId = layerId;
  const title = `${tag} for ${quoted(place, { start: place.index, end: place.index + 1 })}`;
  const correction = { sentence: place.sentence, layer, tags: retaggingOf(place, layer, tag) };
  await corrector.retag(document, title, [correction]);
}

/** One layer's part of the picker. */
function sectionOf(corrector: Corrector, target: Target, layer: Layer) {
  const { sentence, index, selected, document } = target;
  const { tagSet, model } = layer;
  const isSpans = tagSet.kind === 'spans';
  const { pins, shown } = tagsIn(sentence, layer);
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
  const input = model?.info.columns.length === 0 ? inputOf(model, sentence) : undefined;
  let chances: number[] | undefined;
  if (model && input && isSpans) {
    const letGo = unconfirm(pins, range, true);
    const others = pins.map((pin, i) => (letGo.has(i) ? undefined : pin));
    chances = spanChances(model, input, others, range, labels);
  } else if (model && input && length === 1) {
    chances = wordChances(model, input, pins, range.start, labels);
  }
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

function ask(sections: readonly ReturnType<typeof sectionOf>[]): Promise<Choice | undefined> {
  const picker = vscode.window.createQuickPick<Choice>();
  const choices: Choice[] = sections.flatMap((section) => section.choices);
  picker.title = `Tag ${sections[0]!.words}`;
  picker.placeholder = 'Pick a tag, or type its first letters';
  picker.matchOnDescription = true;
  picker.items = choices;
  picker.onDidChangeValue((value) => {
    const typed = value.trim();
    const isKnown = choices.some(
      ({ label, run }) => run && label.toLowerCase().startsWith(typed.toLowerCase()),
    );
    const added = isKnown ? [] : sections.flatMap(({ newLabel }) => newLabel(typed));
    if (added.length > 0 || picker.items.length > choices.length)
      picker.items = [...choices, ...added];
  });
  picker.show();
  return new Promise<Choice | undefined>((resolve) => {
    picker.onDidAccept(() => resolve(picker.selectedItems[0]));
    picker.onDidHide(() => resolve(undefined));
  }).finally(() => picker.dispose());
}

/** The picker for the word at the cursor, the entity that it is in, or the selected words. */
export async function correctTag(corrector: Corrector, place: unknown): Promise<void> {
  const target = await targetOf(corrector, place);
  if (!target) return;
  const { selected, selection, sentence, document } = target;
  if (selection.end > extentOf(sentence).end && selected) {
    corrector.services.messages.inform('The selection runs past the end of a sentence.', {
      'Split or Join': () => vscode.commands.executeCommand('marginalia.splitOrJoin'),
    });
    return;
  }
  const rank = ({ tagSet }: Layer) =>
    Number(!!selected && selected.end - selected.start > 1 && tagSet.kind !== 'spans');
  const layers = corrector.layers.sort((a, b) => rank(a) - rank(b));
  await pickAndRun(document, () => ask(layers.map((layer) => sectionOf(corrector, target, layer))));
}
