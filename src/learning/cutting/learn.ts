// Learns to cut raw text, and keeps of that what does better than the rules.
import { sum } from '../../base/numbers';
import { Random } from '../../base/random';
import type { Sentence } from '../../corpus/sentence';
import { openCutter, type StoredCutter, storedCutterOf } from '../../models/cutter/stored';
import { type SegmentedText, trainCutter, type Wanted } from '../../models/cutter/train';
import type { Model, ModelInfo } from '../../models/model';
import type { TrainingOptions } from '../../models/options';
import type { RawScores } from '../../models/report';
import type { Cutter } from '../../text/segmentation';
import { splitSentences } from '../../text/tokens';
import { crossValidation, type Split } from '../split';
import { scoreRaw } from './raw-scores';
import { paragraphsOf, passagesOf, type RawSentence, rawSentencesOf } from './raw-text';

/** Sentences in a passage that is learned from: the weights change once for each passage. */
const LEARNED_TOGETHER = 8;
/**
 * The most text that a cutter learns from, about 60,000 spaced words. More costs time and gains
 * little.
 */
const MOST_CHARACTERS = 300_000;
const FOLDS = 4;
/**
 * Fewer sentences are not cross-validated: they show each convention once, so a fold would lack
 * what it is judged on.
 */
const FEWEST_TO_FOLD = 12;
/** Where held-out text cannot tell, the rules stay if they cut no greater share of the words wrong. */
const FEW_MISTAKES = 0.002;
/** In a large corpus, rules with fewer mistakes for each word (an F1 above 99.2) are not raced: that would double the training time. */
const UNBEATEN = 0.016;
/** A few corrections must not replace the rules that their base model cuts by. */
const FEWEST_TO_LEAVE_BASE = 100;
const FEWEST_SENTENCE_BOUNDS = 10;
const PARTS = ['tokens', 'sentences'] as const;

export interface LearnedCutting {
  /** The cutter before it has seen the held-out sentences. */
  trial?: StoredCutter;
  final?: StoredCutter;
  /** The held-out sentences whose raw text the corpus has. */
  heldOut: RawSentence[];
}

export function cutsOf({ settings }: StoredCutter): ModelInfo['cuts'] {
  const { tokens, words, sentences } = settings;
  return [
    ...(tokens ? ['tokens' as const] : []),
    ...(words ? ['multiword tokens' as const] : []),
    ...(sentences ? ['sentences' as const] : []),
  ];
}

const lengthOf = (sentences: readonly RawSentence[]) =>
  sum(sentences.map(({ text }) => text.length));

/** Passages from all over the corpus, as many as are worth learning from. */
function sampleOf(sentences: readonly RawSentence[], seed: number) {
  const passages = new Random(seed).shuffled(passagesOf(sentences, LEARNED_TOGETHER));
  return passages.slice(0, Math.ceil((passages.length * MOST_CHARACTERS) / lengthOf(sentences)));
}

const mistakesIn = ({ precision, recall, support }: RawScores['words']) =>
  Math.round(support * (1 - recall) + (precision > 0 ? support * recall * (1 / precision - 1) : 0));

function mistakesOf(passages: readonly SegmentedText[], cutter?: Cutter) {
  const scores = scoreRaw(passages, (text) => splitSentences(text, cutter));
  const words = scores.words.support;
  return { tokens: mistakesIn(scores.words), sentences: mistakesIn(scores.sentences), words };
}

/** A corpus of single sentences, each a text of its own, would teach that sentences never end. */
function showsSentenceBounds(sentences: readonly RawSentence[]): boolean {
  const inner = sentences.filter((each) => !each.startsParagraph && !each.isGuessed).length;
  return inner >= Math.max(FEWEST_SENTENCE_BOUNDS, sentences.length / 4);
}

