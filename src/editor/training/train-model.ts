import * as vscode from 'vscode';
import { formatProblem, InputError } from '../../base/problem';
import { TRAINING_FILE_EXTENSION } from '../../learning/training-file';
import { headlineOf } from '../../models/report';
import type { JobOutput } from '../jobs/protocol';
import { runWithProgress } from '../jobs/run-with-progress';
import type { TrainOutput } from '../jobs/train-job';
import { modelIdOf, modelNameOf } from '../layers/model-files';
import { useModel } from '../layers/select-model';
import type { Services } from '../services';
import { goToProblem } from '../ui/messages';
import { requireTrust } from '../ui/trust';
import { baseName, folderOf, saveEditsUnder, writeSafely } from '../ui/workspace-files';
import { pickCorpus } from './pick-corpus';
import { askAlgorithm, askLayer, askModelFile, confirmReplace, TITLE } from './questions';

const MOST_LOGGED_PROBLEMS = 100;

type Plan = JobOutput<'readTrainingFile'>;

/** In the workspace if there is one, else beside the corpus, unless that is the bundled sample. */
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

async function planByAsking({ context }: Services, uris: vscode.Uri[]): Promise<Plan | undefined> {
  const first = uris[0]!;
  const files = uris.map(({ fsPath }) => fsPath);
  const hasLayers = files.every((file) => /\.conllu$/i.test(file));
  const layer = hasLayers ? await askLayer() : undefined;
  if (hasLayers && !layer) return undefined;
  const algorithm = await askAlgorithm();
  if (!algorithm) return undefined;
  const stem = baseName(first).replace(/(?<=.)\.[^.]*$/, '') + (layer === 'xpos' ? '-xpos' : '');
  const target = await askModelFile(modelFolderFor(first, context), stem);
  return target && { files, layer, options: { algorithm }, out: target.fsPath };
}

function reportReading({ messages }: Services, { problems, skipped, notes }: TrainOutput): void {
  for (const note of notes) messages.log.info(note);
  const [first] = problems;
  if (!first) return;
  for (const problem of problems.slice(0, MOST_LOGGED_PROBLEMS)) {
    messages.log.warn(formatProblem(problem));
  }
  const cost =
    skipped === 1 ? 'One sentence was' : `${skipped.toLocaleString('en')} sentences were`;
  messages.warn(`${skipped > 0 ? `${cost} left out. ` : ''}${formatProblem(first)}`, {
    'Go to Line': () => goToProblem(first),
    ...messages.showLog,
  });
}

function scoreOf({ info: { report } }: TrainOutput): string {
  if (!report.heldOut) return 'No sentences were held out for a score.';
  const { name, score } = headlineOf(report.heldOut);
  const sentences = report.heldOut.sentences.toLocaleString('en');
  return `Held-out ${name} ${(100 * score).toFixed(1)}% on ${sentences} sentences.`;
}

export async function trainModel(services: Services, args: unknown[]): Promise<void> {
  const { context, messages, jobs } = services;
  if (!requireTrust('Training', messages)) return;
  const uris = await pickCorpus(TITLE, context.extensionUri, args);
  if (!uris?.length) return;
  if (uris.some(({ scheme }) => scheme !== 'file')) {
    throw new InputError('Training needs files on disk. Save the corpus there first.');
  }
  const trainingFile = uris.find(({ path }) => path.endsWith(TRAINING_FILE_EXTENSION));
  if (trainingFile && uris.length > 1) {
    throw new InputError('A training file names its own corpus. Choose it alone.');
  }
  const plan = await (trainingFile
    ? planOfFile(services, trainingFile)
    : planByAsking(services, uris));
  if (!plan) return;

  const target = vscode.Uri.file(plan.out);
  const id = modelIdOf(target);
  await saveEditsUnder([...(plan.files ?? []), ...(plan.dev ?? [])]);
  const output = await runWithProgress(jobs, `Training ${modelNameOf(id)}`, 'train', plan);
  if (!output) {
    messages.log.info(`Training ${id} was cancelled.`);
    return;
  }
  await writeSafely(target, output.bytes);
  await useModel(services, id);
  reportReading(services, output);
  messages.inform(`${scoreOf(output)} ${id} is saved and in use.`, messages.showLog);
}
