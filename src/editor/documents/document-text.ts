import * as vscode from 'vscode';
import type { LineView } from '../../open-text/line-source';
import type { TextView } from '../../text/text-view';

export function rangeOf(document: vscode.TextDocument, start: number, end: number): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

export function textOf(document: vscode.TextDocument): TextView {
  return {
    get length() {
      return document.offsetAt(new vscode.Position(document.lineCount, 0));
    },
    slice(start, end) {
      // No position lies between the CR and LF of a line break, so take a little more and trim.
      const range = rangeOf(document, start, end + 1);
      const from = document.offsetAt(range.start);
      return document.getText(range).slice(start - from, end - from);
    },
  };
}

export function linesOf(document: vscode.TextDocument): LineView {
  return {
    get lineCount() {
      return document.lineCount;
    },
    lineOf: (offset) => document.positionAt(offset).line,
    line(index) {
      const { range, text } = document.lineAt(index);
      return { start: document.offsetAt(range.start), text };
    },
  };
}
