import type { Range } from '../base/range';
import type { PlacedSentence } from '../document/sentence';
import { shortened } from '../base/shortened';

/** The words of a run of tokens. */
export const spelled = (
  { sentence }: { sentence: PlacedSentence },
  { start, end }: Range,
): string =>
  sentence.tokens
    .slice(start, end)
    .map((token, i, all) => (i > 0 && all[i - 1]!.end < token.start ? ' ' : '') + token.text)
    .join('');

/** The words of a run of tokens in quotes, shortened for a title. */
export const quoted = (target: { sentence: PlacedSentence }, range: Range): string =>
  `“${shortened(spelled(target, range), 40)}”`;
