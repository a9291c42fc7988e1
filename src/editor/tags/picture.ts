import * as vscode from 'vscode';
import type { Mark } from '../../views/marks';
import { rangeOf } from '../documents/document-text';
import type { Styles } from './styles';
import { rationLabels, type Stretch } from './viewport';

export interface Label {
  text: string;
  offset: number;
  line: number;
  /** Of the marked text; the label stands at its end. */
  range: vscode.Range;
}

/** Marks in the form that the editor takes. */
export interface Picture {
  decorations: Map<vscode.TextEditorDecorationType, vscode.Range[]>;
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

export function pictureOf(
  document: vscode.TextDocument,
  marks: readonly Mark[],
  { styles, visible, labelled }: { styles: Styles; visible: Stretch[]; labelled: boolean },
): Picture {
  const decorations: Picture['decorations'] = new Map();
  const draw = (type: vscode.TextEditorDecorationType, range: vscode.Range) => {
    const ranges = decorations.get(type);
    if (ranges) ranges.push(range);
    else decorations.set(type, [range]);
  };
  const labels: Label[] = [];
  for (const mark of marks) {
    const range = rangeOf(document, mark.start, mark.end);
    draw(styles.ofMark(mark), range);
    if (labelled && mark.label !== undefined) {
      labels.push({ text: mark.label, offset: mark.end, line: range.end.line, range });
    }
  }
  const room = labels.length > 0 ? roomForHints(document) : 0;
  const [hints, rest] = rationLabels(labels, visible, room);
  for (const { text, range } of rest) draw(styles.ofLabel(text), range);
  return { decorations, hints, crowded: room > 0 && rest.length > 0 };
}
