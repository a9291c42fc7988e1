import * as vscode from 'vscode';
import { isComplete } from '../../annotation/entry';
import { labelCountsOf, type Store } from '../../annotation/store-format';
import { FEWEST_SENTENCES, hasTags } from '../../annotation/training';
import { amount } from '../../base/amount';
import type { Estimate } from '../../models/report';
import { FEWEST_EXAMPLES, scarceLabels } from '../../learning/scarce-labels';
import { describeEstimate } from '../../views/estimate';
import { isTagSetId, modelNameOf } from '../layers/model-files';
import type { Estimates } from './estimates';
import type { AnnotationServices } from './services';
import type { Row } from './side-bar';
import type { StoreFile } from './store-file';

const { Expanded, None } = vscode.TreeItemCollapsibleState;

const fact = (icon: string, label: string, tooltip = label): Row => ({
  label,
  tooltip,
  iconPath: new vscode.ThemeIcon(icon),
});

function labelRows(store: Store, isOwn: boolean): Row[] {
  const counts = labelCountsOf(store);
  const scarce = isOwn ? scarceLabels(counts) : [];
  const all = [...counts].map(([label, count]) => `${label} ${count}`).join(' · ');
  const advice = `A label is learned from about ${FEWEST_EXAMPLES} examples on. Mark some of ${scarce.join(', ')}.`;
  return [
    ...(all ? [fact('list-unordered', all)] : []),
    ...(scarce.length > 0 ? [fact('search', `Needs examples: ${scarce.join(', ')}`, advice)] : []),
  ];
}

function scoreRows(estimate: Estimate | undefined): Row[] {
  if (!estimate) return [];
  const { summary, method } = describeEstimate(estimate);
  const purpose =
    ' It is meant for the text that is still to be tagged, and holds about nine times in ten.';
  return [fact('graph', summary, method + (estimate.score ? purpose : ''))];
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
  const learned = `Has learned from ${amount(count, 'sentence')}`;
  const { encoder } = model.info;
  return fact(
    'sparkle',
    learned,
    `${learned}, ${encoder ? `with the encoder ${encoder.name}` : 'without an encoder'}.`,
  );
}

function factsOf(services: AnnotationServices, estimates: Estimates, file: StoreFile): Row[] {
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
  return [
    ...rows,
    fact('check', `${done} accepted, ${tagged.length - done} begun`),
    ...labelRows(store, isTagSetId(layerId)),
    modelRow(services, layerId, tagged.length),
    ...(services.learner.outcomeOf(layerId)?.model ? scoreRows(estimates.of(layerId)) : []),
  ];
}

/** The layers that are shown, then the other tag sets that have annotations. */
export function tagSetRows(services: AnnotationServices, estimates: Estimates): Row[] {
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
      contextValue: ['tagSet', file && 'stored', isTagSetId(id) && 'own', hasLearned && 'learned']
        .filter(Boolean)
        .join(' '),
      collapsibleState: file ? Expanded : None,
      children: () => (file ? factsOf(services, estimates, file) : []),
      subject: id,
    };
  });
  if ([...ids].some(isTagSetId)) return rows;
  const command = { title: 'New Tag Set', command: 'marginalia.newTagSet' };
  return [...rows, { ...fact('add', 'New Tag Set…', 'Start from labels of your own'), command }];
}
