// A comparison of annotations, as the command line and the panel show it.
import type { Draft } from '../annotation/store/draft';
import type { Agreement, Disagreement } from '../annotation/agreement/agreement';
import type { Piece } from '../annotation/agreement/pieces';
import { type Settlement, settlementOf } from '../annotation/agreement/settle';
import { amount } from '../base/amount';
import { markedSpans } from '../corpus/standoff';

/** Words of context on each side of a disagreement. */
export const CONTEXT = 12;

/** One side's annotation of the words in question. */
export interface Reading {
  /** The annotator's name. */
  name?: string;
  /** A part without a label is in no span. */
  parts: { text: string; label?: string }[];
  summary: string;
  /** What is shown where this side has no label. */
  absence?: string;
}

export interface DisagreementView {
  file: string;
  before: string;
  words: string;
  after: string;
  text: string;
  readings: Reading[];
}

export interface Comparison {
  /** The names of the two sides, unless each reading has its own. */
  names: readonly string[];
  /** The agreement scores; absent for the disputes within one tag set. */
  scores?: Pick<Agreement, 'kappa' | 'f1' | 'labels' | 'isSpans' | 'nestedSpans' | 'relations'> & {
    coverage: string;
  };
  /** The disagreements. Each has one of `choices` for each reading. */
  items: { view: DisagreementView; choices: (Settlement | Draft)[] }[];
}

export interface AgreementView extends Omit<Comparison, 'items'> {
  title: string;
  /** The tag sets that a choice is written to. */
  targets: string[];
  total: number;
  /** `chosen` is the side that the user has settled on. */
  disagreements: (DisagreementView & { chosen?: number })[];
}

export type AgreementRequest =
  { type: 'ready' | 'more' } | { type: 'settle'; index: number; side: number };

const spelled = (pieces: readonly Piece[]) =>
  pieces.map(({ text, spaceAfter }) => (spaceAfter ? `${text} ` : text)).join('');

function readingOf(pieces: readonly Piece[], side: 0 | 1): Reading {
  const tokens = pieces.map(({ text, tags }) => ({ text, tag: tags[side] }));
  let at = 0;
  const parts: Reading['parts'] = markedSpans({ tokens }).flatMap(({ start, end, type }) => [
    { text: spelled(pieces.slice(at, start)).trim() },
    { text: spelled(pieces.slice(start, (at = end))).trim(), label: type },
  ]);
  parts.push({ text: spelled(pieces.slice(at)).trim() });
  const all = parts.filter(({ text }) => text);
  const summary = all.map(({ text, label }) => (label ? `[${label} ${text}]` : text)).join(' ');
  return { parts: all, summary };
}

export function viewOf({ sides, pieces, start, end }: Disagreement): DisagreementView {
  const own = pieces.slice(start, end);
  const [from, to] = [Math.max(0, start - CONTEXT), end + CONTEXT];
  return {
    file: sides[0].file ?? '',
    before: (from > 0 ? '… ' : '') + spelled(pieces.slice(from, start)),
    words: spelled(own).trim(),
    after: `${own.at(-1)!.spaceAfter ? ' ' : ''}${spelled(pieces.slice(end, to))}${to < pieces.length ? '…' : ''}`,
    text: spelled(pieces).trim(),
    readings: [readingOf(own, 0), readingOf(own, 1)],
  };
}

export function describeCoverage(
  { sentences, tokens, unshared, unfinished }: Agreement,
  names: readonly string[],
): string {
  const leftOut = [
    ...unshared.map(
      (count, side) => count > 0 && `${amount(count, 'sentence')} only in ${names[side]!}`,
    ),
    unfinished > 0 && `${amount(unfinished, 'sentence')} that one side has not finished`,
  ].filter(Boolean);
  const scored = `Scored on ${amount(sentences, 'sentence')}, ${amount(tokens, 'word')}.`;
  return leftOut.length > 0 ? `${scored} Left out: ${leftOut.join(', ')}.` : scored;
}

export function comparisonOf(agreement: Agreement, names: [string, string]): Comparison {
  const { kappa, f1, labels, isSpans, nestedSpans, relations, disagreements } = agreement;
  return {
    names,
    scores: {
      kappa,
      f1,
      labels,
      isSpans,
      nestedSpans,
      relations,
      coverage: describeCoverage(agreement, names),
    },
    items: disagreements.map((each) => ({
      view: viewOf(each),
      choices: [settlementOf(each, 0), settlementOf(each, 1)],
    })),
  };
}
