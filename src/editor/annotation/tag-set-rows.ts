import * as vscode from 'vscode';
import { isComplete } from '../../annotation/entry';
import { labelOf, labelsOf, type Store } from '../../annotation/store-format';
import { FEWEST_SENTENCES, hasTags } from '../../annotation/training';
import { amount } from '../../base/amount';
import { headlineOf } from '../../models/report';
import { formatPercent } from '../../views/percent';
import { isTagSetId, modelNameOf } from '../layers/model-files';
import type { AnnotationServices } from './services';
import type { Row } from './side-bar';
import type { StoreFile } from './store-file';

const { Expanded, None } = vscode.TreeItemCollapsibleState;
/** On fewer sentences than this, a score would swing with every correction. */
const FEWEST_TO_SCORE = 5;

const fact = (icon: string, label: string, tooltip = label): Row => ({
  label,
  tooltip,
  iconPath: new vscode.ThemeIcon(icon),
});

function labelCounts(store: Store): string {
  const counts = new Map(labelsOf(store).map((label) => [label, 0]));
  for (const { words } of store.entries) {
    for (const { tag } of words.map(({ notes }) => notes)) {
      if (!tag || (store.layer === 'ner' && !tag.startsWith('B-'))) continue;
      const label = labelOf(tag, store.layer);
      counts.set(label, counts.get(label)! + 1);
    }
  }
  return [...counts].map(([label, count]) => `${label} ${count}`).join(' · ');
}

function modelRow({ learner, models }: AnnotationServices, id: string, count: number): Row {
  const layer = models.shown.find((each) => each.id === id);
  const { model, failure } = learner.outcomeOf(id) ?? {};
  const isOwn = isTagSetId(id);
  if (!layer) return fact('eye-closed', 'Learns while it is shown');
  if (!learner.learns(layer)) {
    const why = 'Only a CRF of plain words adapts, and only with marginalia.adaptModels on.';
    return fact('pin', 'Keeps corrections, does not learn', why);
  }
  if (failure) return fact('warning', `Not retrained: ${failure}`);
  if (learner.busyWith === id) return fact('sync~spin', 'Learning…');
  if (count < FEWEST_SENTENCES) {
    const more = amount(FEWEST_SENTENCES - count, 'more sentence');
    return fact('lightbulb', `${isOwn ? 'Suggests' : 'Adapts'} after ${more}`);
  }
  if (!model) return fact('lightbulb', isOwn ? 'Suggests once it has seen enough' : 'Learning…');
  const { heldOut } = model.info.report;
  if (!heldOut || heldOut.sentences < FEWEST_TO_SCORE) {
    return fact('sparkle', `Has learned from ${amount(count, 'sentence')}`);
  }
  const { name, score } = headlineOf(heldOut);
  const method = `Measured on ${amount(heldOut.sentences, 'sentence')} that were held out.`;
  return fact('sparkle', `Held-out ${name} ${formatPercent(score)}`, method);
}

function factsOf(services: AnnotationServices, file: StoreFile): Row[] {
  const { store, fault, layerId, uri } = file;
  const rows: Row[] = [];
  if (fault) {
    const line = Math.max(0, (fault.problem?.line ?? 1) - 1);
    const selection = new vscode.Range(line, 0, line, 0);
    const cause = fault.problem ? `Line ${line + 1}: ${fault.problem.cause}` : fault.message;
    const command = { title: 'Open', command: 'vscode.open', arguments: [uri, { selection }] };
    rows.push({ ...fact('error', cause), command });
  }
  if (!store) return rows;
  const tagged = store.entries.filter(hasTags);
  const done = tagged.filter(isComplete).length;
  const counts = labelCounts(store);
  return [
    ...rows,
    fact('check', `${done} accepted, ${tagged.length - done} begun`),
    ...(counts ? [fact('list-unordered', counts)] : []),
    modelRow(services, layerId, tagged.length),
  ];
}

/** The layers that are shown, then the other tag sets that have annotations. */
export function tagSetRows(services: AnnotationServices): Row[] {
  const { layers, stores, learner } = services;
  if (!stores.root) return [];
  const ids = new Set([
    ...layers.layers.map(({ id }) => id),
    ...stores.files.map((f) => f.layerId),
  ]);
  const rows = [...ids].map((id): Row => {
    const [layer, file] = [layers.layers.find((each) => each.id === id), stores.fileOf(id)];
    const hasLearned = layer && learner.outcomeOf(id)?.model;
    return {
      id: `${id} ${file ? 'stored' : ''}`,
      label: layer?.name ?? modelNameOf(id),
      description: file?.fault ? 'cannot be used' : (layer?.tagSet.title ?? 'hidden'),
      iconPath: new vscode.ThemeIcon(file?.fault ? 'error' : layer ? 'tag' : 'eye-closed'),
      contextValue: ['tagSet', file && 'stored', hasLearned && 'learned'].filter(Boolean).join(' '),
      collapsibleState: file ? Expanded : None,
      children: () => (file ? factsOf(services, file) : []),
      subject: id,
    };
  });
  if ([...ids].some(isTagSetId)) return rows;
  const command = { title: 'New Tag Set', command: 'marginalia.newTagSet' };
  return [...rows, { ...fact('add', 'New Tag Set…', 'Start from labels of your own'), command }];
}