/** Tries the parts on one split after another, until it is plain whether each beats the rules. */
function judge(
  splits: readonly Split<RawSentence>[],
  wanted: Wanted,
  train: (sentences: readonly RawSentence[], parts: Wanted) => StoredCutter,
): Record<keyof Wanted, number> {
  const [lead, total] = [
    { tokens: 0, sentences: 0 },
    { tokens: 0, sentences: 0 },
  ];
  const open = { ...wanted };
  for (const { training, heldOut } of splits) {
    if (!open.tokens && !open.sentences) break;
    const parts = { tokens: wanted.tokens, sentences: open.sentences };
    const paragraphs = paragraphsOf(heldOut);
    const learned = mistakesOf(paragraphs, openCutter(train(training, parts)));
    const rules = mistakesOf(paragraphs);
    for (const part of PARTS.filter((each) => open[each])) {
      lead[part] += rules[part] - learned[part];
      total[part] += rules[part] + learned[part];
      // One wrong bound makes three mistakes, so this is about two standard deviations.
      open[part] = lead[part] ** 2 <= 12 * total[part];
    }
  }
  return lead;
}

function withOnly(cutter: StoredCutter, wanted: Wanted): StoredCutter {
  const isKept = ([name]: [string, unknown]) =>
    name.startsWith('sentences')
      ? wanted.sentences
      : wanted.tokens || !/^(?:tokens|words)/.test(name);
  return {
    ...cutter,
    settings: Object.fromEntries(Object.entries(cutter.settings).filter(isKept)),
    arrays: Object.fromEntries(Object.entries(cutter.arrays).filter(isKept)),
  };
}

export function inheritedCutting(base: Model | undefined): LearnedCutting {
  const cutter = base && storedCutterOf(base.parameters);
  return { trial: cutter, final: cutter, heldOut: [] };
}

interface Holding {
  /** The held-out sentences, which are among the corpus's. */
  heldOut: readonly Sentence[];
  /** Whether the final cutter learns from the held-out sentences too. */
  reuseHeldOut: boolean;
  /** Gives a sentence the tags that the model is scored by. */
  inScheme: (sentence: Sentence) => Sentence;
}

export function learnCutting(
  corpus: readonly Sentence[],
  split: Holding,
  { cutting = 'auto', seed = 1 }: TrainingOptions,
  base?: Model,
): LearnedCutting {
  const isInherited =
    cutting === 'auto' && !!base && (!!base.cutter || corpus.length < FEWEST_TO_LEAVE_BASE);
  const needed = isInherited || cutting === 'rules' ? split.heldOut : corpus;
  const [sentences, held] = [needed.map(split.inScheme), new Set(split.heldOut)];
  const raw = rawSentencesOf(sentences, new Random(seed));
  const [training, heldOut] = [false, true].map((isHeld) =>
    sentences.flatMap((each, at) => (held.has(needed[at]!) === isHeld && raw.get(each)) || []),
  ) as [RawSentence[], RawSentence[]];
  const none = { heldOut: heldOut.filter(({ isGuessed }) => !isGuessed) };
  if (isInherited) return { ...inheritedCutting(base), ...none };
  if (training.length === 0) return none;

  const all = split.reuseHeldOut ? [...raw.values()] : training;
  let trial: StoredCutter | undefined;
  const train = (sentences: readonly RawSentence[], parts: Wanted) => {
    const cutter = trainCutter(sampleOf(sentences, seed), parts, seed);
    return sentences === training ? (trial = cutter) : cutter;
  };
  const wanted = { tokens: true, sentences: showsSentenceBounds(training) };
  if (cutting === 'auto') {
    const rules = mistakesOf(sampleOf(all, seed));
    for (const part of PARTS) wanted[part] &&= rules[part] > 0;
    if (lengthOf(all) > MOST_CHARACTERS && rules.tokens < UNBEATEN * rules.words)
      wanted.tokens = false;
    // In a large corpus the held-out text is enough to judge by.
    const folds =
      all.length >= FEWEST_TO_FOLD && (heldOut.length === 0 || lengthOf(all) <= MOST_CHARACTERS)
        ? crossValidation(all, FOLDS, seed, ({ text }) => text)
        : [];
    const lead = judge(
      [...(heldOut.length > 0 ? [{ training, heldOut }] : []), ...folds],
      wanted,
      train,
    );
    wanted.tokens &&= (lead.tokens || rules.tokens - FEW_MISTAKES * rules.words) > 0;
    wanted.sentences &&= lead.sentences > 0;
  }
  if (!wanted.tokens && !wanted.sentences) return none;
  trial = withOnly(trial ?? train(training, wanted), wanted);
  const hasMore = all.length > training.length && lengthOf(training) < MOST_CHARACTERS;
  return {
    ...none,
    trial,
    final: hasMore ? trainCutter(sampleOf(all, seed), wanted, seed) : trial,
  };
}
