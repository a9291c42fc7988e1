import * as vscode from 'vscode';
import { describeExport } from '../../../annotation/exchange/export';
import { describeImport } from '../../../annotation/exchange/import';
import { nameProblem } from '../../../annotation/editing/labels';
import { applyImport } from '../../../project/import';
import { amount } from '../../../base/amount';
import { InputError } from '../../../base/problem';
import { aboutFormat } from '../../../corpus/formats';
import { askFormat } from '../../corpus/questions';
import { runWithProgress } from '../../ui/run-with-progress';
import { isBundled, isTagSetId } from '../../layers/model-files';
import { peekAt, reportProblems } from '../../training/corpus-jobs';
import { pathsOf, pickCorpus } from '../../training/pick-corpus';
import { ask } from '../../training/questions';
import { withoutIcons } from '../../ui/plain-text';
import { baseName, exists, saveEditsUnder } from '../../ui/workspace-files';
import type { Corrector } from '../corrector';
import { tagSetLayer } from '../learned-layers';
import { pickTagSet } from '../pick-tag-set';
import { requireFolder } from '../preconditions';
import type { AnnotationServices } from '../services';
import type { TagSet } from '../../../project/tag-set';

const [IMPORT, EXPORT] = ['Import Annotations', 'Export Annotations'];
const CONLLU_LAYERS: [{ layer: string }, string, string][] = [
  [{ layer: 'upos' }, 'UPOS', 'Universal parts of speech'],
  [{ layer: 'xpos' }, 'XPOS', 'The treebank’s own tags'],
  [{ layer: 'feats' }, 'FEATS', 'Morphology: case, number, tense and so on'],
  [{ layer: 'ner' }, 'Entities', 'Spans, in the last column'],
];
const LIKELY_EXPORTS = '**/*.{jsonl,ndjson,ann,xmi,conllu,conll,iob,iob2,bio,pos,tagged,tsv}';

/** Jobs read from disk, so all that is on screen goes there first. */
export async function savedRoot(
  { workspace }: AnnotationServices,
  what: string,
  file?: TagSet,
): Promise<string> {
  const [root] = pathsOf([workspace.uriOf(file?.folder.prefix ?? '')], what) as [string];
  await saveEditsUnder([root]);
  await workspace.reload();
  return root;
}

/** Asks which tag set to import into. An existing tag set can take the corpus either way. */
async function askDestination(
  { project }: AnnotationServices,
  first: vscode.Uri,
  as: 'suggestions' | undefined,
): Promise<{ name?: string; as?: 'suggestions' } | undefined> {
  const own = project.tagSets.filter(({ id, folder }) => isTagSetId(id) && !folder.prefix);
  const description = 'as suggestions, to accept or reject';
  const items: (vscode.QuickPickItem & { name?: string; as?: 'suggestions' })[] = [
    ...own.map(({ name }) => ({ label: withoutIcons(name), name })),
    { label: 'New Tag Set…' },
    ...(as
      ? []
      : own.map(({ name }) => ({
          label: withoutIcons(name),
          description,
          name,
          as: 'suggestions' as const,
        }))),
  ];
  const options = { title: IMPORT, placeHolder: 'Into which tag set?' };
  const picked = own.length > 0 ? await vscode.window.showQuickPick(items, options) : items[0];
  if (!picked || picked.name) return picked;
  const typed = await vscode.window.showInputBox({
    title: IMPORT,
    prompt: 'A name for the new tag set',
    value: baseName(first)
      .replace(/\..*/, '')
      .replace(/[^\p{L}\p{N}_-]+/gu, '-'),
    ignoreFocusOut: true,
    validateInput: (value) =>
      project.isTaken(value.trim()) || isBundled(value.trim())
        ? 'That name is taken.'
        : nameProblem(value.trim()),
  });
  return { name: typed?.trim().normalize() };
}

async function askIfEmptyIsOpen(count: number): Promise<boolean | undefined> {
  const items = [
    {
      label: 'Finished',
      detail: 'Someone has read them, and they have no entities.',
      isOpen: false,
    },
    {
      label: 'Not annotated yet',
      detail: 'They get suggestions, and go into the review queue.',
      isOpen: true,
    },
  ];
  const options = {
    title: IMPORT,
    placeHolder: `${amount(count, 'text')} without any span: finished, or not?`,
    ignoreFocusOut: true,
  };
  return (await vscode.window.showQuickPick(items, options))?.isOpen;
}

