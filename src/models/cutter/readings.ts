// The ways in which a token may be split into words: by a table, or by rules for its two ends.
import * as v from 'valibot';
import { groupedBy } from '../../base/grouped-by';
import { splitSentences } from '../../text/tokens';
import { folded } from './lexicon';

/**
 * What an end of a token is spelled like, and the words that it gives. The word that is nearest to
 * the stem is joined to it, and is mostly empty. Spanish "ándolo" gives "ando" and "lo".
 */
const RuleSchema = v.tuple([v.string(), v.pipe(v.array(v.string()), v.minLength(1))]);
type Rule = v.InferOutput<typeof RuleSchema>;

export const SplitsSchema = v.object({
  prefixes: v.array(RuleSchema),
  suffixes: v.array(RuleSchema),
  /** Tokens that those do not explain, with all their words. */
  wholes: v.array(RuleSchema),
});
export type Splits = v.InferOutput<typeof SplitsSchema>;

/** One way to split a token into words, in lower case. A token of the table has neither rule. */
export interface Reading {
  words: string[];
  prefix?: Rule;
  suffix?: Rule;
}

const NO_RULE: Rule = ['', ['']];
const SHORTEST_STEM = 2;
/** A rule is believed once it has been seen with so many stems, or if the rules for English agree. */
const FEWEST_STEMS = 2;
const LONGEST_AFFIX = 12;

/** The longest stretch of the token that is in one of its words. */
function stemOf(token: string, words: readonly string[]) {
  for (let length = token.length; length >= SHORTEST_STEM; length--) {
    for (let start = 0; start + length <= token.length; start++) {
      const stem = token.slice(start, start + length);
      const word = words.findIndex((each) => each.includes(stem));
      if (word >= 0) return { stem, start, word };
    }
  }
  return undefined;
}

function rulesOf(token: string, words: readonly string[]) {
  const found = stemOf(token, words);
  if (!found) return undefined;
  const { stem, start, word } = found;
  const at = words[word]!.indexOf(stem);
  const prefix: Rule = [
    token.slice(0, start),
    [...words.slice(0, word), words[word]!.slice(0, at)],
  ];
  const tail = words[word]!.slice(at + stem.length);
  const suffix: Rule = [token.slice(start + stem.length), [tail, ...words.slice(word + 1)]];
  return { stem, prefix, suffix };
}

export const keyOf = (words: readonly string[]): string => words.join('\t');

/** Learns rules of splitting from a corpus's tokens that have several words. */
export function learnSplits(split: readonly { text: string; words: readonly string[] }[]): Splits {
  const all = split.map(({ text, words }): Rule => [folded(text), words.map(folded)]);
  const distinct = [...new Map(all.map((each) => [keyOf(each.flat()), each])).values()];
  const explained = distinct.flatMap(([token, words]) => {
    const rules = rulesOf(token, words);
    const byRule = splitSentences(token).flatMap((tokens) => tokens.map(({ text }) => text));
    return rules ? { ...rules, isUsual: keyOf(byRule) === keyOf(words) } : [];
  });
  const believed = (end: 'prefix' | 'suffix'): Rule[] =>
    [...groupedBy(explained, (each) => keyOf(each[end].flat())).values()]
      .filter(
        (uses) => uses[0]!.isUsual || new Set(uses.map(({ stem }) => stem)).size >= FEWEST_STEMS,
      )
      .map((uses) => uses[0]![end])
      .filter(([spelling]) => spelling !== '' && spelling.length <= LONGEST_AFFIX);
  const rules = { prefixes: believed('prefix'), suffixes: believed('suffix'), wholes: [] };
  const readingsOf = readerOf(rules);
  const isExplained = ([token, words]: Rule) =>
    readingsOf(token).some((reading) => keyOf(reading.words) === keyOf(words));
  return { ...rules, wholes: distinct.filter((each) => !isExplained(each)) };
}

/** Gives the readings of a folded token. The first leaves it whole. */
export function readerOf(splits: Splits): (token: string) => Reading[] {
  const bySpelling = (rules: readonly Rule[]) => groupedBy(rules, ([spelling]) => spelling);
  const [prefixes, suffixes] = [bySpelling(splits.prefixes), bySpelling(splits.suffixes)];
  const wholes = bySpelling(splits.wholes);
  const longest = Math.max(0, ...[...prefixes.keys(), ...suffixes.keys()].map((s) => s.length));
  return (token) => {
    const [fronts, backs] = [[NO_RULE], [NO_RULE]];
    for (let length = 1; length <= Math.min(longest, token.length - SHORTEST_STEM); length++) {
      fronts.push(...(prefixes.get(token.slice(0, length)) ?? []));
      backs.push(...(suffixes.get(token.slice(-length)) ?? []));
    }
    const readings: Reading[] = [];
    for (const prefix of fronts) {
      for (const suffix of backs) {
        const stem = token.slice(prefix[0].length, token.length - suffix[0].length);
        const word = prefix[1].at(-1)! + stem + suffix[1][0]!;
        const words = [...prefix[1].slice(0, -1), word, ...suffix[1].slice(1)];
        const isSplit = words.length > 1 && stem.length >= SHORTEST_STEM;
        if (isSplit || readings.length === 0) readings.push({ words, prefix, suffix });
      }
    }
    for (const [, words] of wholes.get(token) ?? []) readings.push({ words });
    return readings;
  };
}
