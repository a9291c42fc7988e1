import { Collector } from './collector';
import { lineFeed } from './feeds';
import type { LineReader } from './format';
import { lineLayoutOf, PENN_RULE } from './slash-layout';
import { STRUCTURE } from './tables/conll-layout';
import { FORMATS } from './formats';
import type { Detected, ReadOptions } from './options';
import { sampleOf } from './read';
import type { Sentence } from './sentence';
import { isStop } from './stops';

/** The formats whose sentences can be found without reading all that comes before them. */
export type PartFormat = 'slash' | 'underscore' | 'conll' | 'conllu';

export const isSlashed = ({ format }: Pick<Detected, 'format'>) =>
  format === 'slash' || format === 'underscore';

/** Reads any part of a file in the layout that the file's start shows. */
export class PartReader {
  readonly detected: Detected;
  /** The sentences of the file's start. */
  readonly sample: readonly Sentence[];
  private readonly out: Collector;
  private readonly reader: LineReader;
  private readonly lines: ReturnType<typeof lineLayoutOf>;

  constructor(start: string, options: ReadOptions & { format: PartFormat }) {
    const lines = sampleOf(start);
    this.detected = { format: options.format, scheme: 'none', notes: [] };
    this.out = new Collector(
      { ...options, fields: true, locate: true, trusting: true },
      this.detected,
    );
    this.reader = FORMATS[options.format].read(this.out, lines);
    this.lines = isSlashed(options) ? lineLayoutOf(lines, this.detected.separator!) : 'tokens';
    this.sample = this.read(lines.join('\n'));
  }

  /** Whether no sentence goes on after this line. */
  endsPart(line: string): boolean {
    if (this.lines === 'penn') return PENN_RULE.test(line);
    if (this.lines === 'sentences' || line.trim() === '') return true;
    if (!this.detected.isUnparted) return line.startsWith('</s') && STRUCTURE.test(line);
    return line
      .split(isSlashed(this.detected) ? this.detected.separator! : /\s+/)
      .some((cell) => isStop(cell));
  }

  /** The sentences without problems. Lines count from the part's first. */
  read(part: string): Sentence[] {
    return lineFeed(this.out, this.reader)(part, true).sentences;
  }
}
