import * as vscode from 'vscode';
import type { BUNDLED_MODELS } from '../../models/bundled';
import type { Services } from '../services';
import { withoutIcons } from '../ui/plain-text';
import { findWorkspaceModels, isTagSetId, modelIdOf, modelNameOf } from './model-files';

/** In the order of the picker. */
const ABOUT: Record<(typeof BUNDLED_MODELS)[number], string> = {
  'en-upos-accurate': 'English parts of speech, universal tags',
  'en-xpos-accurate': 'English parts of speech, Penn Treebank tags',
  'en-entities': 'English people, places, organizations, products, works, events, dates, amounts',
  'en-upos': 'Fast: English parts of speech, universal tags',
  'en-xpos': 'Fast: English parts of speech, Penn Treebank tags',
  'en-ner': 'Fast: English names of people, places and organizations',
};

interface Choice extends vscode.QuickPickItem {
  apply?: () => Promise<unknown>;
}

export async function useModel(services: Services, id: string): Promise<void> {
  const { model, name } = await services.models.use(id);
  if (model?.info.columns.length) {
    services.messages.warn(`${name} reads columns of a corpus file, so it cannot tag prose.`);
  }
}

function section(label: string, choices: Choice[]): Choice[] {
  const separator = { label, kind: vscode.QuickPickItemKind.Separator };
  return choices.length > 0 ? [separator, ...choices] : [];
}

async function choicesOf(services: Services): Promise<Choice[]> {
  const { models, stores } = services;
  const [found] = await Promise.all([
    vscode.workspace.isTrusted ? findWorkspaceModels() : [],
    stores.load(),
  ]);
  const modelChoice = (id: string, description: string): Choice => ({
    label: withoutIcons(modelNameOf(id)),
    description: withoutIcons(description),
    iconPath: new vscode.ThemeIcon(models.modelIds.includes(id) ? 'check' : 'blank'),
    apply: () => useModel(services, id),
  });
  const alone = models.shown.map((layer) => ({
    label: `${layer.tagSet.title} only`,
    iconPath: new vscode.ThemeIcon('eye'),
    apply: () => models.choose([layer]),
  }));
  return [
    ...section(
      'Bundled',
      Object.entries(ABOUT).map(([id, about]) => modelChoice(id, about)),
    ),
    ...section(
      'Workspace',
      found.map((id) => modelChoice(id, id)),
    ),
    ...section(
      'Your tag sets',
      stores.files.flatMap(({ layerId: id }) => (isTagSetId(id) ? modelChoice(id, id) : [])),
    ),
    ...section('Show', alone.length > 1 ? alone : []),
  ];
}

/** `model` is a model's id or file; without it the user picks. */
export async function selectModel(services: Services, model?: unknown): Promise<void> {
  if (model instanceof vscode.Uri) return useModel(services, modelIdOf(model));
  if (typeof model === 'string') return useModel(services, model);
  const choice = await vscode.window.showQuickPick(choicesOf(services), {
    title: 'Select Model',
    placeHolder: 'A model for words and a model for entities can show together',
    matchOnDescription: true,
  });
  await choice?.apply?.();
}
