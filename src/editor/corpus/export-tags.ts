import * as vscode from 'vscode';
import { beyondTagsIn } from '../../annotation/store/corpus';
import { amount } from '../../base/amount';
import { concatenated } from '../../base/bytes';
import { InputError } from '../../base/problem';
import type { WriteOptions } from '../../corpus/format';
import { aboutFormat, filesFor, type OutputFormat } from '../../corpus/formats';
import { addLosses, describeBeyondTags, type Losses } from '../../corpus/losses';
import { describeLosses } from '../../corpus/write-docs';
import { chosenPartOf } from '../documents/selection';
import { withCancel } from '../ui/run-with-progress';
import type { HostLayer } from '../../open-text/host-layer';
import type { Services } from '../services';
import { withoutIcons } from '../ui/plain-text';
import { baseName, exists, folderOf, writeSafely } from '../ui/workspace-files';
import type { CorpusFiles } from './corpus-files';
import { corpusParts, type ExportPart, proseParts } from './export-parts';
import { conlluLayerOf, ExportWriter } from '../../open-text/corpus/export-writer';
import { askFormat, askTags, choiceOf, type TagChoice } from './questions';
import { withOwnEncoding } from './reopen';

interface Target {
  uri: vscode.Uri;
  format: OutputFormat;
}

interface Written {
  sentences: number;
  skipped: number;
  /** What was lost in reading a corpus as tags, and in writing the format. */
  losses: { read: Losses; written: Losses };
}

function tagChoices(
  layers: readonly HostLayer[],
  format: OutputFormat,
  isCorpus: boolean,
): TagChoice[] {
  const ofWords = layers.filter(({ tagSet }) => tagSet.kind !== 'lines');
  if (isCorpus) {
    const anew = ofWords.filter(({ model }) => model).map(choiceOf);
    return [
      { label: 'The tags in this file', layers: [] },
      ...anew.map((choice) => ({
        ...choice,
        description: `as predicted by ${choice.description!}`,
      })),
    ];
  }
  const fitTogether =
    format === 'conllu' &&
    ofWords.length > 1 &&
    new Set(ofWords.map(conlluLayerOf)).size === ofWords.length;
  const description = withoutIcons(ofWords.map(({ name }) => name).join(' + '));
  const together = { label: 'All', description, layers: ofWords };
  return [...(fitTogether ? [together] : []), ...layers.map(choiceOf)];
}

async function askTargets(document: vscode.TextDocument, format: OutputFormat): Promise<Target[]> {
  const { extension, title } = aboutFormat(format);
  const stem = baseName(document.uri).replace(/(?<=.)\.[^.]*$/, '');
  const folder = document.isUntitled
    ? vscode.workspace.workspaceFolders?.[0]?.uri
    : folderOf(document.uri);
  // The dialog itself asks before it names a file that exists.
  const uri = await vscode.window.showSaveDialog({
    title: `Export as ${title}`,
    saveLabel: 'Export',
    defaultUri: folder && vscode.Uri.joinPath(folder, `${stem}-tagged${extension}`),
  });
  if (!uri) return [];
  const targets = filesFor(uri.path, format).map(([path, own]) => ({
    uri: uri.with({ path }),
    format: own,
  }));
  for (const target of targets) {
    const name = baseName(target.uri);
    if (target.uri.toString() === document.uri.toString()) {
      throw new InputError(`${name} is the document that is being exported. Choose another name.`);
    }
    if (target.uri.path === uri.path || !(await exists(target.uri))) continue;
    const question = `${name} exists. Replace it?`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, 'Replace'))) return [];
  }
  return targets;
}

/** Writes nothing until all is tagged, so that cancelling leaves nothing behind. */
function write(
  partsOf: (signal: AbortSignal) => AsyncIterable<ExportPart>,
  targets: readonly Target[],
  layers: readonly HostLayer[],
  options: WriteOptions,
): Thenable<Written | undefined> {
  return withCancel('Exporting tags', async ({ signal, onProgress }) => {
    const count = { sentences: 0, skipped: 0 };
    const read: Losses = {};
    let writers: ExportWriter[] | undefined;
    for await (const { sentences, skipped, losses, fraction } of partsOf(signal)) {
      if (signal.aborted) return undefined;
      count.sentences += sentences.length;
      count.skipped += skipped;
      addLosses(read, losses);
      onProgress({ message: `${Math.floor(100 * fraction)}%`, fraction });
      if (sentences.length === 0) continue;
      const sample = sentences.flat();
      writers ??= targets.map(({ format }) => new ExportWriter(format, options, layers, sample));
      for (const writer of writers) writer.add(sentences);
    }
    if (!writers) throw new InputError('There are no sentences to export.');
    for (const [i, writer] of writers.entries()) {
      await writeSafely(targets[i]!.uri, concatenated(writer.finish()));
    }
    return { ...count, losses: { read, written: writers[0]!.losses } };
  });
}

