// What an unsmoothed HMM cannot explain.
import { Trellis } from '../../lattice/trellis';
import type { Model, SentenceInput } from '../model';
import { HMM_TABLES, UNKNOWN_WORD } from './tables';

export interface Fault {
  word: number;
  cause: string;
}

const isUnsmoothed = ({ parameters, counts }: Model) => parameters.kind === HMM_TABLES || !!counts;

/** The first word at which every path has probability 0, if there is one. */
export function impossibilityOf(model: Model, input: SentenceInput): Fault | undefined {
  if (!isUnsmoothed(model) || input.words.length === 0) return undefined;
  const [lattice, { tags }] = [model.lattice(input), model.info];
  const trellis = new Trellis(lattice);
  if (trellis.bestPath()) return undefined;
  const listed = (some: readonly string[]) => [...new Set(some)].join(' or ');
  const reached = (at: number) => listed(trellis.columns[at]!.map(({ tag }) => tags[tag]!));
  const word = trellis.columns.findIndex(({ length }) => length === 0);
  const last = input.words.length - 1;
  const said = (at: number, cause: string) => ({
    word: at,
    cause: `the HMM gives this sentence probability 0: ${cause}`,
  });
  if (word < 0)
    return said(
      last,
      `“${input.words[last]!}” can only be ${reached(last)} here, which cannot end a sentence`,
    );
  const quoted = `“${input.words[word]!}”`;
  const emitters = listed(
    tags.filter((_, tag) => lattice.emissions[word * tags.length + tag]! > -Infinity),
  );
  if (!emitters) return said(word, `no tag emits ${quoted}`);
  return said(
    word,
    `only ${emitters} emits ${quoted}, and that cannot ${word === 0 ? 'start a sentence' : `follow ${reached(word - 1)}`}`,
  );
}

/** The words that make a sentence impossible, or that a hand-written HMM does not list. */
export function faultsOf(model: Model, input: SentenceInput): Fault[] {
  if (!isUnsmoothed(model)) return [];
  const isListed = (word: string) => model.knows(word) || model.knows(word.toLowerCase());
  const hasGaps = model.parameters.kind === HMM_TABLES && !model.knows(UNKNOWN_WORD);
  const unknown = input.words.flatMap((text, word) =>
    hasGaps && !isListed(text)
      ? {
          word,
          cause: `the HMM lists neither “${text}” nor ${UNKNOWN_WORD}, so the word is left out of the product`,
        }
      : [],
  );
  return unknown.concat(impossibilityOf(model, input) ?? []);
}
