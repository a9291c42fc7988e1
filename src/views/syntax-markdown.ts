import type { Range } from '../base/range';
import { shortened } from '../base/shortened';
import { PREDICATE_ROLE } from '../corpus/sentence';
import type { PlacedSentence } from '../document/sentence';
import type { Tree, TreeWord } from '../suggest/trees';
import { escapeMarkdown, muted } from './hover-markdown';
import { formatPercent } from './percent';
import { relationName, roleName } from './syntax-names';

const LONGEST_QUOTE = 50;
/** A less probable rival of an arc is not shown. */
export const LEAST_RIVAL = 0.1;

export function quoteWords({ tokens }: PlacedSentence, { start, end }: Range): string {
  const words = tokens.slice(start, end).map((token, at, own) => {
    const isJoined = at === 0 || own[at - 1]!.end === token.start;
    return (isJoined ? '' : ' ') + (token.hidden ? '…' : token.text);
  });
  return `“${shortened(words.join(''), LONGEST_QUOTE)}”`;
}

export const quoteWord = (sentence: PlacedSentence, word: number): string =>
  quoteWords(sentence, { start: word, end: word + 1 });

/** Describes an arc, as in: subject of “barks”. */
export const describeArc = (
  sentence: PlacedSentence,
  word: number,
  { head, deprel = 'dep' }: Pick<TreeWord, 'head' | 'deprel'>,
): string =>
  head === word
    ? 'root of the sentence'
    : `${relationName(deprel)} of ${quoteWord(sentence, head!)}`;

/** The hover's paragraphs on a word's lemma and head, and on a predicate's arguments. */
export function syntaxMarkdown(
  sentence: PlacedSentence,
  { words, frames }: Tree,
  word: number,
): string[] {
  const aside = (name = '', p?: number) =>
    muted(escapeMarkdown(p === undefined ? name : `${name} ${formatPercent(p)}`));
  const { lemma, rivals, ...own } = words[word]!;
  const arcs = own.head === undefined ? [] : [own, ...rivals.filter(({ p }) => p >= LEAST_RIVAL)];
  const frame = frames?.find(({ predicate }) => predicate === word);
  const ofLemma = `Lemma: ${escapeMarkdown(lemma ?? '_')}`;
  const lines = [
    ...(lemma === undefined || frame ? [] : [ofLemma]),
    ...arcs.map(
      (arc, at) =>
        `${at > 0 ? 'Or' : 'Head'}: ${escapeMarkdown(describeArc(sentence, word, arc))} ${aside(arc.deprel, arc.p)}`,
    ),
  ];
  const roles = frame && [
    `${ofLemma} ${aside(frame.roleset, frame.p)}`,
    ...frame.arguments
      .filter(({ type }) => type !== PREDICATE_ROLE)
      .map(
        (each) =>
          `${escapeMarkdown(`${roleName(each.type)}: ${quoteWords(sentence, each)}`)} ${aside(each.type, each.p)}`,
      ),
  ];
  const all = [...lines, ...(roles ?? [])];
  return all.length > 0 ? [all.join('<br>')] : [];
}
