import type { Range } from '../../base/range';
import type { CutSentence } from '../../annotation/recut';
import { shortened } from '../../base/shortened';

/** The words of a run of tokens. */
export const spelled = ({ sentence }: { sentence: CutSentence }, { start, end }: Range): string =>
  sentence.tokens
    .slice(start, end)
    .map((token, i, all) => (i > 0 && all[i - 1]!.end < token.start ? ' ' : '') + token.text)
    .join('');

/** The same, for a title. */
export const quoted = (target: { sentence: CutSentence }, range: Range): string =>
  `“${shortened(spelled(target, range), 40)}”`;
