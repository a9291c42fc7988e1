import * as vscode from 'vscode';
import { cssOf, type TagColor } from '../../views/colors';
import type { Mark, MarkStyle } from '../../views/marks';

function colored(
  property: 'color' | 'backgroundColor' | 'borderColor',
  color: TagColor = { family: 'other' },
): vscode.DecorationRenderOptions {
  if ('family' in color) return { [property]: new vscode.ThemeColor(`marginalia.${color.family}`) };
  const use = property === 'backgroundColor' ? 'tint' : 'text';
  return {
    dark: { [property]: cssOf(color, 'dark', use) },
    light: { [property]: cssOf(color, 'light', use) },
  };
}

/** Borders and backgrounds lie behind the text, and leave its line in one piece. */
const ruled = (borderStyle: string) => (color?: TagColor) => ({
  ...colored('borderColor', color),
  borderStyle,
  borderWidth: '0 0 2px 0',
});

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
  inner: (color) => ({
    ...colored('borderColor', color),
    borderRadius: '3px',
    borderStyle: 'solid',
    borderWidth: '1px 1px 3px',
  }),
  lines: (color) => ({ ...colored('backgroundColor', color), isWholeLine: true }),
  doubt: () => ({ textDecoration: 'underline dotted 1.5px; text-underline-offset: 3px' }),
  ruled: ruled('solid'),
  ruledDoubt: ruled('dotted'),
  confirmed: () => ({ fontWeight: 'bold' }),
};

function shadeOf(color: TagColor | undefined): string {
  if (!color) return '';
  return 'family' in color ? color.family : `${color.hue} ${String(color.deep)}`;
}

type TypesByStyle = Partial<Record<MarkStyle, vscode.TextEditorDecorationType>>;

/** Decoration types, each made when first needed: one per look, never one per range. */
export class Styles {
  private readonly types = new Map<string, vscode.TextEditorDecorationType>();
  private readonly ofWords = new WeakSet<vscode.TextEditorDecorationType>();
  /** Spares making a key for each mark: a tag set has one object for each of its colours. */
  private byColor = new WeakMap<object, TypesByStyle>();

  ofMark({ style, color }: Mark): vscode.TextEditorDecorationType {
    let types = this.byColor.get(color ?? this);
    if (!types) this.byColor.set(color ?? this, (types = {}));
    return (types[style] ??= this.type(`${style} ${shadeOf(color)}`, () => STYLES[style](color)));
  }

  /** Whether a decoration type colours words. Text typed at the end of such a range joins it. */
  isOfWords(type: vscode.TextEditorDecorationType): boolean {
    return this.ofWords.has(type);
  }

  /** A label that looks like an inlay hint. */
  ofLabel({ text, isTight }: { text: string; isTight: boolean }): vscode.TextEditorDecorationType {
    return this.type(`label ${isTight} ${text}`, () => ({
      after: {
        contentText: text,
        color: new vscode.ThemeColor('editorInlayHint.foreground'),
        margin: isTight ? '0 1em 0 0' : '0 0 0 0.2em',
        textDecoration: 'none; font-size: 0.72em',
      },
    }));
  }

  /** Takes every decoration off the screen. The styles can be used again afterwards. */
  dispose(): void {
    for (const type of this.types.values()) type.dispose();
    this.types.clear();
    this.byColor = new WeakMap();
  }

  private type(key: string, options: () => vscode.DecorationRenderOptions) {
    let type = this.types.get(key);
    if (!type) {
      const { ClosedClosed, ClosedOpen } = vscode.DecorationRangeBehavior;
      const look = { rangeBehavior: ClosedClosed, ...options() };
      type = vscode.window.createTextEditorDecorationType(look);
      if (look.rangeBehavior === ClosedOpen) this.ofWords.add(type);
      this.types.set(key, type);
    }
    return type;
  }
}
