import * as vscode from 'vscode';
import { range } from '../../base/numbers';
import { keepingOrder, turnedStretchOf } from '../../views/direction';
import type { Mark } from '../../views/marks';
import { linesOf, textOf } from '../documents/document-text';
import type { Decorations } from './sent-decorations';
import type { Styles } from './styles';
import { rationLabels } from '../../open-text/viewport';
import type { Range } from '../../base/range';

export interface Label {
  text: string;
  /** Where the marked text starts, and where it ends and the label stands. */
  start: number;
  offset: number;
  /** The next word follows without a space, so the label has to make one. */
  isTight: boolean;
}

/** Marks in the form that the editor takes. */
export interface DecorationSet {
  decorations: Decorations;
  hints: readonly Label[];
  /** Some labels did not fit among the hints, so the decorations depend on exactly what is visible. */
  crowded: boolean;
  /** Some words run from right to left, and so have no labels. */
  isTurned: boolean;
}

const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
/** Matches a script without spaces, at the character before a label or those after it. */
const TIGHT = new RegExp(
  String.raw`^(?:.${UNSPACED}|(?:${UNSPACED}|\p{Cs})[\p{L}\p{N}\p{Ps}\p{Pi}]|['’]\p{L})`,
  'u',
);

/** VS Code draws no more inlay hints than this in one editor. */
const MOST_HINTS = 1500;

/**
 * Word wrap makes room for inlay hints but not for decorations, so labels are hints where they can
 * be: where hints are on and are not cut short. The manifest sees to that for prose languages.
 */
export function roomForHints(document: vscode.TextDocument): number {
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

/** What runs from right to left, in the lines of the stretches. */
export function turnedIn(document: vscode.TextDocument, stretches: readonly Range[]): Range[] {
  const lines = linesOf(document);
  const numbers = stretches.flatMap(({ start, end }) => {
    const first = lines.lineOf(start);
    return range(lines.lineOf(end) - first + 1).map((index) => first + index);
  });
  return [...new Set(numbers)].flatMap((number) => {
    const { text, start } = lines.line(number);
    return turnedStretchOf(text, start) ?? [];
  });
}

interface Framing {
  styles: Styles;
  visible: Range[];
  /** The stretches of text that the marks cover. */
  stretches: Range[];
  isLabelled: (mark: Mark) => boolean;
}

export function pictureOf(
  document: vscode.TextDocument,
  given: readonly Mark[],
  { styles, visible, stretches, isLabelled }: Framing,
): DecorationSet {
  const turned = given.length > 0 ? turnedIn(document, stretches) : [];
  const [marks, isTurned] = [keepingOrder(given, turned), turned.length > 0];
  const decorations = decorationsOf(marks, styles);
  const labels: Label[] = [];
  const text = textOf(document);
  const isTight = (offset: number) => TIGHT.test(text.slice(Math.max(0, offset - 1), offset + 2));
  for (const { start, end, label } of marks.filter(isLabelled)) {
    if (label !== undefined)
      labels.push({ text: label, start, offset: end, isTight: isTight(end) });
  }
  const room = labels.length > 0 ? roomForHints(document) : 0;
  if (labels.length <= room) return { decorations, hints: labels, crowded: false, isTurned };
  const placed = labels.map((label) => ({
    ...label,
    line: document.positionAt(label.offset).line,
  }));
  const [hints, rest] = rationLabels(placed, visible, room);
  for (const label of rest) add(decorations, styles.ofLabel(label), label.start, label.offset);
  return { decorations, hints, crowded: room > 0, isTurned };
}
