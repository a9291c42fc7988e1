import type { CorpusFormat } from './formats';
import type { Findings, ReaderOptions } from './reading';

export type InputFormat = CorpusFormat | 'text' | 'markdown';

export const isProse = (format: InputFormat) => format === 'text' || format === 'markdown';

/** Whatever is not given is detected. */
export interface ReadOptions extends ReaderOptions {
  format?: InputFormat;
}

/** How a file was read, whether detected or given. */
export interface Detected extends Findings {
  format: InputFormat;
}
