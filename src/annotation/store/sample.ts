// A large store takes seconds to read. Meanwhile some of its files stand in for it.
import { spreadOver } from '../../base/numbers';
import { parseObject } from '../../corpus/json/records';

/** A shorter store is read in a fifth of a second. */
const LARGE_STORE = 1_000_000;
/** About 200 sentences, which are enough for first suggestions. */
const SAMPLE_LENGTH = 200_000;
const FILE_LINE = '\n{"kind":"file",';

/**
 * The text of a store with only the wanted files, and with others from all over it to learn from.
 * Undefined if that would not be much shorter.
 */
export function sampleOfStore(
  text: string,
  isWanted: (path: string) => boolean,
): string | undefined {
  if (text.length < LARGE_STORE) return undefined;
  const [head = '', ...files] = text.split(FILE_LINE);
  const pathOf = (lines: string) => parseObject(FILE_LINE + lines.split('\n', 1)[0]!)?.label;
  const short = [...files.keys()].filter((at) => files[at]!.length < SAMPLE_LENGTH / 2);
  const kept = new Set(spreadOver(short, Math.ceil((files.length * SAMPLE_LENGTH) / text.length)));
  // The deletions follow the last file.
  const isKept = (lines: string, at: number) =>
    at === files.length - 1 || kept.has(at) || isWanted(String(pathOf(lines)));
  const sample = [head, ...files.filter(isKept)].join(FILE_LINE);
  return sample.length < text.length / 3 ? sample : undefined;
}
