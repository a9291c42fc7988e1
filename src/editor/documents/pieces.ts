import type * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import { Slices } from '../../base/slices';
import { textOf } from './document-text';

const PIECE_LENGTH = 1 << 14;

export class DocumentChanged extends InputError {
  constructor() {
    super('The document was changed or closed while it was being read. Try again.');
  }
}

/** Walks through a document without blocking the host. Throws if it changes meanwhile. */
export async function* stretchesOf(
  document: vscode.TextDocument,
  { start, end } = { start: 0, end: textOf(document).length },
  length = PIECE_LENGTH,
): AsyncGenerator<{ start: number; end: number; last: boolean }> {
  const { version } = document;
  const slices = new Slices();
  for (let at = start, last = false; !last; at += length) {
    await slices.breathe();
    if (document.version !== version || document.isClosed) throw new DocumentChanged();
    last = at + length >= end;
    yield { start: at, end: Math.min(at + length, end), last };
  }
}

/** A document's stretches, each with its text. */
export async function* piecesOf(document: vscode.TextDocument) {
  const text = textOf(document);
  for await (const stretch of stretchesOf(document)) {
    yield { ...stretch, text: text.slice(stretch.start, stretch.end) };
  }
}