/** The confirmed links and inner spans of the layers in a range of prose. */
function confirmedBeyondTags(
  { annotated }: Services,
  document: vscode.TextDocument,
  range: vscode.Range,
  layers: readonly HostLayer[],
): Losses {
  const { text, origin = 0 } = annotated.annotationsOf(document) ?? {};
  const offsetOf = (at: vscode.Position) => origin + document.offsetAt(at);
  const all = text?.anchors.over({ start: offsetOf(range.start), end: offsetOf(range.end) }) ?? [];
  const anchors = all.filter(({ layerId }) => layers.some(({ id }) => id === layerId));
  return beyondTagsIn(anchors.map(({ entry }) => entry));
}

function explainNoTags({ layers, messages }: Services, document: vscode.TextDocument): void {
  const run = (command: string) => () => vscode.commands.executeCommand(`marginalia.${command}`);
  const isForeign = layers.quietOn(document).length > 0;
  const cause = isForeign ? 'This text is not English' : 'No model is in use';
  messages.warn(`${cause}, so there are no tags to export.`, {
    'Select Model': run('selectModel'),
    ...(isForeign && { 'Tag as English': run('tagAsEnglish') }),
  });
}

/** Writes the active document's tags, or those of its selection, to a file. */
export async function exportTags(files: CorpusFiles): Promise<void> {
  const { documents, engine, layers, messages } = files.services;
  const editor = vscode.window.activeTextEditor;
  const corpus = editor && files.optionsOf(editor.document);
  const tagged = editor && documents.get(editor.document);
  if (!editor || !(corpus ?? tagged)) {
    messages.inform('Open a text or a corpus file to export its tags.');
    return;
  }
  const [{ document }, selection] = [editor, chosenPartOf(editor)];
  if (corpus) await withOwnEncoding(files.services, document);
  await layers.load();
  const shown = layers.of(document);
  if (!corpus && shown.length === 0) return explainNoTags(files.services, document);
  const title = selection ? 'Export Tags of the Selection' : 'Export Tags';
  const format = await askFormat(title);
  if (!format) return;
  const choices = tagChoices(shown, format, !!corpus);
  const chosen = (await askTags(title, choices))?.layers;
  const targets = chosen ? await askTargets(document, format) : [];
  if (!chosen || !targets[0]) return;

  const range = selection ?? new vscode.Range(0, 0, document.lineCount, 0);
  const fields =
    chosen.length > 0 ? chosen.some(({ model }) => model?.info.columns.length) : format === 'conll';
  const parts = (signal: AbortSignal) =>
    corpus
      ? corpusParts(document, range, { ...corpus, fields }, chosen, { engine, signal, format })
      : proseParts(document, range, tagged!, chosen, { engine, signal, format });
  const isOfLines = (chosen[0]?.tagSet.kind ?? corpus?.format) === 'lines';
  const options = { title: baseName(document.uri), unit: isOfLines ? 'line' : 'token' } as const;
  const count = await write(parts, targets, chosen, options);
  if (!count) return;

  const { uri } = targets[0];
  const actions = { Open: () => vscode.commands.executeCommand('vscode.open', uri) };
  const done = `Exported ${isOfLines ? 'the lines' : amount(count.sentences, 'sentence')}${selection ? ' of the selection' : ''} to ${baseName(uri)}.`;
  const beyond = describeBeyondTags(
    corpus ? count.losses.read : confirmedBeyondTags(files.services, document, range, chosen),
  );
  const leftOut = [
    count.skipped > 0 && `Left out: ${amount(count.skipped, 'sentence')} with problems.`,
    beyond,
    beyond && corpus && selection && 'That counts the whole file.',
    beyond && `${corpus ? '“marginalia convert”' : '“Export Annotations”'} can keep them.`,
    describeLosses(count.losses.written, format),
  ].filter(Boolean);
  messages[leftOut.length > 0 ? 'warn' : 'inform']([done, ...leftOut].join(' '), actions);
}
