import * as vscode from 'vscode';
import type { Store } from '../../annotation/store/store';
import { FEWEST_SENTENCES } from '../../suggest/training';
import { labelCountsOf, summaryOf } from '../../annotation/store/summary';
import { amount, grouped } from '../../base/amount';
import { type Estimate, type Evaluation, headlineOf } from '../../models/report';
import { FEWEST_EXAMPLES, scarceLabels } from '../../learning/scarce-labels';
import { describeEstimate } from '../../views/estimate';
import { formatScore } from '../../views/percent';
import { isTagSetId, modelNameOf } from '../layers/model-files';
import type { Estimates } from './estimates';
import { KEYS } from './keys';
import type { LabelSubject } from './labels/commands';
import type { AnnotationServices } from './services';
import type { Row } from './side-bar';
import type { TagSet } from '../../project/tag-set';

const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;

const MOST_OPAQUE = 3;

const fact = (icon: string, label: string, tooltip = label): Row => ({
  label,
  tooltip,
  iconPath: new vscode.ThemeIcon(icon),
});

function labelRow(subject: LabelSubject, count: number, number: number, meaning?: string): Row {
  const key = number <= 9 ? KEYS.labelled(number) : undefined;
  return {
    label: subject.label,
    description: [grouped(count), key?.replace(/ \(.*/, '')].filter(Boolean).join(' · '),
    tooltip: [subject.label, meaning, key].filter(Boolean).join('\n'),
    contextValue: 'label',
    subject,
  };
}

function labelRows(
  { labelFiles, learned }: AnnotationServices,
  layerId: string,
  store: Store,
): Row[] {
  const isOwn = isTagSetId(layerId);
  const counts = labelCountsOf(store);
  const scarce = isOwn ? scarceLabels(counts) : [];
  const all = [...counts].map(([label, count]) => `${label} ${grouped(count)}`).join(' · ');
  const advice = `A label is learned from about ${FEWEST_EXAMPLES} examples on. Mark some of ${scarce.join(', ')}.`;
  const children = () =>
    [...counts].map(([label, count], at) =>
      labelRow({ layerId, label }, count, at + 1, labelFiles.of(layerId)?.descriptions.get(label)),
    );
  const listed = isOwn && { id: `${layerId} labels`, collapsibleState: Collapsed, children };
  return [
    ...(all ? [{ ...fact('list-unordered', all), ...listed }] : []),
    ...learned
      .opaqueLabelsOf(layerId)
      .slice(0, MOST_OPAQUE)
      .map((label) => ({
        ...fact(
          'question',
          `Describe ${label} to have it suggested`,
          `The name ${label} does not say what it is. Click to describe it in English.`,
        ),
        command: {
          title: 'Describe',
          command: 'marginalia.describeLabel',
          arguments: [{ subject: { layerId, label } }],
        },
      })),
    ...(scarce.length > 0 ? [fact('search', `Needs examples: ${scarce.join(', ')}`, advice)] : []),
  ];
}

function scoreRows(estimate: Estimate | undefined, heldOut: Evaluation | undefined): Row[] {
  if (heldOut) {
    const { name, score } = headlineOf(heldOut);
    const method = `On ${amount(heldOut.sentences, 'sentence')} that were held out when all were last learned.`;
    return [fact('graph', `Held-out ${name} ${formatScore(score)}`, method)];
  }
  if (!estimate) return [];
  const { summary, method } = describeEstimate(estimate);
  const purpose =
    ' It is meant for the text that is still to be tagged, and holds about nine times in ten.';
  return [fact('graph', summary, method + (estimate.score ? purpose : ''))];
}

function modelRow({ learned, models }: AnnotationServices, id: string, count: number): Row {
  const layer = models.all.find((each) => each.id === id);
  const { model, failure } = learned.outcomeOf(id) ?? {};
  const isOwn = isTagSetId(id);
  if (!layer) return fact('eye-closed', 'Learns while it is shown');
  if (!learned.learns(layer)) {
    const why = 'Only a CRF of plain words adapts, and only with marginalia.adaptModels on.';
    return fact('pin', 'Keeps corrections, does not learn', why);
  }
  if (failure) return fact('warning', `Not retrained: ${failure}`);
  if (learned.learner.busyWith === id) return fact('sync~spin', 'Learning…');
  if (count < FEWEST_SENTENCES && isOwn) {
    const more = amount(FEWEST_SENTENCES - count, 'more sentence');
    return fact(
      'lightbulb',
      model
        ? `Suggests from the labels’ names, and learns after ${more}`
        : `Suggests after ${more}`,
    );
  }
  if (!model)
    return fact(
      'lightbulb',
      isOwn
        ? 'Suggests once it has seen enough'
        : count > 0
          ? 'Learning…'
          : 'Adapts to your corrections',
    );
  const taught = `Has learned from ${amount(count, 'sentence')}`;
  const { encoder } = model.info;
  return fact(
    'sparkle',
    taught,
    `${taught}, ${encoder ? `with the encoder ${encoder.name}` : 'without an encoder'}.`,
  );
}

function factsOf(services: AnnotationServices, estimates: Estimates, file: TagSet): Row[] {
  const { store, fault, id: layerId } = file;
  const uri = services.workspace.uriOf(file.path);
  const rows: Row[] = [];
  if (fault) {
    const line = Math.max(0, (fault.problem?.line ?? 1) - 1);
    const selection = new vscode.Range(line, 0, line, 0);
    const cause = fault.problem ? `Line ${line + 1}: ${fault.problem.cause}` : fault.message;
    const command = { title: 'Open', command: 'vscode.open', arguments: [uri, { selection }] };
    rows.push({ ...fact('error', cause), command });
  }
  if (!store) return rows;
  const tagged = summaryOf(store).agreed;
  const disputes = summaryOf(store).disputed.length;
  if (disputes > 0) {
    const command = {
      title: 'Settle',
      command: 'marginalia.showDisagreements',
      arguments: [{ subject: layerId }],
    };
    const advice =
      'Their versions disagree, so they are not learned or exported. Click to settle them.';
    rows.push({
      ...fact('git-merge', `${amount(disputes, 'sentence')} in dispute`, advice),
      command,
    });
  }
  const done = summaryOf(store).finished;
  return [
    ...rows,
    fact('check', `${grouped(done)} accepted, ${grouped(tagged.length - done)} begun`),
    ...labelRows(services, layerId, store),
    modelRow(services, layerId, tagged.length),
    ...(services.learned.outcomeOf(layerId)?.model
      ? scoreRows(estimates.of(layerId), services.learned.heldOutOf(layerId))
      : []),
  ];
}

/** The layers that are shown, then the other tag sets that have annotations. */
export function tagSetRows(services: AnnotationServices, estimates: Estimates): Row[] {
  const { layers, workspace, project, learned } = services;
  if (!workspace.root) return [];
  const ids = new Set([...layers.layers.map(({ id }) => id), ...project.tagSets.map((f) => f.id)]);
  const rows = [...ids].map((id): Row => {
    const [layer, file] = [layers.layers.find((each) => each.id === id), project.tagSetOf(id)];
    const hasLearned = layer && learned.outcomeOf(id)?.model;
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
  const importing = { title: 'Import Annotations', command: 'marginalia.importAnnotations' };
  return [
    ...rows,
    { ...fact('add', 'New Tag Set…', 'Start from labels of your own'), command },
    {
      ...fact('cloud-download', 'Import Annotations…', 'Go on with a project from another tool'),
      command: importing,
    },
  ];
}
