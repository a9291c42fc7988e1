import * as v from 'valibot';

// Shares run from 0 to 1.
const share = v.number();
const count = v.number();
const scores = { precision: share, recall: share, f1: share, support: count };
const group = v.object({ tokens: count, accuracy: share });

export const SPAN_ERRORS = ['missed', 'spurious', 'wrong boundary', 'wrong type'] as const;
const QuotedSpanSchema = v.object({ text: v.string(), type: v.string() });

const ByTypeSchema = v.object({
  ...scores,
  types: v.array(v.object({ type: v.string(), ...scores })),
  /** The calibration error of the spans or relations that a model with heads has found. */
  calibrationError: v.optional(share),
});

/** Shares of the words, as the CoNLL 2018 shared task counts them: relations without their subtypes. */
const treeScores = {
  uas: v.optional(share),
  las: v.optional(share),
  lemmas: v.optional(share),
};

const EvaluationSchema = v.object({
  sentences: count,
  /** Tokens that have a gold tag. */
  tokens: count,
  accuracy: share,
  known: group,
  unseen: group,
  tags: v.array(v.object({ tag: v.string(), ...scores })),
  /** Wrong tags, the most frequent first, each with the places of a few. */
  confusions: v.array(
    v.object({
      gold: v.string(),
      predicted: v.string(),
      count,
      examples: v.array(
        v.object({
          word: v.string(),
          file: v.optional(v.string()),
          line: v.optional(count),
          column: v.optional(count),
        }),
      ),
    }),
  ),
  /** The scores of spans, where the tags are spans. */
  entities: v.optional(ByTypeSchema),
  /** Wrong spans, the commonest first. `context` is around the first of each, and is never stored. */
  spanErrors: v.optional(
    v.array(
      v.object({
        kind: v.picklist(SPAN_ERRORS),
        gold: v.optional(QuotedSpanSchema),
        predicted: v.optional(QuotedSpanSchema),
        count,
        file: v.optional(v.string()),
        line: v.optional(count),
        context: v.optional(v.string()),
      }),
    ),
  ),
  /** Among the spans that the model has found, and among the corpus's own. */
  relations: v.optional(ByTypeSchema),
  relationsOfGivenSpans: v.optional(ByTypeSchema),
  /** A parser's scores, where the corpus has trees or lemmas. The calibration is that of the heads. */
  syntax: v.optional(
    v.object({
      words: count,
      ...treeScores,
      features: v.optional(share),
      calibrationError: v.optional(share),
    }),
  ),
  /** Arguments as CoNLL-2005 counts them: of the corpus's predicates, and of those that the model has found. */
  roles: v.optional(ByTypeSchema),
  rolesOfFoundPredicates: v.optional(ByTypeSchema),
  /** The scores of predicates. A predicate is right only with its roleset. */
  predicates: v.optional(v.object(scores)),
  /** The model's `extraTypes` that the corpus does not label. Their spans counted as outside. */
  unjudgedTypes: v.optional(v.array(v.string())),
  /** The scores of runs of lines with one tag, where lines are tagged. */
  segments: v.optional(v.object(scores)),
  /** The accuracy of induced tags, each counted as the gold tag that it most often meets. */
  manyToOne: v.optional(share),
  calibration: v.object({
    error: share,
    bins: v.array(v.object({ tokens: count, confidence: share, accuracy: share })),
  }),
});
export type Evaluation = v.InferOutput<typeof EvaluationSchema>;

/** Scores from raw text, counted as in the CoNLL 2018 shared task. */
const RawScoresSchema = v.object({
  /** The stretches of text, of which a multiword token is one. */
  tokens: v.object(scores),
  words: v.object(scores),
  sentences: v.object(scores),
  /** Words that are cut and tagged right. */
  tags: v.object(scores),
  entities: v.optional(v.object(scores)),
  /** F1, as words may be cut otherwise. */
  ...treeScores,
});
export type RawScores = v.InferOutput<typeof RawScoresSchema>;

const EstimateSchema = v.object({
  /** The finished sentences. */
  sentences: count,
  /** The number of entities in those sentences, or of words if the tags mark no spans. */
  items: count,
  isOfSpans: v.boolean(),
  /** Entity F1 or accuracy. Absent where there is too little to tell. */
  score: v.optional(v.object({ likely: share, low: share, high: share })),
  /** The scores of each type of span, over all folds. */
  types: v.optional(ByTypeSchema.entries.types),
});
export type Estimate = v.InferOutput<typeof EstimateSchema>;

export const ReportSchema = v.object({
  /** Scores of the model as it was before it learned from the held-out sentences too. */
  heldOut: v.optional(EvaluationSchema),
  /** The scores on the raw text of the held-out sentences, where the corpus has it. */
  raw: v.optional(RawScoresSchema),
  /** A score by cross-validation, where too few entities were held out. */
  estimate: v.optional(EstimateSchema),
  /** Whether the temperature was fitted on held-out data. */
  calibrated: v.boolean(),
  /** `loss` is per token. */
  curve: v.array(v.object({ epoch: count, loss: v.number(), heldOutAccuracy: v.optional(share) })),
  /** The held-out score of models trained on ever more of the data. */
  learningCurve: v.optional(v.array(v.object({ sentences: count, tokens: count, score: share }))),
  /** For each tag, the features that speak for it most. */
  topFeatures: v.array(v.object({ tag: v.string(), feature: v.string(), weight: v.number() })),
});
export type Report = v.InferOutput<typeof ReportSchema>;

/** The one figure that sums an evaluation up. */
export function headlineOf({ entities, manyToOne, accuracy }: Evaluation): {
  name: string;
  score: number;
} {
  if (manyToOne !== undefined) return { name: 'many-to-one accuracy', score: manyToOne };
  return entities
    ? { name: 'entity F1', score: entities.f1 }
    : { name: 'accuracy', score: accuracy };
}

/** With fewer sentences or entities than this, no score is estimated. */
export const FEWEST = { sentences: 10, entities: 15 };
/** An F1 on fewer can be ten points off. */
export const AMPLE_ENTITIES = 100;

export const hasTooFewEntities = ({ entities }: Evaluation): boolean =>
  !!entities && entities.support < FEWEST.entities;
