import * as vscode from 'vscode';
import { type Retagging, unconfirm } from '../../annotation/editing/corrections';
import type { Range } from '../../base/range';
import { labelProblem } from '../../annotation/editing/labels';
import { InputError, UsageError } from '../../base/problem';
import { NO_FEATURES, withFeatures } from '../../corpus/feats';
import { OUTSIDE } from '../../document/iob';
import type { Pins } from '../../models/decode';
import { formatPercent } from '../../views/percent';
import type { TaggedDocument, TokenPlace } from '../../open-text/tagged-document';
import type { HostLayer } from '../../open-text/host-layer';
import { isTagSetId } from '../layers/model-files';
import { withoutIcons } from '../ui/plain-text';
import { isPlace } from './tracked-selections';
import { type Selections, type Corrector, tagsIn } from './corrector';
import { labelTargetsOf, labelling, retagAll, targetsOf, titleOf } from './labelling';
import { type Choice, type Section, TagPicker } from './tag-picker';
import { closeHover, hint } from '../ui/hint';
import { quoted } from '../../views/quoted';
import { pickAndRun, type Target } from './target';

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

/** Gives the token at an offset a tag: `{ uri, offset, layerId, tag }`. With `toggles`, a pin of that tag is removed. */
export async function setTag(corrector: Corrector, argument: unknown): Promise<void> {
  const { layerId, tag, toggles } = (argument ?? {}) as Record<string, unknown>;
  if (!isPlace(argument) || typeof layerId !== 'string' || typeof tag !== 'string') {
    throw new UsageError('marginalia.setTag takes { uri, offset, layerId, tag }.');
  }
  await corrector.at(argument, async ({ document, selection }) => {
    if (!(await corrector.prepare(document))) return undefined;
    const layer = corrector
      .layersOf(document)
      .find(({ id }) => id === corrector.services.models.layerIdOf(layerId));
    if (!layer) throw new InputError(`${layerId} is not shown, or does not tag words.`);
    const { kind, labels } = layer.tagSet;
    const tags =
      kind === 'spans' ? [OUTSIDE, ...labels.flatMap((l) => [`B-${l}`, `I-${l}`])] : labels;
    if (!tags.includes(tag)) throw new InputError(`${layer.name} has no tag “${tag}”.`);
    const tagged = corrector.services.documents.get(document)!;
    const place = tagged.tokenNear(selection.start, layer, 0, selection.start === selection.end);
    if (!place) return () => hint('There is no word at that place any more.');
    const { sentence, index } = place;
    const [pins, word] = [sentence.pins?.get(layer.id) ?? [], { start: index, end: index + 1 }];
    const isRemoval = !!toggles && pins[index] === tag;
    const retagging = isRemoval
      ? unconfirm(pins, word, kind === 'spans')
      : await retaggingOf(corrector, tagged, place, [layer, tag]);
    return () => {
      closeHover();
      corrector.layerId = layer.id;
      const title = `${isRemoval ? 'no tag' : tag} for ${quoted(place, word)}`;
      return corrector.retag(document, title, [{ sentence, layer, tags: retagging }]);
    };
  });
}

/** Enter alone says no, so that a typo which is confirmed by habit makes no label. */
async function isWanted(label: string, { name }: HostLayer): Promise<boolean> {
  const items = [
    { label: 'No', description: 'it was a slip', isWanted: false },
    { label: withoutIcons(`Yes, add “${label}”`), isWanted: true },
  ];
  const options = { title: 'New Label', placeHolder: `Add the label “${label}” to ${name}?` };
  return !!(await vscode.window.showQuickPick(items, options))?.isWanted;
}

