// The questions of the report's commands. Each gives a subject, or nothing if the user backs out.
import * as vscode from 'vscode';
import { BUNDLED_MODELS } from '../../models/bundled';
import type { Corpus, ModelSubject, Subject } from '../../views/report/messages';
import { runWithProgress } from '../ui/run-with-progress';
import {
  findWorkspaceModels,
  isBundled,
  isTagSetId,
  modelIdOf,
  modelNameOf,
  modelUriOf,
} from '../layers/model-files';
import type { Services } from '../services';
import { peekAt, reportProblems } from '../training/corpus-jobs';
import { pathsOf, pickCorpus } from '../training/pick-corpus';
import { ask, askLayer } from '../training/questions';
import { withoutIcons } from '../ui/plain-text';
import { requireTrust } from '../ui/trust';
import { baseName, saveEditsUnder } from '../ui/workspace-files';

const FOLDS = 5;

/** The subject of a report on a model, which is given by its id or its file. */
export function subjectOf({ context }: Services, model: string | vscode.Uri): ModelSubject {
  const [id, uri] =
    typeof model === 'string'
      ? [model, modelUriOf(model, context.extensionUri)]
      : [modelIdOf(model), model];
  return { kind: 'model', id, uri: uri.toString() };
}

/** The ids of the models in use, then of the workspace's and the bundled ones. */
export async function knownModels({ models }: Services): Promise<string[]> {
  const found = vscode.workspace.isTrusted ? await findWorkspaceModels() : [];
  const inUse = models.allModelIds.filter((id) => !isTagSetId(id));
  return [...new Set([...inUse, ...found, ...BUNDLED_MODELS])];
}

/** Asks for a model. The models in use that have most of `tags` come first. */
export async function askModel(
  services: Services,
  title: string,
  tags: readonly string[] = [],
): Promise<ModelSubject | undefined> {
  const { models } = services;
  if (tags.length > 0) await models.load();
  const ids = await knownModels(services);
  const infoOf = (id: string) => models.layers.find(({ modelId }) => modelId === id)?.model?.info;
  const fit = (id: string) => infoOf(id)?.tags.filter((tag) => tags.includes(tag)).length ?? 0;
  const choices = ids
    .sort((a, b) => fit(b) - fit(a))
    .map((id): [string, string, string] => [
      id,
      withoutIcons(modelNameOf(id)),
      withoutIcons(isBundled(id) ? 'Bundled' : id) +
        (models.allModelIds.includes(id) ? ' · in use' : ''),
    ]);
  const id = await ask('Which model?', choices, title);
  return id === undefined ? undefined : subjectOf(services, id);
}

async function askCorpus(
  { context, messages }: Services,
  title: string,
  args: unknown[],
  placeHolder?: string,
): Promise<Corpus | undefined> {
  if (!requireTrust(title, messages)) return undefined;
  const uris = await pickCorpus(title, context.extensionUri, args, {
    placeHolder,
    withPlans: false,
  });
  if (!uris?.[0]) return undefined;
  const files = pathsOf(uris, title);
  await saveEditsUnder(files);
  return {
    files,
    name: baseName(uris[0]) + (uris.length > 1 ? ` and ${uris.length - 1} more` : ''),
  };
}

export async function evaluate(
  services: Services,
  args: unknown[],
  given?: ModelSubject,
): Promise<ModelSubject | undefined> {
  const title = 'Evaluate Model';
  const corpus = await askCorpus(
    services,
    title,
    args,
    'Which tagged text should it be scored on?',
  );
  if (!corpus) return undefined;
  const { files } = corpus;
  const subject = given ?? (await askModel(services, title, (await peekAt(services, files)).tags));
  if (!subject) return undefined;
  const input = { model: vscode.Uri.parse(subject.uri).fsPath, files };
  const progress = `Evaluating ${modelNameOf(subject.id)}`;
  const output = await runWithProgress(services.jobs, progress, 'evaluateOn', input);
  if (!output) return undefined;
  reportProblems(services.messages, output);
  return { ...subject, test: { corpus, evaluation: output.evaluation, warnings: output.warnings } };
}

export async function compare(services: Services, args: unknown[]): Promise<Subject | undefined> {
  const title = 'Compare Models';
  const corpus = await askCorpus(
    services,
    title,
    args,
    'Which tagged text should they learn from?',
  );
  const reading = corpus && (await askLayer(await peekAt(services, corpus.files), title));
  if (!reading) return undefined;
  const method = await ask(
    'How should they be scored?',
    [
      ['split', 'On a Held-Out Fifth', 'Quickest'],
      ['folds', 'By Cross-Validation', `Steadier on a small corpus, and ${FOLDS} times the work`],
      ['test', 'On a Test File…', ''],
    ],
    title,
  );
  const test =
    method === 'test' ? await askCorpus(services, title, [], 'Which test file?') : undefined;
  if (!method || (method === 'test' && !test)) return undefined;
  const folds = method === 'folds' ? FOLDS : undefined;
  const input = { files: corpus.files, dev: test?.files, folds, ...reading };
  const output = await runWithProgress(services.jobs, 'Comparing models', 'compareOn', input);
  if (!output) return undefined;
  reportProblems(services.messages, output);
  return {
    kind: 'comparison',
    corpus: { ...corpus, ...reading },
    test,
    comparison: output.comparison,
  };
}
