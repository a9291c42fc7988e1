import type { Sentence, WordSyntax } from '../corpus/sentence';
import { inputOf } from './decode';
import type { Model } from './model';
import type { GivenFrame } from './roles/labeller';
import type { ParsedWord } from './syntax/parser';

export interface Given {
  /** What is known of each word's lemma, features and arc. */
  syntax?: readonly (WordSyntax | undefined)[];
  /** No other predicates are looked for. */
  predicates?: readonly GivenFrame[];
}

export type Parse = { syntax?: ParsedWord[] } & Pick<Sentence, 'frames'>;

/** The tree and the semantic roles of a tagged sentence, as far as the model finds such things. */
export function parse(model: Model, sentence: Sentence, given: Given = {}): Parse {
  if (!model.parser) return {};
  const { words } = inputOf(model, sentence);
  const tags = sentence.tokens.map(({ tag }) => tag!);
  const syntax = model.parser().parse(words, tags, given.syntax);
  const frames = model.roleLabeller?.().label(words, syntax, given.predicates);
  return frames ? { syntax, frames } : { syntax };
}
