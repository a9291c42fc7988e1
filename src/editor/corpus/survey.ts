import * as vscode from 'vscode';
import { InputError, type Problem } from '../../base/problem';
import type { Detected } from '../../corpus/options';
import { CorpusReader } from '../../corpus/read';
import { detached } from '../../base/memo';
import { piecesOf } from '../documents/pieces';
import type { LayoutOptions } from '../../open-text/corpus/layout';

/** A reader takes a line in one go, and a longer one would be felt. */
const LONGEST_LINE = 500_000;
/** A column with more different values than this holds no tags. */
const MOST_TAGS = 5000;

/** What reading all of a file has found. */
export interface Survey {
  /** The version of the document that was read. */
  version: number;
  detected: Detected;
  problems: Problem[];
  sentences: number;
  skipped: number;
  /** How often each tag occurs, with span tags as IOB2. */
  tags: Map<string, number>;
}

/** Reads a document as the command line would, without blocking the host. */
export async function survey(
  document: vscode.TextDocument,
  options: LayoutOptions,
): Promise<Survey> {
  const reader = new CorpusReader({ ...options, lint: true, locate: true });
  const tags = new Map<string, number>();
  const found: Survey = {
    version: document.version,
    detected: reader.detected,
    problems: [],
    sentences: 0,
    skipped: 0,
    tags,
  };
  let lineLength = 0;
  try {
    for await (const { text, start, last } of piecesOf(document)) {
      lineLength = text.includes('\n') ? 0 : lineLength + text.length;
      if (lineLength > LONGEST_LINE) {
        const cause = `the editor looks for problems only up to this line, which is longer than ${LONGEST_LINE} characters`;
        const line = document.positionAt(start).line + 1;
        throw new InputError({ file: options.file, line, column: 1, cause });
      }
      const batch = reader.push(text, last);
      if (!batch) continue;
      found.problems.push(...batch.problems);
      found.sentences += batch.sentences.length;
      found.skipped += batch.skipped;
      for (const { tokens } of batch.sentences) {
        for (const { tag } of tokens) {
          const count = tag === undefined ? undefined : tags.get(tag);
          if (count) tags.set(tag!, count + 1);
          else if (tag && tags.size < MOST_TAGS) tags.set(detached(tag), 1);
        }
      }
    }
  } catch (error) {
    if (!(error instanceof InputError && error.problem)) throw error;
    found.problems.push(error.problem);
  }
  return found;
}

/** A problem's diagnostic, from its column to the end of the word or cell there. */
export function diagnosticOf(
  document: vscode.TextDocument,
  { line, column, cause, isWarning }: Problem,
): vscode.Diagnostic {
  const { text, lineNumber } = document.lineAt(Math.min(line, document.lineCount) - 1);
  const rest = text.slice(column - 1);
  const isWholeLine = column === 1 && !cause.startsWith('"');
  const length = isWholeLine ? rest.length : /^\S*/.exec(rest)![0].length;
  const range = new vscode.Range(lineNumber, column - 1, lineNumber, column - 1 + length);
  const message = cause.charAt(0).toUpperCase() + cause.slice(1);
  const severity = vscode.DiagnosticSeverity[isWarning ? 'Warning' : 'Error'];
  return Object.assign(new vscode.Diagnostic(range, message, severity), { source: 'Marginalia' });
}