export async function importAnnotations(
  corrector: Corrector,
  given: unknown[],
  wanted?: 'suggestions',
): Promise<void> {
  const { services } = corrector;
  const { workspace, project, jobs, messages, models, context, tagSwitch } = services;
  if (!(await requireFolder(services))) return;
  const options = {
    placeHolder: 'Which export or corpus?',
    withPlans: false,
    pattern: LIKELY_EXPORTS,
  };
  const uris = await pickCorpus(IMPORT, context.extensionUri, given, options);
  if (!uris?.[0]) return;
  const files = pathsOf(uris, IMPORT);
  const { format } = await peekAt(services, files);
  const layer =
    format === 'conllu'
      ? await ask('Which of its tags?', CONLLU_LAYERS, IMPORT)
      : { layer: undefined };
  const { name, as = wanted } = (layer && (await askDestination(services, uris[0], wanted))) ?? {};
  if (!name || !layer) return;
  const plan = {
    root: await savedRoot(services, IMPORT),
    name,
    files,
    layer: layer.layer,
    isEmptyOpen: false,
    as,
  };
  const run = () => runWithProgress(jobs, 'Importing annotations', 'planImport', plan);
  let imported = await run();
  if (imported?.added && imported.empty > 0) {
    const isOpen = await askIfEmptyIsOpen(imported.empty);
    if (isOpen === undefined) return;
    plan.isEmptyOpen = isOpen;
    if (isOpen) imported = await run();
  }
  let disputed: number | undefined;
  // Another import may take a text's name while this one is being planned.
  for (; imported; imported = await run()) {
    const planned = imported;
    disputed = await corrector.commandQueue.take(() =>
      applyImport(project, name, planned, planned.from),
    );
    if (disputed !== undefined) break;
  }
  if (!imported || disputed === undefined) return;
  const file = project.named(name);
  if (file.fault) return;
  await models.load();
  if (!models.shown.some(({ id }) => id === file.id))
    await models.choose([await tagSetLayer(workspace, file.id)]);
  corrector.layerId = file.id;
  const [first] = imported.documents;
  if (first && !first.endsWith('.ipynb'))
    tagSwitch.turn((await vscode.window.showTextDocument(workspace.uriOf(first))).document, true);
  reportProblems(messages, imported);
  const settle = {
    'Settle Them': () =>
      vscode.commands.executeCommand('marginalia.showDisagreements', { subject: file.id }),
  };
  messages.inform(
    describeImport(name, imported, disputed),
    disputed > 0
      ? settle
      : { 'Show Side Bar': () => vscode.commands.executeCommand('marginalia.tagSets.focus') },
  );
}

export async function exportAnnotations(corrector: Corrector, layerId?: string): Promise<void> {
  const { services } = corrector;
  const { workspace, project, jobs, messages } = services;
  const file = await pickTagSet(corrector, EXPORT, { layerId });
  const format = file && (await askFormat(EXPORT, ['doccano', 'spans', 'label-studio']));
  if (!format) return;
  const plan = {
    root: await savedRoot(services, EXPORT, file),
    name: file.name,
    format,
    withUnfinished: false,
  };
  const counts = await runWithProgress(jobs, 'Counting sentences', 'exportTagSet', plan);
  if (!counts) return;
  const unfinished = counts.begun + counts.unbegun;
  if (unfinished > 0) {
    const items = [
      {
        label: 'Finished sentences only',
        description: amount(counts.finished, 'sentence'),
        all: false,
      },
      {
        label: 'Unfinished ones too',
        description: `${amount(unfinished, 'sentence')} more, with the tags that are confirmed so far`,
        all: true,
      },
    ];
    const picked = await vscode.window.showQuickPick(items, {
      title: EXPORT,
      placeHolder: 'Which sentences?',
    });
    if (!picked) return;
    plan.withUnfinished = picked.all;
  }
  const { extension, title } = aboutFormat(format);
  const isFolder = !!aboutFormat(format).standoff;
  const uri = await vscode.window.showSaveDialog({
    title: `Export as ${title}`,
    saveLabel: 'Export',
    defaultUri: workspace.uriOf(`${file.name}-export${isFolder ? '' : extension}`),
  });
  if (!uri) return;
  const path = workspace.pathOf(uri);
  if (project.has(path ?? '') || project.tagSets.some((each) => each.path === path)) {
    throw new InputError(
      `${baseName(uri)} is one of the project's own files. Choose another name.`,
    );
  }
  if (isFolder && (await exists(uri)))
    throw new InputError(`${baseName(uri)} exists. ${title} needs a new folder.`);
  const [out] = pathsOf([uri], EXPORT);
  const written = await runWithProgress(jobs, 'Exporting annotations', 'exportTagSet', {
    ...plan,
    out,
  });
  if (!written) return;
  const open = () =>
    vscode.commands.executeCommand(isFolder ? 'revealInExplorer' : 'vscode.open', uri);
  messages.inform(`${baseName(uri)}: ${describeExport(written, plan)}`, {
    Open: open,
  });
}
