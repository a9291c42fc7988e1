// Raw text to words and sentences: atoms are joined into tokens, and those are split into words.
import { classAt, UPPER } from '../../text/characters';
import { MAX_BLOCK_LENGTH, MAX_SENTENCE_TOKENS } from '../../text/limits';
import { basicSegment } from '../../text/segment';
import type { Segmentation, WordForm } from '../../text/segmentation';
import { atomsOf, type Stretches, textsOf } from './atoms';
import type { FindStarts } from './bounds';
import { folded, type Lexicon } from './lexicon';
import type { Reading } from './readings';
import { sentenceQuestion, startsByRule } from './sentence-bounds';
import { chooseReading, type SplitWeights } from './splitter';
import { type TokenConventions, joinAtoms, tokenQuestion } from './token-bounds';

/** The rules stand in for a part that is missing. */
export interface CutterParts {
  lexicon: Lexicon;
  tokens?: { habits: TokenConventions; findStarts: FindStarts };
  words?: SplitWeights & {
    readingsOf: (token: string) => Reading[];
    /** Whether the corpus calls it a multiword token when the words simply spell it. */
    marksAll: boolean;
  };
  sentences?: FindStarts;
}

const PARAGRAPH_END = /[\f\u2029]|(?:\r\n|\r(?!\n)|[\n\v\x85\u2028])\s*[\n\r\v\x85\u2028]/;

/** Where paragraphs end. A very long one is ended early, where the rules end a sentence. */
function paragraphEnds(text: string, { starts, ends, sentenceEnds }: Segmentation): number[] {
  const found: number[] = [];
  for (const token of sentenceEnds.subarray(0, -1)) {
    const isLong = starts[token]! - (found.at(-1) ?? 0) > MAX_BLOCK_LENGTH;
    if (isLong || PARAGRAPH_END.test(text.slice(ends[token - 1], starts[token])))
      found.push(starts[token]!);
  }
  return [...found, text.length];
}

function findTokens(text: string, rules: Segmentation, parts: CutterParts): Stretches {
  if (!parts.tokens) return { starts: [...rules.starts], ends: [...rules.ends] };
  const { habits, findStarts } = parts.tokens;
  const atoms = atomsOf(text, rules, habits.byCharacter);
  return joinAtoms(atoms, findStarts(tokenQuestion(text, atoms, habits, parts.lexicon)));
}

/** Spells folded words as the token does: by its own letters if they are those, or else in its case. */
function spelledAs(token: string, words: readonly string[]): string[] {
  let end = 0;
  const slices = words.map(({ length }) => token.slice(end, (end += length)));
  if (end === token.length && slices.every((slice, at) => folded(slice) === words[at]))
    return slices;
  const [first = '', ...rest] = words;
  if (classAt(token, 0) !== UPPER) return [...words];
  const isShouted = token.length > 1 && token === token.toUpperCase();
  return [first.replace(isShouted ? /.+/u : /./u, (start) => start.toUpperCase()), ...rest];
}

/** For each token, its words if it has several. */
function findWords(texts: readonly string[], { words, lexicon }: CutterParts) {
  if (!words) return [];
  const tokens = texts.map(folded);
  return tokens.map((token, at) => {
    const readings = words.readingsOf(token);
    const best = readings.length > 1 && chooseReading({ tokens, at, readings, lexicon }, words);
    return best && best.words.length > 1 ? spelledAs(texts[at]!, best.words) : undefined;
  });
}

/** The rules took the period of a token such as "z.B." for a token, and so for a stop. */
function withoutFalseStops(text: string, tokens: Stretches, rules: Segmentation): boolean[] {
  const ruleStarts = new Set(rules.starts);
  return startsByRule(tokens, rules).map((isStart, at) => {
    const last = tokens.ends[at - 1]! - 1;
    const isOwned = text[last] === '.' && last > tokens.starts[at - 1]! && ruleStarts.has(last);
    return isStart && !(isOwned && /\p{L}/u.test(text[last - 1]!));
  });
}

class Cuts {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly sentenceEnds: number[] = [];
  readonly forms = new Map<number, WordForm>();
  /** The word after the latest punctuation, where a sentence that is too long is ended. */
  private pause = 0;

  constructor(private readonly marksAll: boolean) {}

  endSentence(end = this.starts.length): void {
    if (end > (this.sentenceEnds.at(-1) ?? 0)) this.sentenceEnds.push(end);
  }

  add(text: string, start: number, words: readonly string[] | undefined): void {
    const [first, count] = [this.sentenceEnds.at(-1) ?? 0, words?.length ?? 1];
    if (this.starts.length + count - first > MAX_SENTENCE_TOKENS)
      this.endSentence(this.pause - first > MAX_SENTENCE_TOKENS / 2 ? this.pause : undefined);
    const isSpelled = !words || words.join('') === text;
    let at = start;
    (words ?? [text]).forEach((word, index) => {
      if (words && index === 0 && (this.marksAll || !isSpelled))
        this.forms.set(this.starts.length, { text: word, multiword: { text, count } });
      else if (!isSpelled) this.forms.set(this.starts.length, { text: word });
      this.starts.push(isSpelled ? at : start);
      this.ends.push(isSpelled ? (at += word.length) : start + text.length);
    });
    if (text.length === 1 && '.!?;:,。；，、'.includes(text)) this.pause = this.starts.length;
  }
}

export function cutText(whole: string, parts: CutterParts): Segmentation {
  const cuts = new Cuts(parts.words?.marksAll ?? false);
  const wholeRules = basicSegment(whole);
  let origin = 0;
  for (const end of wholeRules.starts.length > 0 ? paragraphEnds(whole, wholeRules) : []) {
    const text = whole.slice(origin, end);
    const rules = text.length === whole.length ? wholeRules : basicSegment(text);
    const tokens = findTokens(text, rules, parts);
    const isStart =
      parts.sentences?.(sentenceQuestion(text, tokens, rules, parts.lexicon)) ??
      withoutFalseStops(text, tokens, rules);
    const texts = textsOf(text, tokens);
    const words = findWords(texts, parts);
    texts.forEach((token, at) => {
      if (isStart[at]) cuts.endSentence();
      cuts.add(token, origin + tokens.starts[at]!, words[at]);
    });
    cuts.endSentence();
    origin = end;
  }
  return {
    starts: Int32Array.from(cuts.starts),
    ends: Int32Array.from(cuts.ends),
    sentenceEnds: Int32Array.from(cuts.sentenceEnds),
    forms: cuts.forms,
  };
}
