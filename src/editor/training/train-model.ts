import * as vscode from 'vscode';
import { amount } from '../../base/amount';
import { InputError } from '../../base/problem';
import { isProse } from '../../corpus/options';
import { isTrainingFile, TRAINING_FILE_EXTENSION } from '../../learning/training-file';
import type { TrainingOptions } from '../../models/options';
import { hasTooFewEntities, headlineOf } from '../../models/report';
import { describeEstimate } from '../../views/estimate';
import { formatScore } from '../../views/percent';
import { sequenceOf } from '../../views/report/wording';
import type { JobOutput } from '../../jobs/protocol';
import { runWithProgress } from '../ui/run-with-progress';
import type { TrainOutput } from '../../jobs/train';
import { modelIdOf, modelNameOf } from '../layers/model-files';
import { askWhere, offerModel, useAt, type Where } from '../layers/use-where';
import type { Services } from '../services';
import { requireTrust } from '../ui/trust';
import { baseName, folderOf, saveEditsUnder, writeSafely } from '../ui/workspace-files';
import { askEncoder } from './ask-encoder';
import { peekAt, reportProblems, runQuietly } from './corpus-jobs';
import { pathsOf, pickCorpus } from './pick-corpus';
import { askFamily, askLayer, askModelFile, confirmReplace, freeName, TITLE } from './questions';

type Plan = JobOutput<'readTrainingFile'>;

/**
 * Where a new model is saved: in the workspace, or else beside the corpus, unless that is the
 * bundled sample.
 */
function modelFolderFor(corpus: vscode.Uri, context: vscode.ExtensionContext): vscode.Uri {
  const { workspace } = vscode;
  const folder = workspace.getWorkspaceFolder(corpus) ?? workspace.workspaceFolders?.[0];
  if (folder) return folder.uri;
  const isSample = corpus.path.startsWith(`${context.extensionUri.path}/`);
  return isSample ? vscode.Uri.file(context.globalStorageUri.fsPath) : folderOf(corpus);
}

async function planOfFile({ jobs }: Services, file: vscode.Uri): Promise<Plan | undefined> {
  await saveEditsUnder([file.fsPath]);
  const plan = await runWithProgress(jobs, TITLE, 'readTrainingFile', file.fsPath);
  return plan && (await confirmReplace(vscode.Uri.file(plan.out))) ? plan : undefined;
}

function stemOf(corpus: vscode.Uri, layer: string | undefined): string {
  return (
    baseName(corpus).replace(/(?<=.)\.[^.]*$/, '') +
    (layer === 'xpos' || layer === 'feats' ? `-${layer}` : '')
  );
}

/** Opens a new training file for the corpus, in which the editor completes the options. */
async function startTrainingFile(
  { context, messages }: Services,
  uris: vscode.Uri[],
  { layer, algorithm }: { layer?: string; algorithm: string },
): Promise<void> {
  const folder = modelFolderFor(uris[0]!, context);
  const name = await freeName(folder, stemOf(uris[0]!, layer), TRAINING_FILE_EXTENSION);
  const file = vscode.Uri.joinPath(folder, name);
  const files = uris.map(({ path, fsPath }) =>
    path.startsWith(`${folder.path}/`) ? path.slice(folder.path.length + 1) : fsPath,
  );
  const text = `${JSON.stringify({ files, layer, algorithm }, null, 2)}\n`;
  await writeSafely(file, new TextEncoder().encode(text));
  await vscode.window.showTextDocument(file);
  messages.inform(`Add options to ${name}; suggestions list them. Then train on it.`, {
    [TITLE]: () => vscode.commands.executeCommand('marginalia.trainModel', file),
  });
}

