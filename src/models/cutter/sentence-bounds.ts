// What the CRF of sentence bounds is told of each token. Stored cutters depend on the columns' meaning.
import { classAt, LINE_END, LOWER, seek, UPPER, WORD_PART } from '../../text/characters';
import type { Segmentation } from '../../text/segmentation';
import { type Stretches, textsOf } from './atoms';
import { CERTAIN, type Question } from './bounds';
import { FACT, factOf, folded, type Lexicon, type LexiconBuilder } from './lexicon';

const LEANING = 2;

const [RULE, KIND, OPEN, SINCE, CLASS] = [1, 2, 3, 4, 5].map((n) => `column${n}`);

export const SENTENCE_TEMPLATES = [
  `${RULE}[0]+${RULE}[1]`,
  ...[-2, -1, 0, 1].map((at) => `lower[${at}]+${KIND}[${at === -1 ? 0 : -1}]`),
  `word[0]+${RULE}[0]`,
  `lower[-2]+lower[-1]+${RULE}[0]`,
  `length[-2]+${KIND}[-2]+${KIND}[-1]+${RULE}[0]`,
  `${KIND}[-1]+${KIND}[0]+${RULE}[0]`,
  `${KIND}[0]+${RULE}[0]`,
  `${KIND}[-1]+${RULE}[0]`,
  `${KIND}[0]+${CLASS}[0]`,
  `${KIND}[0]+case[-1]+case[1]`,
  `${KIND}[-1]+case[0]`,
  `${KIND}[-2]+${KIND}[-1]+${KIND}[0]`,
  `${KIND}[-1]+${KIND}[0]+${KIND}[1]`,
  `${KIND}[0]+${KIND}[1]+${KIND}[2]`,
  `${OPEN}[0]+${KIND}[-1]+${RULE}[0]`,
  `${OPEN}[0]+${KIND}[-1]+${KIND}[0]`,
  `${SINCE}[0]+${RULE}[0]+${KIND}[0]`,
  `${CLASS}[-1]+${KIND}[0]+${RULE}[0]`,
  `${CLASS}[-1]+${CLASS}[0]+case[0]`,
  `${CLASS}[0]+${CLASS}[1]+case[0]+${RULE}[0]`,
];

/** Notes how words are written inside a sentence: after another word, where no stop calls for a capital. */
export function addCases(lexicon: LexiconBuilder, source: number, sentence: string[]): void {
  sentence.forEach((word, at) => {
    const kind = classAt(word, 0);
    if (kind === LOWER) lexicon.add(factOf(FACT.small, folded(word)), source);
    if (kind === UPPER && classAt(sentence[at - 1] ?? '', 0) & WORD_PART)
      lexicon.add(factOf(FACT.capital, folded(word)), source);
  });
}

/** A capital says more on a word that is known in small letters. */
function kindOf(word: string, lower: string, lexicon: Lexicon): string {
  const kind = classAt(word, 0);
  if (kind > WORD_PART + 1) return lower.slice(0, 3);
  const stop = word.endsWith('.') ? '.' : '';
  if (kind !== UPPER) return `c${kind}${stop}`;
  const size = word.length > 1 && classAt(word, word.length - 1) === UPPER ? 'X' : 'x';
  const known = `${lexicon(factOf(FACT.small, lower))}${lexicon(factOf(FACT.capital, lower))}`;
  return `X${size}${known}${stop}`;
}

/** For each token, whether the rules start a sentence there. */
export function startsByRule({ starts }: Stretches, rules: Segmentation): boolean[] {
  const offsets = new Set(Array.from(rules.sentenceEnds, (token) => rules.starts[token]));
  return starts.map((start, at) => at === 0 || offsets.has(start));
}

export function sentenceQuestion(
  text: string,
  tokens: Stretches,
  rules: Segmentation,
  lexicon: Lexicon,
): Question {
  const { starts, ends } = tokens;
  const words = textsOf(text, tokens);
  const byRule = startsByRule(tokens, rules);
  const [kinds, opens, since, classes] = [[], [], [], []] as [
    string[],
    string[],
    string[],
    string[],
  ];
  const leanings = new Float32Array(words.length);
  let [first, brackets, isQuoted] = [0, 0, false];
  words.forEach((word, at) => {
    const [lower, start, before] = [folded(word), starts[at]!, ends[at - 1] ?? 0];
    kinds.push((start === before && at > 0 ? '-' : ' ') + kindOf(word, lower, lexicon));
    classes.push(String(lexicon(factOf(FACT.word, lower)) || kinds[at]));
    opens.push(`${brackets > 0 ? '(' : ''}${isQuoted ? '"' : ''}`);
    since.push(`${32 - Math.clz32(at - first)}${classAt(words[first]!, 0)}`);
    if (byRule[at]) [first, brackets, isQuoted] = [at, 0, false];
    if (lower === '"') isQuoted = !isQuoted;
    if ('([（'.includes(word)) brackets++;
    if (')]）'.includes(word)) brackets = Math.max(0, brackets - 1);
    // A corpus has no line ends, so where the rules go by those they are not overruled.
    const followsLineEnd = seek(text, before, LINE_END, start) < start;
    const isCertain = at === 0 || (followsLineEnd && byRule[at] && text[before - 1] !== '.');
    leanings[at] = isCertain ? CERTAIN : byRule[at] ? LEANING : -LEANING;
  });
  const flags = byRule.map((isStart) => (isStart ? 'y' : 'n'));
  return { words, columns: [flags, kinds, opens, since, classes], leanings };
}
