import type * as vscode from 'vscode';
import type { SentenceSource } from '../documents/sentence-source';
import type { Feature } from '../feature';
import type { Services } from '../services';

/** A corpus file's own sentences; nothing for any other document. */
export function corpusSourceOf(document: vscode.TextDocument): SentenceSource | undefined {
  void document;
  return undefined;
}

export function startCorpusFiles(services: Services): Feature {
  void services;
  return { commands: {} };
}
