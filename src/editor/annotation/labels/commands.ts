// Commands on one label of a tag set. A row of the side bar names it; from the palette they ask.
import { describeOrphans } from '../../../views/links';
import * as vscode from 'vscode';
import {
  withDescription,
  withHeadings,
  withLabelRenamed,
} from '../../../annotation/editing/label-file';
import { labelProblem } from '../../../annotation/editing/labels';
import { otherLabelsOf, relabelling } from '../../../annotation/editing/relabel';
import { labelCountsOf, labelsOf } from '../../../annotation/store/summary';
import { amount } from '../../../base/amount';
import { withoutIcons } from '../../ui/plain-text';
import type { Corrector } from '../corrector';
import { pickTagSet } from '../pick-tag-set';
import type { TagSet } from '../../../project/tag-set';

export interface LabelSubject {
  layerId: string;
  label: string;
}

function usesOf({ store }: TagSet, label: string): string {
  const count = labelCountsOf(store!).get(label);
  return count === undefined
    ? amount(otherLabelsOf(store!).get(label) ?? 0, 'annotation')
    : amount(count, store!.isSpans ? 'span' : 'word');
}

/** A tag set's labels. With `like`, only those that can take that label's place. */
function labelsIn({ store }: TagSet, like?: string): string[] {
  const groups = [labelsOf(store!), [...otherLabelsOf(store!).keys()]];
  return groups.flatMap((own) =>
    like === undefined || own.includes(like) ? own.filter((label) => label !== like) : [],
  );
}

async function pickLabel(file: TagSet, options: vscode.QuickPickOptions, like?: string) {
  const items = labelsIn(file, like).map((name) => ({
    label: withoutIcons(name),
    description: usesOf(file, name),
    name,
  }));
  return (await vscode.window.showQuickPick(items, options))?.name;
}

async function subjectOf(corrector: Corrector, title: string, given: LabelSubject | undefined) {
  const file = await pickTagSet(corrector, title, { layerId: given?.layerId, isOwn: true });
  const label =
    file && (given?.label ?? (await pickLabel(file, { title, placeHolder: 'Which label?' })));
  return label === undefined ? undefined : { file: file!, label };
}

/** One step of undo, the label's terms included. */
function change(
  corrector: Corrector,
  file: TagSet,
  from: string,
  to: string | undefined,
  words: [title: string, done: string],
) {
  const { labelFiles, messages, project } = corrector.services;
  return corrector.enqueue(async () => {
    if (file.refusal) throw file.refusal;
    const { before, after } = await labelFiles.edit(file, (text) =>
      withLabelRenamed(text, from, to),
    );
    const alsoRevert = (direction: 'undo' | 'redo') => {
      const [was, wanted] = direction === 'undo' ? [after, before] : [before, after];
      return labelFiles.edit(file, (text) => (text === was ? wanted : text));
    };
    const orphans = project.apply([{ tagSet: file, draft: relabelling(file.store!, from, to) }], {
      title: words[0],
      alsoRevert,
    });
    messages.inform(
      [words[1], describeOrphans(orphans)].filter(Boolean).join(' '),
      corrector.undoAction(),
    );
  });
}

export async function renameLabel(corrector: Corrector, given?: LabelSubject): Promise<void> {
  const title = 'Rename Label';
  const { file, label } = (await subjectOf(corrector, title, given)) ?? {};
  if (!file || !label) return;
  const typed = await vscode.window.showInputBox({
    title,
    prompt: `A new name for ${withoutIcons(label)}, in ${usesOf(file, label)}`,
    value: label,
    validateInput(value) {
      const name = value.trim().normalize();
      if (name === label) return undefined;
      return labelsIn(file).includes(name)
        ? 'There is such a label. To make one of the two, run Merge Labels.'
        : labelProblem(name);
    },
  });
  const to = typed?.trim().normalize();
  if (!to || to === label) return;
  await change(corrector, file, label, to, [
    `renaming ${label}`,
    `${label} is now ${to}, in ${usesOf(file, label)}.`,
  ]);
}

export async function mergeLabels(corrector: Corrector, given?: LabelSubject): Promise<void> {
  const title = 'Merge Labels';
  const { file, label } = (await subjectOf(corrector, title, given)) ?? {};
  if (!file || !label) return;
  const to = await pickLabel(
    file,
    { title, placeHolder: `Which label takes the place of ${label}?` },
    label,
  );
  if (to === undefined) return;
  await change(corrector, file, label, to, [
    `merging ${label} into ${to}`,
    `Merged ${label}, with ${usesOf(file, label)}, into ${to}.`,
  ]);
}

export async function deleteLabel(corrector: Corrector, given?: LabelSubject): Promise<void> {
  const { file, label } = (await subjectOf(corrector, 'Delete Label', given)) ?? {};
  if (!file || !label) return;
  const uses = usesOf(file, label);
  if (labelCountsOf(file.store!).get(label) !== 0) {
    const question = `Delete ${label}, and take it from ${uses}?`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, 'Delete'))) return;
  }
  await change(corrector, file, label, undefined, [
    `deleting ${label}`,
    `Deleted ${label}, with ${uses}.`,
  ]);
}

export async function describeLabel(corrector: Corrector, given?: LabelSubject): Promise<void> {
  const title = 'Describe Label';
  const { file, label } = (await subjectOf(corrector, title, given)) ?? {};
  if (!file || !label) return;
  const { labelFiles } = corrector.services;
  const description = await vscode.window.showInputBox({
    title,
    prompt: `What counts as ${withoutIcons(label)}, and what does not? The picker and the hover show this.`,
    value: labelFiles.of(file.id)?.descriptions.get(label),
    ignoreFocusOut: true,
  });
  if (description !== undefined)
    await labelFiles.edit(file, (text) => withDescription(text, label, description.trim()));
}

export async function editTerms(corrector: Corrector, layerId?: string): Promise<void> {
  const file = await pickTagSet(corrector, 'Edit Terms and Descriptions', { layerId, isOwn: true });
  if (!file) return;
  const { uri } = await corrector.services.labelFiles.edit(file, (text) =>
    withHeadings(text, labelsOf(file.store!)),
  );
  await vscode.window.showTextDocument(uri, { preview: false });
}