async function trainByAsking(
  services: Services,
  uris: vscode.Uri[],
  files: string[],
): Promise<void> {
  const peek = await peekAt(services, files);
  const reading = await askLayer(peek);
  const options = reading && (await askFamily(peek));
  if (!options) return;
  if (options === 'encoder') {
    const chosen = await askEncoder(services.jobs, TITLE);
    return chosen && trainAs(services, { files, ...reading, ...chosen, options: {} });
  }
  if (options !== 'file') return trainAs(services, { files, ...reading, options });
  const algorithm = peek.format && isProse(peek.format) ? 'em' : 'crf';
  await startTrainingFile(services, uris, { ...reading, algorithm });
}

const corporaOf = ({ files = [] }: { files?: string[] }) =>
  files.map((file) => vscode.Uri.file(file));

/** Asks for the model's name and for the files that it is to tag, and trains it. */
export async function trainAs(
  services: Services,
  plan: { files: string[]; layer?: string; encoder?: string; options: TrainingOptions },
): Promise<void> {
  const first = vscode.Uri.file(plan.files[0]!);
  const folder = modelFolderFor(first, services.context);
  const target = await askModelFile(folder, stemOf(first, plan.layer));
  if (!target) return;
  const id = modelIdOf(target);
  // A model that replaces its own file stays in use where it is.
  const isInUse = services.models.allModelIds.includes(id);
  const where = isInUse
    ? undefined
    : await askWhere(services, TITLE, modelNameOf(id), corporaOf(plan));
  if (isInUse || where) await carryOut(services, { ...plan, out: target.fsPath }, where);
}

function scoreOf({ info: { report, unit } }: TrainOutput): string {
  if (report.estimate) return `${describeEstimate(report.estimate).summary}.`;
  if (!report.heldOut) return 'No sentences were held out for a score.';
  if (hasTooFewEntities(report.heldOut)) return 'Too few entities were held out for a score.';
  const { name, score } = headlineOf(report.heldOut);
  const sentences = amount(report.heldOut.sentences, sequenceOf(unit));
  const raw = report.raw && formatScore((report.raw.entities ?? report.raw.tags).f1);
  return `Held-out ${name} ${formatScore(score)} on ${sentences}${raw ? `, and F1 ${raw} from raw text` : ''}.`;
}

async function carryOut(services: Services, plan: Plan, where?: Where): Promise<void> {
  const { messages, jobs, models } = services;
  const id = modelIdOf(vscode.Uri.file(plan.out));
  await saveEditsUnder(
    [plan.files, plan.dev, plan.untagged, plan.dictionary].flatMap((paths) => paths ?? []),
  );
  const output = await runWithProgress(jobs, `Training ${modelNameOf(id)}`, 'train', plan);
  if (!output) {
    messages.log.info(`Training ${id} was cancelled.`);
    return;
  }
  await runQuietly(jobs, 'saveModel', { path: plan.out, bytes: output.bytes });
  if (where?.place) await useAt(services, id, where.place, output.isForeign);
  for (const note of output.notes) messages.log.info(note);
  reportProblems(messages, output);
  const isInUse = models.allModelIds.includes(id);
  const name = id === plan.out ? baseName(vscode.Uri.file(id)) : id;
  const use = isInUse ? ` and in use ${where?.phrase ?? 'as before'}` : ', and tags no file yet';
  messages.inform(`${scoreOf(output)} ${name} is saved${use}.`, {
    ...(!isInUse && { 'Use…': () => offerModel(services, id, corporaOf(plan), output.isForeign) }),
    'Show Report': () => vscode.commands.executeCommand('marginalia.showModelReport', id),
  });
}

export async function trainModel(services: Services, args: unknown[]): Promise<void> {
  if (!requireTrust('Training', services.messages)) return;
  const uris = await pickCorpus(TITLE, services.context.extensionUri, args);
  if (!uris?.length) return;
  const files = pathsOf(uris, 'Training');
  const trainingFile = uris.find(({ path }) => isTrainingFile(path));
  if (!trainingFile) return trainByAsking(services, uris, files);
  if (uris.length > 1)
    throw new InputError('A training file names its own corpus. Choose it alone.');
  const plan = await planOfFile(services, trainingFile);
  if (plan) await carryOut(services, plan);
}
