import type * as vscode from 'vscode';
import { extentOf } from '../../document/sentence';
import { hasLabel, LABEL_MODES, type LabelMode, pushesLinesOut } from '../../views/label-modes';
import type { Mark } from '../../views/marks';
import { linesOf } from '../documents/document-text';
import type { TaggedDocument } from '../../open-text/tagged-document';
import type { HostLayer } from '../../open-text/host-layer';
import { changeSetting, setting, wrapsLines } from '../settings';
import { roomForHints } from './decoration-set';
import type { Range } from '../../base/range';

export type LabelChoice = LabelMode | 'auto' | 'off';

export const labelChoice = (): LabelChoice =>
  setting('labels') ? (LABEL_MODES.find((mode) => mode === setting('labelMode')) ?? 'auto') : 'off';

/** Goes on to the mode after the one that is shown; or to `wanted`, which a link may pass. */
export async function nextLabelMode(shown: LabelMode | undefined, wanted: unknown): Promise<void> {
  if (wanted === 'auto') await changeSetting('labelMode', wanted);
  else if (setting('labels')) {
    const next = (LABEL_MODES.indexOf(shown ?? 'entities') + 1) % LABEL_MODES.length;
    await changeSetting('labelMode', LABEL_MODES[next]!);
  }
  if (!setting('labels')) await changeSetting('labels', true);
}

/** Chooses the marks of one document that have labels, under one look. */
export class Labeller {
  /**
   * The mode in effect; undefined while labels are off. `auto` is settled once, so that scrolling
   * changes nothing.
   */
  mode: LabelMode | undefined;
  private cursors: number[] = [];
  private atCursor: Range[] = [];

  constructor(
    private readonly document: vscode.TextDocument,
    private readonly tagged: TaggedDocument,
    readonly look: { labels: LabelChoice; layers: readonly HostLayer[] },
  ) {
    const { labels } = look;
    this.mode = labels === 'off' ? undefined : labels === 'auto' ? 'words' : labels;
  }

  /** Whether the last choice is still right with the cursors there. */
  holdsFor(cursors: readonly number[]): boolean {
    const isThere = (at: number) =>
      this.cursors.includes(at) || this.atCursor.some(({ start, end }) => at >= start && at < end);
    return this.mode !== 'sentence' || cursors.every(isThere);
  }

  choose(marks: readonly Mark[], cursors: number[]): (mark: Mark) => boolean {
    const { labels, layers } = this.look;
    if (labels === 'auto' && this.mode === 'words' && this.overflows(marks)) {
      const hasEntities = layers.some(({ tagSet }) => tagSet.kind === 'spans');
      this.mode = hasEntities ? 'entities' : 'sentence';
    }
    const { mode, tagged } = this;
    this.cursors = cursors;
    this.atCursor = (mode === 'sentence' ? cursors : []).flatMap((at) =>
      // Just after a full stop and a space, the cursor is still in that sentence, unless another begins.
      tagged.prepare(at)
        ? tagged
            .sentencesIn(Math.max(0, at - 1), at)
            .slice(-1)
            .map(extentOf)
        : [],
    );
    return (mark) => !!mode && hasLabel(mark, mode, this.atCursor);
  }

  private overflows(marks: readonly Mark[]): boolean {
    const { document } = this;
    if (wrapsLines(document) && roomForHints(document) > 0) return false;
    const lines = linesOf(document);
    return pushesLinesOut(marks, (offset) => {
      const { start, text } = lines.line(lines.lineOf(offset));
      return { start, end: start + text.length };
    });
  }
}
