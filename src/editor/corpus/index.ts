import * as vscode from 'vscode';
import type { SentenceSource } from '../../open-text/sentence-source';
import type { Feature } from '../feature';
import type { Services } from '../services';
import { checkCorpus } from './check-corpus';
import { tagCompletion, TRIGGERS } from './completion';
import { CorpusFiles } from './corpus-files';
import { exportTags } from './export-tags';
import { Findings } from './findings';
import { corpusHover } from './hover';
import { LANGUAGES } from '../../open-text/corpus/language';
import { fixCorpus, quickFixes } from './quick-fixes';
import { ReadingStatus } from './reading';
import { tagFolder } from './tag-folder';

let files: CorpusFiles | undefined;

/** A corpus file's own sentences; nothing for any other document. */
export function corpusSourceOf(document: vscode.TextDocument): SentenceSource | undefined {
  return files?.get(document)?.source;
}

/**
 * Writes tags into a corpus file, in its own format and span scheme, as one step of undo. Span tags
 * are given as IOB2. False if the document is no corpus, or has no place for the layer's tags.
 */
export async function setCorpusTags(
  document: vscode.TextDocument,
  layerId: string,
  changes: readonly { offset: number; tag: string | undefined }[],
): Promise<boolean> {
  const layer = files?.services.layers.layers.find(({ id }) => id === layerId);
  const edits = layer && files?.get(document)?.source.editsFor(layer.tagSet, changes);
  if (!edits) return false;
  const edit = new vscode.WorkspaceEdit();
  for (const { line, column, length, text } of edits) {
    const start = new vscode.Position(line - 1, column - 1);
    edit.replace(document.uri, new vscode.Range(start, start.translate(0, length)), text);
  }
  return edits.length === 0 || vscode.workspace.applyEdit(edit);
}

export function startCorpusFiles(services: Services): Feature {
  const corpora = (files = new CorpusFiles(services));
  const findings = new Findings();
  const languages = [...new Set(Object.values(LANGUAGES))];
  services.context.subscriptions.push(
    corpora,
    findings,
    new ReadingStatus(corpora),
    vscode.languages.registerCodeActionsProvider(languages, quickFixes(corpora), {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
    vscode.languages.registerHoverProvider(languages, corpusHover(corpora)),
    vscode.languages.registerCompletionItemProvider(languages, tagCompletion(corpora), ...TRIGGERS),
  );
  return {
    commands: {
      'marginalia.exportTags': () => exportTags(corpora),
      'marginalia.fixCorpus': (uri, guesses) => fixCorpus(corpora, uri, guesses),
      'marginalia.tagFolder': (folder) => tagFolder(services, folder),
      'marginalia.checkCorpus': (...uris) => checkCorpus(corpora, findings, uris),
    },
  };
}
