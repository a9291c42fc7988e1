import * as vscode from 'vscode';
import { isProse } from '../../corpus/options';
import { MODEL_EXTENSION } from '../../models/bundled';
import type { TrainingOptions } from '../../models/options';
import type { CorpusPreview } from '../../jobs/train';
import { exists } from '../ui/workspace-files';

export const TITLE = 'Train Model';

/** An answer to a question. A plain string is a heading for the answers after it. */
type Choice<Value> = [value: Value, label: string, description: string] | string;

export async function ask<Value>(
  placeHolder: string,
  choices: Choice<Value>[],
  title = TITLE,
): Promise<Value | undefined> {
  const items = choices.map((choice): vscode.QuickPickItem & { value?: Value } =>
    typeof choice === 'string'
      ? { label: choice, kind: vscode.QuickPickItemKind.Separator }
      : { value: choice[0], label: choice[1], description: choice[2] },
  );
  const options = { title, placeHolder, ignoreFocusOut: true };
  return (await vscode.window.showQuickPick(items, options))?.value;
}

/** Asks only of CoNLL-U, which has several layers of tags. Undefined if the user backs out. */
export async function askLayer(
  { format }: CorpusPreview,
  title = TITLE,
): Promise<{ layer?: string } | undefined> {
  if (format !== 'conllu') return {};
  const choices: Choice<{ layer: string }>[] = [
    [{ layer: 'upos' }, 'UPOS', 'Universal parts of speech'],
    [{ layer: 'xpos' }, 'XPOS', 'The treebank’s own tags'],
    [{ layer: 'feats' }, 'FEATS', 'Morphology: case, number, tense and so on'],
  ];
  if (title === TITLE)
    choices.push([
      { layer: 'all' },
      'All Layers',
      'Words, parts of speech, morphology, lemmas and trees',
    ]);
  return ask('Which tags should it learn?', choices, title);
}

const WITH_TAGS: Choice<TrainingOptions>[] = [
  [{ algorithm: 'crf' }, 'CRF', 'Recommended: accurate, with probabilities to trust'],
  [{ algorithm: 'hmm' }, 'HMM', 'Trains at once: second order, smoothed and calibrated'],
  [{ algorithm: 'memm' }, 'MEMM', 'A classifier for each tag, given the tags before it'],
  [{ algorithm: 'perceptron' }, 'Perceptron', 'Learns from its mistakes'],
];
const PLAIN_HMM: Choice<TrainingOptions> = [
  { algorithm: 'hmm', order: 1, smoothing: 'none' },
  'HMM by Plain Counts',
  'For study: first order, with counts to check by hand',
];
const OF_LINES: Choice<TrainingOptions>[] = [
  [{ algorithm: 'hmm', emits: 'words' }, 'HMM of Words', 'Emits a line’s words, not its features'],
  [{ algorithm: 'memm', order: 0 }, 'Stateless Classifier', 'Ignores the tags of other lines'],
];
const WITHOUT_TAGS: Choice<TrainingOptions>[] = [
  'Without tags',
  [{ algorithm: 'em' }, 'EM', 'Finds word classes by Baum-Welch'],
  [{ algorithm: 'bayesian' }, 'Bayesian HMM', 'Finds word classes by Gibbs sampling'],
  [
    { algorithm: 'contrastive' },
    'Contrastive Estimation',
    'Finds word classes, with their spelling',
  ],
];

/** Offers the families that can learn from the corpus, or a training file for all else. */
export function askFamily({
  format,
}: CorpusPreview): Promise<TrainingOptions | 'file' | 'encoder' | undefined> {
  const more: Choice<'file' | 'encoder'>[] = [
    '',
    ['file', 'More Options…', 'Write a training file: features, word lists, a tag dictionary'],
  ];
  if (format && isProse(format)) {
    const question = 'This text has no tags. Which learner should find its own?';
    return ask<TrainingOptions | 'file' | 'encoder'>(question, [...WITHOUT_TAGS, ...more]);
  }
  const ofLines = format === 'lines';
  const onEncoder: Choice<'encoder'> = [
    'encoder',
    'Choose an Encoder…',
    'A CRF with one for your language, or with none',
  ];
  return ask<TrainingOptions | 'file' | 'encoder'>(
    `Which kind of model${ofLines ? ' for these lines' : ''}?`,
    [
      ...WITH_TAGS,
      ...(ofLines ? OF_LINES : [PLAIN_HMM, ...WITHOUT_TAGS]),
      ...(ofLines ? more : more.toSpliced(1, 0, onEncoder)),
    ],
  );
}

/** The first of NAME, NAME-2, NAME-3… that would replace no file. */
export async function freeName(
  folder: vscode.Uri,
  stem: string,
  extension: string,
): Promise<string> {
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? `-${count}` : ''}${extension}`;
    if (!(await exists(vscode.Uri.joinPath(folder, name)))) return name;
  }
}

export async function confirmReplace(uri: vscode.Uri): Promise<boolean> {
  if (!(await exists(uri))) return true;
  const answer = await ask(`${vscode.workspace.asRelativePath(uri)} exists. Replace it?`, [
    [true, 'Replace', 'The old model stays until the new one is ready'],
    [false, 'Cancel', ''],
  ]);
  return answer === true;
}

export async function askModelFile(
  folder: vscode.Uri,
  stem: string,
): Promise<vscode.Uri | undefined> {
  const value = await freeName(folder, stem, MODEL_EXTENSION);
  const typed = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'Save the model as',
    value,
    valueSelection: [0, value.length - MODEL_EXTENSION.length],
    ignoreFocusOut: true,
    validateInput: (name) =>
      /^\s*(\.marginalia)?\s*$|^\s*[\\/]|[\\/]\s*$|[<>:"|?*]/.test(name)
        ? 'Type a file name, such as tagger or models/tagger.'
        : undefined,
  });
  const name = typed?.trim();
  if (!name) return undefined;
  const uri = vscode.Uri.joinPath(
    folder,
    name.endsWith(MODEL_EXTENSION) ? name : name + MODEL_EXTENSION,
  );
  return (await confirmReplace(uri)) ? uri : undefined;
}