async function sectionOf(
  corrector: Corrector,
  targets: readonly Target[],
  layer: HostLayer,
): Promise<Section & { words: string }> {
  const { documents, engine } = corrector.services;
  const { tagSet, model, descriptions } = layer;
  const [isSpans, isOwn] = [tagSet.kind === 'spans', isTagSetId(layer.id)];
  const points = await labelTargetsOf(corrector, targets, layer);
  const { sentence, document, pins, shown, range } = points[0]!;
  const sent = documents.get(document)!.sent(sentence, layer);
  const words = titleOf(points);
  const give = (label: string) => () => retagAll(corrector, points, layer, labelling(layer, label));

  const labels = isSpans ? [...tagSet.labels, ''] : tagSet.labels;
  const chances =
    model && points.length === 1
      ? await engine.ask('chances', [layer], { ...sent, pins, range, labels })
      : undefined;
  const isCurrent = (label: string) =>
    [...labelling(layer, label).retagging(pins, range)].every(
      ([i, tag]) => tag === (shown[i] ?? OUTSIDE),
    );
  const choices: Choice[] = labels
    .map((label, at) => ({
      label,
      p: chances?.[at],
      digit: !isOwn || (label && at >= 9) ? undefined : label ? at + 1 : 0,
    }))
    .sort((a, b) => (b.p ?? 0) - (a.p ?? 0))
    .map(({ label, p, digit }) => ({
      label: withoutIcons(tagSet.shortOf(label)) || 'Not an entity',
      description: [
        p !== undefined && formatPercent(p),
        label && tagSet.nameOf(label),
        digit !== undefined && `key ${digit}`,
      ]
        .filter(Boolean)
        .join('  '),
      detail: descriptions?.has(label) ? withoutIcons(descriptions.get(label)!) : undefined,
      iconPath: new vscode.ThemeIcon(isCurrent(label) ? 'circle-small-filled' : 'blank'),
      digit,
      run: give(label),
    }));
  if (points.some((point) => point.pins.slice(point.range.start, point.range.end).some(Boolean))) {
    const retagging = (now: Pins, stretch: Range) => unconfirm(now, stretch, isSpans);
    choices.push({
      label: 'Unconfirm',
      description: 'leave it to the model',
      iconPath: new vscode.ThemeIcon('discard'),
      run: () => retagAll(corrector, points, layer, { title: 'no tag', retagging }),
    });
  }
  const heading = { label: `${layer.name}: ${words}`, kind: vscode.QuickPickItemKind.Separator };
  const newLabel = (label: string): Choice[] =>
    isOwn && !labelProblem(label) && !labels.includes(label)
      ? [
          {
            label: `New label “${withoutIcons(label)}”…`,
            description: `in ${withoutIcons(layer.name)}`,
            iconPath: new vscode.ThemeIcon('add'),
            alwaysShow: true,
            async run() {
              const { version } = document;
              if (!(await isWanted(label, layer)) || document.version !== version) return;
              await retagAll(corrector, points, layer, {
                ...labelling(layer, label),
                newLabel: label,
              });
            },
          },
        ]
      : [];
  if (!tagSet.isFeatures) return { choices: [heading, ...choices], newLabel, words };
  const changed = (typed: string): Choice[] => {
    const tag = withFeatures(shown[range.start] ?? NO_FEATURES, typed);
    if (tag === undefined) return [];
    const [label, description] = [withoutIcons(tagSet.shortOf(tag)), withoutIcons(tag)];
    const iconPath = new vscode.ThemeIcon('edit');
    return [{ label, description, iconPath, alwaysShow: true, run: give(tag) }];
  };
  const placeholder = 'Pick a tag, type its first letters, or change one feature, as in Case=Gen';
  return { choices: [heading, ...choices], newLabel: changed, words, placeholder };
}

async function offerTags(
  corrector: Corrector,
  selections: Selections,
  picker: TagPicker,
): Promise<void> {
  const targets = await targetsOf(corrector, selections);
  if (!targets[0]) return;
  const { selected, document } = targets[0];
  const rank = ({ tagSet }: HostLayer) =>
    Number(!!selected && selected.end - selected.start > 1 && tagSet.kind !== 'spans');
  const layers = corrector.layersOf(document).sort((a, b) => rank(a) - rank(b));
  picker.open();
  await pickAndRun(document, async () => {
    const sections = await Promise.all(layers.map((layer) => sectionOf(corrector, targets, layer)));
    picker.open(`Tag ${sections[0]!.words}`);
    return picker.choose(sections);
  });
}

/** The picker for the word at the cursor, the entity that it is in, or the selected words. */
export function correctTag(corrector: Corrector, place: unknown): Promise<void> {
  const picker = new TagPicker();
  if (isPlace(place) && place.layerId) corrector.layerId = place.layerId;
  // A move of the cursor would take the focus, and so close the picker.
  const { commandQueue, layers } = corrector;
  if ((commandQueue.isBusy || layers.length === 0) && !commandQueue.isMoving) picker.open();
  return corrector
    .at(place, (selections) => offerTags(corrector, selections, picker).then(() => undefined))
    .finally(() => picker.dispose());
}
