import { looksLikeColumns } from './formats/conll';
import { looksLikeConllu } from './formats/conllu';
import { looksSlashed } from './formats/slash';
import type { InputFormat, ReadOptions } from './options';

export function detectFormat(
  sample: readonly string[],
  { file, separator }: ReadOptions,
): InputFormat {
  if (looksLikeConllu(sample) || /\.conllu$/i.test(file)) return 'conllu';
  if (looksSlashed(sample, '/')) return 'slash';
  if (looksSlashed(sample, '_')) return 'underscore';
  return looksLikeColumns(sample, separator) ? 'conll' : 'text';
}
