import * as vscode from 'vscode';
import { cssOf, type TagColor } from '../../views/colors';
import type { Mark, MarkStyle } from '../../views/marks';

function colored(
  property: 'color' | 'backgroundColor',
  color: TagColor = { family: 'other' },
): vscode.DecorationRenderOptions {
  if ('family' in color) return { [property]: new vscode.ThemeColor(`marginalia.${color.family}`) };
  const use = property === 'color' ? 'text' : 'tint';
  return {
    dark: { [property]: cssOf(color, 'dark', use) },
    light: { [property]: cssOf(color, 'light', use) },
  };
}

const STYLES: Record<MarkStyle, (color?: TagColor) => vscode.DecorationRenderOptions> = {
  // Letters typed at a word's end take its colour until the new tags arrive.
  words: (color) => ({
    ...colored('color', color),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedOpen,
  }),
  spans: (color) => ({
    ...colored('backgroundColor', color),
    borderRadius: '3px',
    border: '1px solid transparent',
    borderColor: new vscode.ThemeColor('marginalia.spanBorder'),
  }),
  lines: (color) => ({ ...colored('backgroundColor', color), isWholeLine: true }),
  doubt: () => ({ textDecoration: 'underline dotted 1.5px; text-underline-offset: 3px' }),
  confirmed: () => ({ fontWeight: 'bold' }),
};

/** Decoration types, each made when first needed: one per look, never one per range. */
export class Styles {
  private readonly types = new Map<string, vscode.TextEditorDecorationType>();

  ofMark({ style, color }: Mark): vscode.TextEditorDecorationType {
    const shade =
      color && ('family' in color ? color.family : `${color.hue} ${String(color.deep)}`);
    return this.type(`${style} ${shade ?? ''}`, () => STYLES[style](color));
  }

  /** A label that looks like an inlay hint. */
  ofLabel(text: string): vscode.TextEditorDecorationType {
    return this.type(`label ${text}`, () => ({
      after: {
        contentText: text,
        color: new vscode.ThemeColor('editorInlayHint.foreground'),
        margin: '0 0 0 0.2em',
        textDecoration: 'none; font-size: 0.72em',
      },
    }));
  }

  /** Also takes every decoration off the screen. The styles can be used again afterwards. */
  dispose(): void {
    for (const type of this.types.values()) type.dispose();
    this.types.clear();
  }

  private type(key: string, options: () => vscode.DecorationRenderOptions) {
    let type = this.types.get(key);
    if (!type) {
      const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
      type = vscode.window.createTextEditorDecorationType({ rangeBehavior, ...options() });
      this.types.set(key, type);
    }
    return type;
  }
}
