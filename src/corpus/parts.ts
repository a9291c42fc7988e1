import { Collector } from './collector';
import { lineFeed } from './feeds';
import type { LineReader } from './formats/format';
import { isPennLayout, PENN_RULE } from './formats/slash';
import type { Detected, ReadOptions } from './options';
import { READERS, sampleOf } from './read';
import type { Sentence } from './sentence';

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
  private readonly isPenn: boolean;

  constructor(start: string, options: ReadOptions & { format: PartFormat }) {
    const lines = sampleOf(start);
    this.detected = { format: options.format, scheme: 'none', notes: [] };
    this.out = new Collector({ ...options, fields: true, locate: true }, this.detected);
    this.reader = READERS[options.format](this.out, lines);
    this.isPenn = isSlashed(options) && isPennLayout(lines);
    this.sample = this.read(lines.join('\n'));
  }

  /** Whether no sentence goes on after this line. */
  endsPart(line: string): boolean {
    if (this.isPenn) return PENN_RULE.test(line);
    return isSlashed(this.detected) || line.trim() === '';
  }

  /** The sentences without problems. Lines count from the part's first. */
  read(part: string): Sentence[] {
    return lineFeed(this.out, this.reader)(part, true).sentences;
  }
}
