import * as vscode from 'vscode';
import type { BUNDLED_MODELS } from '../../models/bundled';
import type { Services } from '../services';
import { withoutIcons } from '../ui/plain-text';
import { findWorkspaceModels, isTagSetId, modelIdOf, modelNameOf } from './model-files';
import { activeRule, nameOfScope, type PathRule } from './path-rules';

/** What each bundled model is for, in the order of the picker. */
const ABOUT: Record<(typeof BUNDLED_MODELS)[number], string> = {
  'en-upos-accurate': 'English parts of speech, universal tags',
  'en-xpos-accurate': 'English parts of speech, Penn Treebank tags',
  'en-entities': 'English people, places, organizations, products, works, events, dates, amounts',
  'en-syntax': 'English parts of speech, lemmas and dependency trees',
  'en-roles': 'The same, and who did what to whom: semantic roles',
  'en-upos': 'Fast: English parts of speech, universal tags',
  'en-xpos': 'Fast: English parts of speech, Penn Treebank tags',
  'en-ner': 'Fast: English names of people, places and organizations',
};

interface Choice extends vscode.QuickPickItem {
  modelId?: string;
  apply?: () => Thenable<unknown>;
}

function section(label: string, choices: Choice[]): Choice[] {
  const separator = { label, kind: vscode.QuickPickItemKind.Separator };
  return choices.length > 0 ? [separator, ...choices] : [];
}

/** The models to choose from, under headings. */
export async function listModels({ workspace, project }: Services): Promise<Choice[]> {
  const [found] = await Promise.all([
    vscode.workspace.isTrusted ? findWorkspaceModels() : [],
    workspace.load(),
  ]);
  const modelChoice = (modelId: string, description = modelId): Choice => ({
    label: withoutIcons(modelNameOf(modelId)),
    description: withoutIcons(description),
    modelId,
  });
  return [
    ...section(
      'Bundled',
      Object.entries(ABOUT).map(([id, about]) => modelChoice(id, about)),
    ),
    ...section(
      'Workspace',
      found.map((id) => modelChoice(id)),
    ),
    ...section(
      'Your tag sets',
      project.tagSets.flatMap(({ id }) => (isTagSetId(id) ? modelChoice(id) : [])),
    ),
  ];
}

async function choicesOf(services: Services, rule: PathRule | undefined): Promise<Choice[]> {
  const { models } = services;
  const listed = (await listModels(services)).map(({ modelId: id, ...choice }): Choice => {
    if (id === undefined) return choice;
    const iconPath = new vscode.ThemeIcon(
      (rule ?? models).modelIds.includes(id) ? 'check' : 'blank',
    );
    const apply = () => (rule ? models.useIn(rule, id) : models.use(id));
    return { ...choice, iconPath, apply };
  });
  const alone = models.shown.map((layer) => ({
    label: `${layer.tagSet.title} only`,
    iconPath: new vscode.ThemeIcon('eye'),
    apply: () => models.choose([layer]),
  }));
  const byPath = {
    label: 'For a Folder or Pattern…',
    iconPath: new vscode.ThemeIcon('folder'),
    apply: () => vscode.commands.executeCommand('marginalia.selectModelsForPath'),
  };
  return [...listed, ...section('Show', [...(alone.length > 1 && !rule ? alone : []), byPath])];
}

/** Uses a model. `model` is a model's id or file; without it the user picks. */
export async function selectModel(services: Services, model?: unknown): Promise<void> {
  const { models, modelSettings } = services;
  if (model instanceof vscode.Uri) return models.use(modelIdOf(model));
  if (typeof model === 'string') return models.use(model);
  const rule = activeRule(modelSettings.rules);
  const choice = await vscode.window.showQuickPick(choicesOf(services, rule), {
    title: rule ? `Select Model for ${nameOfScope(rule)}` : 'Select Model',
    placeHolder: 'A model for words and a model for entities can show together',
    matchOnDescription: true,
  });
  await choice?.apply?.();
}
