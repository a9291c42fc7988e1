// Commands on a tag set as a whole.
import { declaring, mostLabels, wordLayerFor } from '../../annotation/editing/relabel';
import * as vscode from 'vscode';
import { labelProblem, nameProblem, parseLabels } from '../../annotation/editing/labels';
import { FEWEST_SENTENCES } from '../../suggest/training';
import { BUNDLED_MODELS } from '../../models/bundled';
import { UNIVERSAL_TAGS } from '../../corpus/tag-shapes';
import type { Corrector } from './corrector';
import { KEYS } from './keys';
import { tagSetLayer } from './learned-layers';
import { requireFolder } from './preconditions';
import type { AnnotationServices } from './services';

const TITLE = 'New Tag Set';

const KINDS = [
  {
    label: 'Spans',
    detail: 'Entities of one word or several, such as DRUG and DOSE. Other words get no label.',
    isSpans: true,
  },
  { label: 'Words', detail: 'A tag for every word, such as its part of speech.', isSpans: false },
];

async function askLabels(isSpans: boolean): Promise<string[] | undefined> {
  const typed = await vscode.window.showInputBox({
    title: `${TITLE} (3/3)`,
    prompt: 'The labels, parted by spaces or commas. You can add more later.',
    value: isSpans ? '' : [...UNIVERSAL_TAGS].join(' '),
    placeHolder: isSpans ? 'DRUG DOSE' : 'NOUN VERB OTHER',
    ignoreFocusOut: true,
    validateInput(value) {
      const labels = parseLabels(value, isSpans);
      if (labels.length === 0) return 'Type at least one label.';
      const most = mostLabels(isSpans);
      if (labels.length > most) return `A tag set has at most ${most} labels.`;
      return labels.map(labelProblem).find(Boolean);
    },
  });
  return typed === undefined ? undefined : parseLabels(typed, isSpans);
}

export async function newTagSet(corrector: Corrector): Promise<void> {
  const { services } = corrector;
  const { workspace, project, models, messages, documents, tagSwitch } = services;
  if (!(await requireFolder(services, vscode.window.activeTextEditor?.document))) return;
  await Promise.all([workspace.reload(), models.load()]);
  const isTaken = (name: string) => project.isTaken(name) || BUNDLED_MODELS.some((n) => n === name);
  const name = await vscode.window.showInputBox({
    title: `${TITLE} (1/3)`,
    prompt: 'A name for the tag set',
    placeHolder: 'medicines',
    ignoreFocusOut: true,
    validateInput: (value) =>
      isTaken(value.trim()) ? 'That name is taken.' : nameProblem(value.trim()),
  });
  if (!name) return;
  const options = {
    title: `${TITLE} (2/3)`,
    placeHolder: 'What gets a label?',
    ignoreFocusOut: true,
  };
  const kind = await vscode.window.showQuickPick(KINDS, options);
  const labels = kind && (await askLabels(kind.isSpans));
  if (!labels) return;

  const layer = kind.isSpans ? 'ner' : wordLayerFor(labels);
  const file = project.named(name.trim().normalize());
  file.begin({ layer });
  project.apply([{ tagSet: file, draft: { put: declaring(file.store!, labels) } }]);
  await file.sync();
  if (file.fault) return;
  // Alone, since the English models would crowd it, and may not know the language.
  await models.choose([await tagSetLayer(workspace, file.id)]);
  corrector.layerId = file.id;
  const document = vscode.window.activeTextEditor?.document;
  const isProse = !!document && !!documents.get(document);
  if (isProse) tagSwitch.turn(document, true);
  await services.learned.learner.catchUp();
  const [opaque] = services.learned.opaqueLabelsOf(file.id);
  const start = `${isProse ? 'Select' : 'Open a text, select'} words and press ${KEYS.correct} to label them.`;
  const suggestions = services.learned.outcomeOf(file.id)?.model
    ? 'The first suggestions come from the labels’ names.'
    : `Suggestions appear after ${FEWEST_SENTENCES} sentences.`;
  const run =
    (command: string, ...args: unknown[]) =>
    () =>
      vscode.commands.executeCommand(`marginalia.${command}`, ...args);
  messages.inform(
    `${start} ${suggestions}${opaque ? ` The name ${opaque} does not say what it is: describe it to have it suggested at once.` : ''}`,
    {
      ...(opaque && {
        [`Describe ${opaque}`]: run('describeLabel', {
          subject: { layerId: file.id, label: opaque },
        }),
      }),
      'Show Side Bar': run('tagSets.focus'),
    },
  );
}

/** Shows a tag set in the place of the others of its kind, or hides it. */
export async function toggleTagSet({ models }: AnnotationServices, layerId: string): Promise<void> {
  await models.load();
  const others = models.shown.filter(({ id }) => id !== layerId);
  await (others.length < models.shown.length ? models.choose(others) : models.useLayer(layerId));
}
