// Regular expressions on a sentence's words. RE2 takes linear time, so no pattern can hang tagging.
import { RE2JS } from 're2js';

export interface Pattern {
  source: string;
  ignoresCase: boolean;
  value: string;
}

export interface PhraseMatch {
  start: number;
  end: number;
  value: string;
}

/** Throws if the pattern is faulty. */
export const checkPattern = (pattern: Pattern): void => void compile(pattern);

function compile({ source, ignoresCase }: Pattern): RE2JS {
  return RE2JS.compile(source, RE2JS.LONGEST_MATCH | (ignoresCase ? RE2JS.CASE_INSENSITIVE : 0));
}

const isTight = (left: string, right: string) =>
  /^[-/([$#@]$/.test(left) || /^(?:[-/)\],.:;%]|['’]\p{L}*)$/u.test(right);

/** A model sees words and no spaces, so each likely way to space them is tried. */
const SPACINGS: ((left: string, right: string) => boolean)[] = [
  () => false,
  isTight,
  (left, right) => isTight(left, right) || /\d$/.test(left),
];

function spellingsOf(words: readonly string[]) {
  const all = SPACINGS.map((touches) => {
    const [starts, ends] = [new Map<number, number>(), new Map<number, number>()];
    let text = '';
    words.forEach((word, index) => {
      if (index > 0 && !touches(words[index - 1]!, word)) text += ' ';
      starts.set(text.length, index);
      ends.set((text += word).length, index + 1);
    });
    return { text, starts, ends };
  });
  return all.filter(({ text }, at) => text !== all[at - 1]?.text);
}

/** Gives every match that is whole words. */
export function matcherOf(patterns: readonly Pattern[]) {
  const compiled = patterns.map((pattern) => ({ regex: compile(pattern), value: pattern.value }));
  return (words: readonly string[]): PhraseMatch[] => {
    const matches: PhraseMatch[] = [];
    for (const { text, starts, ends } of spellingsOf(words)) {
      for (const { regex, value } of compiled) {
        const matcher = regex.matcher(text);
        for (let from = 0; from < text.length && matcher.find(from);) {
          const [start, end] = [starts.get(matcher.start()), ends.get(matcher.end())];
          const isWhole = start !== undefined && end !== undefined && end > start;
          if (isWhole) matches.push({ start, end, value });
          from = isWhole ? matcher.end() : matcher.start() + 1;
          while (from < text.length && !starts.has(from)) from++;
        }
      }
    }
    return matches;
  };
}
