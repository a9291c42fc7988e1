// Between the columns of CoNLL-U and what they say of each word.
import { cycleIn } from '../base/cycles';
import { range } from '../base/numbers';
import { ConlluBlock } from './conllu-block';
import { NO_FEATURES } from './feats';
import { type Frame, type Sentence, UNTAGGED, type WordSyntax } from './sentence';

/** The columns that hold plain text. */
const TEXT_COLUMNS = ['lemma', 'upos', 'xpos', 'feats', 'deprel'] as const;

/** A model's, or else that of the sentence's file. A head that is no word of the sentence is unknown. */
export function syntaxOf(sentence: Sentence): readonly WordSyntax[] | undefined {
  if (sentence.syntax || !sentence.conllu) return sentence.syntax;
  const block = ConlluBlock.of(sentence);
  return syntaxInCells(sentence.tokens.length, (word, column) => block.get(word, column));
}

/** `cellOf` gives undefined for `_`. */
export function syntaxInCells(
  length: number,
  cellOf: (word: number, column: (typeof TEXT_COLUMNS)[number] | 'head') => string | undefined,
): WordSyntax[] {
  return range(length).map((word) => {
    const own: WordSyntax = {};
    for (const column of TEXT_COLUMNS) own[column] = cellOf(word, column)?.trim();
    if (own.upos !== undefined) own.feats ??= NO_FEATURES;
    const id = Number(cellOf(word, 'head'));
    if (Number.isInteger(id) && id >= 0 && id <= length) own.head = id === 0 ? word : id - 1;
    return own;
  });
}

/** A head as CoNLL-U writes it: words count from 1, and the root's head is 0. */
export const headIdOf = (word: number, head: number): number => (head === word ? 0 : head + 1);

/** Sets the columns that `syntax` has. */
export function writeSyntax(block: ConlluBlock, syntax: readonly WordSyntax[]): void {
  syntax.forEach((own, word) => {
    for (const column of TEXT_COLUMNS)
      if (own[column] !== undefined) block.set(word, column, own[column]);
    if (own.head !== undefined) block.set(word, 'head', String(headIdOf(word, own.head)));
  });
}

export const hasTree = (sentence: Sentence): boolean =>
  !!syntaxOf(sentence)?.some(({ head }) => head !== undefined);

/** A word's syntax as JSON output and the library give it. */
export const shownSyntax = ({ lemma, xpos, feats, head, deprel, p }: WordSyntax, word: number) => ({
  lemma,
  xpos,
  feats: feats === NO_FEATURES ? undefined : feats,
  head: head === undefined ? undefined : headIdOf(word, head),
  deprel,
  headP: p,
});

/** A predicate as JSON output and the library give it. Words count from 1, as heads do. */
export const shownFrame = ({ predicate, roleset, p, arguments: spans }: Frame) => ({
  word: predicate + 1,
  roleset,
  p,
  arguments: spans.map(({ type, start, end, p }) => ({
    role: type,
    first: start + 1,
    last: end,
    p,
  })),
});

type IsGone = (word: number) => boolean;

const indexAfter = (word: number, isGone: IsGone) =>
  range(word).filter((each) => !isGone(each)).length;

/** The dependents of a word that is gone hang from its head. Of a root's, the first takes its place. */
export function treeWithout(syntax: readonly WordSyntax[], isGone: IsGone): WordSyntax[] {
  let root = syntax.findIndex(({ head }, word) => head === word && !isGone(word));
  return syntax.flatMap((own, word) => {
    let { head, deprel } = own;
    if (isGone(word) || head === undefined) return isGone(word) ? [] : own;
    while (isGone(head) && (syntax[head]!.head ?? head) !== head) head = syntax[head]!.head!;
    if (isGone(head) && root < 0) [root, deprel] = [word, syntax[head]!.deprel];
    return { ...own, deprel, head: indexAfter(isGone(head) ? root : head, isGone) };
  });
}

export const framesWithout = (frames: readonly Frame[], isGone: IsGone): Frame[] =>
  frames
    .filter(({ predicate }) => !isGone(predicate))
    .map((frame) => ({
      ...frame,
      predicate: indexAfter(frame.predicate, isGone),
      arguments: frame.arguments
        .map((span) => ({
          ...span,
          start: indexAfter(span.start, isGone),
          end: indexAfter(span.end, isGone),
        }))
        .filter(({ start, end }) => start < end),
    }));

/** What keeps HEAD cells from being one tree, each at a word. A cell may be `_`. */
export function faultsOfHeads(cells: readonly string[]): { word: number; cause: string }[] {
  const heads = syntaxInCells(cells.length, (word, column) =>
    column === 'head' ? cells[word] : undefined,
  ).map(({ head }) => head);
  const roots = range(heads.length).filter(
    (word) => heads[word] === word && Number(cells[word]) === 0,
  );
  const faults = cells.flatMap((cell, word) => {
    const cause =
      heads[word] === undefined
        ? cell !== UNTAGGED &&
          `the head must be 0 or a word of the sentence, from 1 to ${cells.length}`
        : Number(cell) === word + 1
          ? 'the word is its own head'
          : roots.includes(word, 1) && `this is a second root, beside word ${roots[0]! + 1}`;
    return cause ? { word, cause } : [];
  });
  for (let cycle; (cycle = cycleIn(heads));) {
    const cause = `the heads form a cycle: ${[...cycle, cycle[0]!].map((word) => word + 1).join(' → ')}`;
    for (const word of cycle) {
      faults.push({ word, cause });
      heads[word] = undefined;
    }
  }
  return faults;
}
