import * as vscode from 'vscode';
import { amount } from '../../base/amount';
import type { Unlearned } from '../../learning/unlearned';
import { writeModel } from '../../models/file';
import { FEWEST_SENTENCES } from '../../suggest/training';
import type { HostLayer } from '../../open-text/host-layer';
import { isTagSetId, modelIdOf, modelNameOf } from '../layers/model-files';
import { runQuietly } from '../training/corpus-jobs';
import { askModelFile } from '../training/questions';
import { withoutIcons } from '../ui/plain-text';
import { writeSafely } from '../ui/workspace-files';
import { KEYS } from './keys';
import { requireFolder } from './preconditions';
import type { AnnotationServices } from './services';

const MOST_NAMED = 3;

/** What a layer lacks to have a model that can be saved. */
function needOf({ learned }: AnnotationServices, layer: HostLayer | undefined): string {
  const failure = layer && learned.outcomeOf(layer.id)?.failure;
  if (failure) return `${layer.name} could not learn the annotations: ${failure}`;
  if (!layer) return 'Save Model needs a tag set or a model in use. Run New Tag Set first.';
  if (isTagSetId(layer.modelId))
    return `There is a model to save once ${FEWEST_SENTENCES} sentences have tags.`;
  return learned.learns(layer)
    ? `Save Model saves what a model has learned from your corrections. Correct a tag in a saved file first, with ${KEYS.correct}.`
    : `${layer.name} keeps corrections but does not learn them. That takes a CRF of plain words, and marginalia.adaptModels on.`;
}

function describeUnlearned(unlearned: readonly Unlearned[]): string {
  const named = unlearned
    .slice(0, MOST_NAMED)
    .map(({ word, wanted, got }) => `“${word}” is ${got}, not ${wanted}`);
  const more = unlearned.length > MOST_NAMED ? '; and more' : '';
  return `It could not learn ${amount(unlearned.length, 'confirmed tag')}: ${named.join('; ')}${more}.`;
}

/** Writes what a layer has learned to a model file, for the command line or another workspace. */
export async function saveModel(services: AnnotationServices, layerId?: string): Promise<void> {
  const { learned, engine, workspace, project, messages } = services;
  if (!(await requireFolder(services, vscode.window.activeTextEditor?.document))) return;
  await learned.load();
  const progress = { location: vscode.ProgressLocation.Window, title: 'Learning the annotations' };
  await vscode.window.withProgress(progress, () => learned.learner.catchUp(true));
  const layers = learned.layers.filter(({ id }) => id === (layerId ?? id));
  const items = layers
    .filter(({ id }) => learned.outcomeOf(id)?.model)
    .map((layer) => ({ label: withoutIcons(layer.name), layer }));
  if (items.length === 0) {
    messages.inform(needOf(services, layers.find(({ id }) => project.tagSetOf(id)) ?? layers[0]));
    return;
  }
  const picked =
    items.length === 1
      ? items[0]
      : await vscode.window.showQuickPick(items, { title: 'Save Model' });
  if (!picked) return;
  const { modelId } = picked.layer;
  const stem = isTagSetId(modelId)
    ? modelNameOf(modelId)
    : modelNameOf(modelId).replace(/(?:-adapted)?$/, '-adapted');
  const target = await askModelFile(workspace.root!, stem);
  if (!target) return;
  const withHeads =
    isTagSetId(modelId) &&
    (await vscode.window.withProgress(progress, () => learned.heads.current(picked.layer.id)));
  const layer = withHeads ? { ...picked.layer, model: withHeads } : picked.layer;
  const model = await engine.ask('data', [layer], undefined);
  // The web runs no jobs, and has no encoder in a folder.
  const bytes = model.info.encoder?.folder
    ? await runQuietly(services.jobs, 'modelFile', { path: target.fsPath, model })
    : await writeModel(model);
  await writeSafely(target, bytes);
  const [saved, unlearned] = [`Saved ${modelIdOf(target)}.`, await learned.unlearnedOf(layer)];
  for (const { word, wanted, got } of unlearned)
    messages.log.info(`${modelIdOf(target)} tags “${word}” ${got}, not ${wanted}.`);
  if (unlearned.length === 0) messages.inform(saved);
  else
    messages.warn(`${saved} ${describeUnlearned(unlearned)}`, {
      'Show All': () => messages.log.show(),
    });
}
