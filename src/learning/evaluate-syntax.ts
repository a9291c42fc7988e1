// Scores trees and lemmas as the CoNLL 2018 script does, and semantic roles as that of CoNLL-2005.
import { ratio } from '../base/numbers';
import { featuresOf } from '../corpus/feats';
import { type Frame, PREDICATE_ROLE, type Sentence, type WordSyntax } from '../corpus/sentence';
import { syntaxOf } from '../corpus/treebank';
import { parse } from '../models/parse';
import type { Model } from '../models/model';
import type { Evaluation } from '../models/report';
import { tagSentence } from '../models/tag';
import { Calibration, type Keyed, MarkTally } from './matches';

const UNIVERSAL_FEATURES =
  /^(?:PronType|NumType|Poss|Reflex|Foreign|Abbr|Gender|Animacy|Number|Case|Definite|Degree|VerbForm|Mood|Tense|Aspect|Voice|Evident|Polarity|Person|Polite)$/;

const universalIn = (feats = '') =>
  String([...featuresOf(feats)].filter(([name]) => UNIVERSAL_FEATURES.test(name)).sort());

export const haveSameRelation = (gold: WordSyntax, found: WordSyntax): boolean =>
  gold.deprel?.split(':')[0] === found.deprel?.split(':')[0];

/** Whether a lemma is right. Where the corpus has no lemma, any is right. */
export const hasRightLemma = ({ lemma }: WordSyntax, found: WordSyntax): boolean =>
  lemma === undefined || lemma === found.lemma;

export class TreeTally {
  private readonly judged = { words: 0, heads: 0, lemmas: 0, features: 0 };
  private readonly right = { uas: 0, las: 0, lemmas: 0, features: 0 };
  private readonly calibration = new Calibration();

  add(gold: readonly WordSyntax[], found: readonly WordSyntax[]): void {
    const { judged, right } = this;
    gold.forEach((wanted, word) => {
      const got = found[word]!;
      judged.words++;
      judged.lemmas += Number(wanted.lemma !== undefined && got.lemma !== undefined);
      right.lemmas += Number(hasRightLemma(wanted, got));
      judged.features += Number(universalIn(wanted.feats) !== '' && got.feats !== undefined);
      right.features += Number(universalIn(wanted.feats) === universalIn(got.feats));
      if (wanted.head === undefined) return;
      const isAttached = wanted.head === got.head;
      judged.heads++;
      right.uas += Number(isAttached);
      right.las += Number(isAttached && haveSameRelation(wanted, got));
      this.calibration.add(got.p ?? 1, isAttached);
    });
  }

  scores(): Evaluation['syntax'] {
    const { judged, right } = this;
    const { words, heads } = judged;
    if (heads + judged.lemmas + judged.features === 0) return undefined;
    return {
      words,
      ...(heads > 0 && {
        uas: ratio(right.uas, heads),
        las: ratio(right.las, heads),
        calibrationError: this.calibration.error(),
      }),
      ...(judged.lemmas > 0 && { lemmas: ratio(right.lemmas, words) }),
      ...(judged.features > 0 && { features: ratio(right.features, words) }),
    };
  }
}

/**
 * The arguments to score. An argument is right only with all its pieces: `C-ROLE` continues the
 * last `ROLE`.
 */
export function argumentsIn(frames: readonly Frame[]): Keyed[] {
  return frames.flatMap(({ predicate, arguments: spans }) => {
    const whole: Keyed[] = [];
    for (const { start, end, type, p } of spans) {
      const label = type.replace(/^C-/, '');
      const begun = label === type ? undefined : whole.findLast((each) => each.label === label);
      if (begun) begun.key += ` ${start}-${end}`;
      else whole.push({ key: `${predicate} ${label} ${start}-${end}`, label, p });
    }
    return whole.filter(({ label }) => label !== PREDICATE_ROLE);
  });
}

const predicatesIn = (frames: readonly Frame[]): Keyed[] =>
  frames.map(({ predicate, roleset }) => ({ key: `${predicate} ${roleset}`, label: '' }));

/**
 * Scores trees, lemmas and roles. The model is given only the words, and for `roles` the predicates
 * too.
 */
export function evaluateSyntax(
  model: Model,
  sentences: readonly Sentence[],
): Pick<Evaluation, 'syntax' | 'roles' | 'rolesOfFoundPredicates' | 'predicates'> {
  const trees = new TreeTally();
  const [given, found, predicates] = [new MarkTally(), new MarkTally(), new MarkTally()];
  for (const sentence of sentences) {
    const [tree, gold] = [syntaxOf(sentence), model.roleLabeller && sentence.frames];
    if (!tree && !gold) continue;
    const tagged = tagSentence(model, sentence);
    const { syntax, frames = [] } = parse(model, tagged, gold ? {} : { predicates: [] });
    if (tree) trees.add(tree, syntax!);
    if (!gold) continue;
    predicates.add(predicatesIn(gold), predicatesIn(frames));
    found.add(argumentsIn(gold), argumentsIn(frames));
    given.add(argumentsIn(gold), argumentsIn(parse(model, tagged, { predicates: gold }).frames!));
  }
  const [syntax, roles] = [trees.scores(), given.scores()];
  const { precision, recall, f1, support } = predicates.scores();
  return {
    ...(syntax && { syntax }),
    ...(roles.support > 0 && { roles, rolesOfFoundPredicates: found.scores() }),
    ...(support > 0 && { predicates: { precision, recall, f1, support } }),
  };
}
