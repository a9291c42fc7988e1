// A sentence's tree and semantic roles as the editor shows them: the model's, under the user's pins.
import { NO_PREDICATE, pinnedFrames, pinnedWords } from '../annotation/editing/syntax';
import type { Frame, WordSyntax } from '../corpus/sentence';
import type { PlacedSentence, SyntaxPin } from '../document/sentence';
import { decode, inputOf, type Pins } from '../models/decode';
import type { Model } from '../models/model';
import { parse } from '../models/parse';
import type { Arc } from '../models/syntax/parser';
import { wordsOf } from './passages';

export interface TreeWord extends WordSyntax {
  /**
   * The probability of the word's head and relation together. Absent if the arc is confirmed, or no
   * model has seen it.
   */
  p?: number;
  /** The model's other arcs, best first. */
  rivals: Required<Pick<TreeWord, 'head' | 'deprel' | 'p'>>[];
}

export interface Tree {
  words: TreeWord[];
  /** The predicates, from a model of semantic roles. What is confirmed has no `p`. */
  frames?: Frame[];
}

export interface TreeQuestion {
  words: string[];
  pins?: Pins;
  syntaxPins?: readonly SyntaxPin[];
  /** The columns of a treebank. They guide the model through gaps; without a gap, it gives a second opinion. */
  written?: readonly WordSyntax[];
  /** Spares the time that roles take. */
  isTreeOnly?: boolean;
}

const whole = ({ head, deprel, p, deprelP }: Arc) => ({ head, deprel, p: p * deprelP });

export function treeOf(model: Model, question: TreeQuestion): Tree {
  const { words, syntaxPins = [], written, isTreeOnly } = question;
  const pins = written?.map(({ upos }) => upos) ?? question.pins;
  const untagged = { tokens: words.map((text) => ({ text })) };
  const { tags } = decode(model, inputOf(model, untagged), { pins });
  const tokens = words.map((text, at) => ({ text, tag: pins?.[at] ?? tags[at] }));
  const given = written ?? pinnedWords(syntaxPins, words.length);
  const isJudged = !!written?.every(({ head }) => head !== undefined);
  const found = parse(
    isTreeOnly ? { ...model, roleLabeller: undefined } : model,
    { tokens },
    {
      syntax: isJudged ? given.map(({ lemma, xpos, feats }) => ({ lemma, xpos, feats })) : given,
    },
  );
  const confirmed = pinnedFrames(syntaxPins);
  return {
    words: found.syntax!.map(({ rivals, deprelP, ...word }, at): TreeWord => {
      const { head = word.head, deprel = word.deprel } = given[at]!;
      const arcs = [{ ...word, deprelP }, ...rivals].map(whole);
      if (!isJudged) {
        const isConfirmed = given[at]!.head === word.head && given[at]!.deprel !== undefined;
        return { ...word, p: isConfirmed ? undefined : arcs[0]!.p, rivals: arcs.slice(1) };
      }
      const own = arcs.find((each) => each.head === head && each.deprel === deprel);
      return { ...word, head, deprel, p: own?.p ?? 0, rivals: arcs.filter((each) => each !== own) };
    }),
    frames: found.frames
      ?.filter(({ predicate }) => !confirmed.some((each) => each.predicate === predicate))
      .concat(confirmed.filter(({ roleset }) => roleset !== NO_PREDICATE))
      .sort((a, b) => a.predicate - b.predicate),
  };
}

/** Among a sentence's open arcs, but for those of punctuation, on which treebanks themselves waver. */
export function leastSureArc(model: Model, sentence: PlacedSentence, layerId: string) {
  const [pins, syntaxPins] = [sentence.pins?.get(layerId), sentence.syntaxPins?.get(layerId)];
  const { words } = treeOf(model, { words: wordsOf(sentence), pins, syntaxPins, isTreeOnly: true });
  return words
    .map(({ deprel: tag = '', p = 1 }, word) => ({ word, tag, p }))
    .filter(({ word, tag, p }) => p < 1 && tag !== 'punct' && !sentence.tokens[word]!.hidden)
    .sort((a, b) => a.p - b.p)[0];
}
