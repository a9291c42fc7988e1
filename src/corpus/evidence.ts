import { InputError } from '../base/problem';
import { share } from './format';
import type { ReadOptions } from './options';
import { parseCorpus, sampleOf } from './read';
import { isStop } from './stops';
import { familiarShare, looksTagged } from './tag-shapes';

/** With unfamiliar tags, a shorter text is not taken for a corpus. */
const [FEWEST_TOKENS, FEWEST_SENTENCES] = [20, 3];

/**
 * Whether a file that was detected as a corpus is one beyond doubt, for a host that looks at files
 * unasked. Lists of packages, hosts or settings have words and short values too, but no sentences.
 */
export function isSurelyCorpus(start: string, options: ReadOptions): boolean {
  let corpus;
  try {
    corpus = parseCorpus(sampleOf(start).join('\n'), options);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  const { sentences, skipped, detected } = corpus;
  if (detected.format === 'conllu') return true;
  const pairs = sentences.flatMap(({ tokens }) =>
    tokens.map(({ text, tag = '' }) => [text, tag] as const),
  );
  if (skipped > sentences.length || pairs.length < 2) return false;
  if (familiarShare(pairs) >= 0.4 && new Set(pairs.map(([, tag]) => tag)).size > 1) return true;
  const endInStops = share(
    sentences,
    ({ tokens }) => tokens.length > 2 && tokens.slice(-2).some(({ text }) => isStop(text)),
  );
  const isEnough = pairs.length >= FEWEST_TOKENS && sentences.length >= FEWEST_SENTENCES;
  // Queries have no stops, but their words recur, as those of a list do not.
  const areQueries =
    isEnough &&
    !detected.isUnparted &&
    new Set(pairs.map(([word]) => word)).size < pairs.length * 0.6 &&
    share(pairs, ([word]) => /^\p{L}+$/u.test(word)) >= 0.8;
  return (areQueries || endInStops >= (isEnough ? 0.3 : 0.5)) && looksTagged(pairs);
}
