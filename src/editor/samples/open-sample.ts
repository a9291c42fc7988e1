import * as vscode from 'vscode';
import { modelIdOf } from '../layers/model-files';
import { ruleFor, scopeOf } from '../layers/path-rules';
import { layerIdOf } from '../../models/fast-models';
import type { Services } from '../services';
import { requireTrust } from '../ui/trust';
import { exists } from '../ui/workspace-files';

interface Sample extends vscode.QuickPickItem {
  id: string;
  text: string;
  /** Bundled names, or files among the samples. */
  models?: string[];
  /** A corpus to train on once the text is open. */
  corpus?: string;
  /** The inspector opens with the cursor at these words. */
  inspect?: string;
}

const ENGLISH = { text: 'welcome.md', models: ['en-upos-accurate', 'en-entities'] };

const SAMPLES: Sample[] = [
  { id: 'english', label: 'English prose', detail: 'Parts of speech and names', ...ENGLISH },
  {
    id: 'marginals',
    label: 'An ambiguous sentence',
    detail: 'Every reading of “Time flies like an arrow”',
    ...ENGLISH,
    inspect: 'flies like an arrow',
  },
  {
    id: 'recipes',
    label: 'Train a tagger of recipes',
    detail: 'Foods, tools, amounts and times, from fifty sentences',
    text: 'soup.md',
    corpus: 'recipes.tagged',
  },
  {
    id: 'hmm',
    label: 'An HMM to check by hand',
    detail: 'Viterbi and forward-backward on three words',
    text: 'hmm/worked-examples.md',
    models: ['hmm/deal-talks-fail.hmm.json'],
    inspect: 'deal talks fail',
  },
];

const isOnDisk = ({ context }: Services): boolean => context.extensionUri.scheme === 'file';
const needsFiles = ({ corpus, models = [] }: Sample): boolean =>
  corpus !== undefined || models.some((model) => model.includes('/'));

/** A copy that the user may edit, outside both the extension and the workspace. Edits are kept. */
async function copyOf(services: Services, name: string): Promise<vscode.Uri> {
  const { extensionUri, globalStorageUri } = services.context;
  const storage = isOnDisk(services) ? vscode.Uri.file(globalStorageUri.fsPath) : globalStorageUri;
  const copy = vscode.Uri.joinPath(storage, 'samples', name);
  if (!(await exists(copy))) {
    const { fs } = vscode.workspace;
    const original = vscode.Uri.joinPath(extensionUri, 'media/samples', name);
    await fs.writeFile(copy, await fs.readFile(original));
  }
  return copy;
}

/** Gives the sample's text its models, and changes those of no other file. */
async function useModels(services: Services, text: vscode.Uri, names: readonly string[]) {
  const { modelSettings, models } = services;
  const ids = await Promise.all(
    names.map(async (name) =>
      name.includes('/') ? modelIdOf(await copyOf(services, name)) : name,
    ),
  );
  const chosen = (ruleFor(text, modelSettings.rules) ?? modelSettings).listed.map(layerIdOf);
  if (!ids.every((id) => chosen.includes(layerIdOf(id))))
    await modelSettings.storeRule(scopeOf(text), ids);
  await models.load();
}

/** `id` names the sample, as the walkthrough's buttons do; without it the user picks. */
export async function openSample(services: Services, id?: unknown): Promise<void> {
  const { messages, tagSwitch } = services;
  const sample =
    SAMPLES.find((each) => each.id === id) ??
    (await vscode.window.showQuickPick(SAMPLES, { title: 'Open Sample' }));
  if (!sample) return;
  if (needsFiles(sample) && !isOnDisk(services)) {
    messages.inform(
      'This sample needs VS Code on a desktop or a server, not in the browser alone.',
    );
    return;
  }
  if (needsFiles(sample) && !requireTrust('This sample', messages)) return;

  // The walkthrough stays in view, unless the inspector needs the room.
  const { Active, One, Two } = vscode.ViewColumn;
  const viewColumn = sample.inspect ? One : id === undefined ? Active : Two;
  const text = await copyOf(services, sample.text);
  await useModels(services, text, sample.models ?? []);
  const { document } = await vscode.window.showTextDocument(text, { viewColumn, preview: false });
  tagSwitch.turn(document, true);
  // Ticks the walkthrough's step.
  await vscode.commands.executeCommand('setContext', 'marginalia.sample', sample.id);
  if (sample.inspect) {
    const offset = Math.max(0, document.getText().indexOf(sample.inspect));
    const place = { uri: document.uri.toString(), offset };
    await vscode.commands.executeCommand('marginalia.showMarginals', place);
  }
  if (sample.corpus) {
    const corpus = await copyOf(services, sample.corpus);
    await vscode.commands.executeCommand('marginalia.trainModel', corpus);
  }
}
