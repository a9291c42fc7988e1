// What is left of a misread file can still be learned, and scores well on itself.
import { amount, grouped } from '../base/amount';
import { formatProblem, InputError } from '../base/problem';
import { type Batch, quote } from '../corpus/collector';
import { tagsOf } from '../corpus/format';
import type { Sentence } from '../corpus/sentence';

export function checkLosses({ sentences, skipped, problems: [first] }: Batch): void {
  if (!first || sentences.length === 0 || skipped <= sentences.length) return;
  throw new InputError(
    `Most of the corpus could not be read: ${amount(skipped, 'sentence')} left out, ${grouped(sentences.length)} read. ` +
      `Fix it, or name its format with --from. The first problem is ${formatProblem(first)}`,
  );
}

export function checkTags(sentences: readonly Sentence[]): void {
  const [only, another] = tagsOf(sentences);
  if (only === undefined || another !== undefined) return;
  throw new InputError(
    `Every token has the tag ${quote(only)}, so there is nothing to learn. If the file has other tags, name their column or field with --layer.`,
  );
}
