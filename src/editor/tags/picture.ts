import * as vscode from 'vscode';
import type { Mark } from '../../views/marks';
import type { Decorations } from './drawn';
import type { Styles } from './styles';
import { rationLabels, type Stretch } from './viewport';

export interface Label {
  text: string;
  /** Where the marked text starts, and where it ends and the label stands. */
  start: number;
  offset: number;
}

/** Marks in the form that the editor takes. */
export interface Picture {
  decorations: Decorations;
  hints: readonly Label[];
  /** Some labels did not fit among the hints, so the picture depends on just what is visible. */
  crowded: boolean;
}

/** VS Code draws no more inlay hints than this in one editor. */
const MOST_HINTS = 1500;

/**
 * Word wrap makes room for inlay hints but not for decorations, so labels are hints where they can
 * be: where hints are on and are not cut short. The manifest sees to that for prose languages.
 */
function roomForHints(document: vscode.TextDocument): number {
  const hints = vscode.workspace.getConfiguration('editor.inlayHints', document);
  const on = ['on', 'onUnlessPressed', true].includes(hints.get('enabled', 'on'));
  return on && hints.get('maximumLength') === 0 ? MOST_HINTS : 0;
}

function add(to: Decorations, type: vscode.TextEditorDecorationType, start: number, end: number) {
  const offsets = to.get(type);
  if (offsets) offsets.push(start, end);
  else to.set(type, [start, end]);
}

export function decorationsOf(marks: readonly Mark[], styles: Styles): Decorations {
  const decorations: Decorations = new Map();
  for (const mark of marks) add(decorations, styles.ofMark(mark), mark.start, mark.end);
  return decorations;
}

export function pictureOf(
  document: vscode.TextDocument,
  marks: readonly Mark[],
  { styles, visible, labelled }: { styles: Styles; visible: Stretch[]; labelled: boolean },
): Picture {
  const decorations = decorationsOf(marks, styles);
  const labels: Label[] = [];
  for (const { start, end, label } of labelled ? marks : []) {
    if (label !== undefined) labels.push({ text: label, start, offset: end });
  }
  const room = labels.length > 0 ? roomForHints(document) : 0;
  if (labels.length <= room) return { decorations, hints: labels, crowded: false };
  const placed = labels.map((label) => ({
    ...label,
    line: document.positionAt(label.offset).line,
  }));
  const [hints, rest] = rationLabels(placed, visible, room);
  for (const { text, start, offset } of rest) add(decorations, styles.ofLabel(text), start, offset);
  return { decorations, hints, crowded: room > 0 };
}
