import { amount, grouped } from '../../../base/amount';
import { shortened } from '../../../base/shortened';
import {
  type Evaluation,
  hasTooFewEntities,
  type RawScores,
  type Report,
} from '../../../models/report';
import { describeEstimate } from '../../../views/estimate';
import { describeSpanError, spanErrorGroups } from '../../../views/report/span-errors';
import { percent, table } from './table';

const CONFUSIONS_SHOWN = 10;

type Scores = NonNullable<Evaluation['segments']>;

/** What a model records of its own score, if anything. */
export function ownScoresOf({ estimate, heldOut, raw }: Report, unit: string): string | undefined {
  if (estimate) {
    const { summary, method } = describeEstimate(estimate);
    const rows = estimate.types?.map((row): [string, Scores] => [row.type, row]);
    return `${summary}. ${method}\n${rows ? `\n${scoreTable('Entity', rows)}` : ''}`;
  }
  if (!heldOut) return undefined;
  return hasTooFewEntities(heldOut)
    ? `Too few entities were held out for a score: ${heldOut.entities!.support}.\n`
    : `On held-out data:\n${summaryOf(heldOut, unit)}${raw ? `\n${rawSummaryOf(raw)}` : ''}`;
}

const TREE_SCORES = [
  ['las', 'LAS', 'right head and relation, without its subtype'],
  ['uas', 'UAS', 'right head'],
  ['lemmas', 'Lemmas', ''],
  ['features', 'Features', 'the universal ones'],
] as const;

const treeRows = (scores: Partial<Evaluation['syntax']> = {}): string[][] =>
  TREE_SCORES.flatMap(([key, name, detail]) =>
    scores[key] === undefined ? [] : [[name, percent(scores[key]), detail]],
  );

export function rawSummaryOf({ entities, tags, words, sentences, ...trees }: RawScores): string {
  const rows = [
    ...treeRows(trees),
    ...(entities ? [['Entity F1', percent(entities.f1), amount(entities.support, 'entity')]] : []),
    ['Tagged word F1', percent(tags.f1), 'cut and tagged right'],
    ['Word F1', percent(words.f1), amount(words.support, 'word')],
    ['Sentence F1', percent(sentences.f1), amount(sentences.support, 'sentence')],
  ];
  return `From raw text:\n${table('lrl', rows)}`;
}

/** The few figures that sum an evaluation up, the most telling first. */
export function summaryOf(evaluation: Evaluation, unit: string): string {
  const { entities, relations, segments, manyToOne, known, unseen, calibration } = evaluation;
  const all = `${amount(evaluation.tokens, unit)} in ${amount(evaluation.sentences, unit === 'line' ? 'document' : 'sentence')}`;
  // Induced tags have names of their own, so only the mapping says anything.
  if (manyToOne !== undefined)
    return table('lrl', [['Many-to-one accuracy', percent(manyToOne), all]]);

  const spans = (name: string, scores: Scores | undefined, noun: string): string[][] => {
    if (!scores) return [];
    const { f1, precision, recall, support } = scores;
    const detail = `precision ${percent(precision)}, recall ${percent(recall)}, ${amount(support, noun)}`;
    return [[name, percent(f1), detail]];
  };
  const group = (name: string, { tokens, accuracy }: Evaluation['known']): string[][] =>
    unit === 'line' ? [] : [[name, tokens > 0 ? percent(accuracy) : '-', amount(tokens, unit)]];
  const roles = [
    ...spans('Role F1', evaluation.roles, 'argument'),
    ...spans('  predicates not given', evaluation.rolesOfFoundPredicates, 'argument'),
    ...spans('Predicate and roleset F1', evaluation.predicates, 'predicate'),
  ];
  if (evaluation.roles && evaluation.tokens === 0) {
    const error = percent(evaluation.roles.calibrationError!);
    return table('lrl', [...roles, ['Calibration error', error, 'among the arguments found']]);
  }
  return table('lrl', [
    ...roles,
    ...treeRows(evaluation.syntax),
    ...spans('Entity F1', entities, 'entity'),
    ...spans('Relation F1', relations, 'relation'),
    ...spans('  spans given', evaluation.relationsOfGivenSpans, 'relation'),
    ...(evaluation.unjudgedTypes
      ? [['  not judged', '', `${evaluation.unjudgedTypes.join(', ')}: the corpus has none`]]
      : []),
    ['Accuracy', percent(evaluation.accuracy), all],
    ...group('  known words', known),
    ...group('  unseen words', unseen),
    ...spans('Segment F1', segments, 'segment'),
    ['Calibration error', percent(calibration.error), `${calibration.bins.length} bins`],
    ...Object.entries({ entities, relations, heads: evaluation.syntax }).flatMap(([name, own]) => {
      const error = own?.calibrationError;
      return error === undefined ? [] : [[`  of ${name}`, percent(error), 'among those found']];
    }),
  ]);
}

export function detailsOf(evaluation: Evaluation): string[] {
  const { entities, relations, roles, tags, confusions, manyToOne } = evaluation;
  const meetings = (titles: [string, string]): string =>
    table('llrl', [
      [...titles, 'Count', 'For example'],
      ...confusions
        .slice(0, CONFUSIONS_SHOWN)
        .map(({ gold, predicted, count, examples }) => [
          gold,
          predicted,
          grouped(count),
          [...new Set(examples.map(({ word }) => shortened(word, 24)))].slice(0, 3).join(', '),
        ]),
    ]);
  if (manyToOne !== undefined) return [meetings(['Tag', 'Induced tag'])];
  return [
    ...Object.entries({ Entity: entities, Relation: relations, Role: roles }).flatMap(
      ([title, scores]) =>
        scores
          ? scoreTable(
              title,
              scores.types.map((row) => [row.type, row]),
            )
          : [],
    ),
    ...spanErrorTables(evaluation),
    ...(tags.length > 0
      ? [
          scoreTable(
            'Tag',
            tags.map((row) => [row.tag, row]),
          ),
        ]
      : []),
    ...(confusions.length > 0 ? [meetings(['Tag', 'Mistaken for'])] : []),
  ];
}

const spanErrorTables = ({ spanErrors = [] }: Evaluation): string[] =>
  spanErrorGroups(spanErrors).map(({ title, errors }) =>
    table('lrl', [
      [title, 'Count', 'For example'],
      ...errors
        .slice(0, CONFUSIONS_SHOWN)
        .map((error) => [
          describeSpanError(error),
          grouped(error.count),
          shortened(
            [error.line && `line ${error.line}:`, error.context].filter(Boolean).join(' '),
            90,
          ),
        ]),
    ]),
  );

export function learningCurveTable(curve: NonNullable<Report['learningCurve']>): string {
  return table('rrr', [
    ['Sentences', 'Tokens', 'Held-out score'],
    ...curve.map(({ sentences, tokens, score }) => [
      grouped(sentences),
      grouped(tokens),
      percent(score),
    ]),
  ]);
}

function scoreTable(title: string, rows: readonly [string, Scores][]): string {
  return table('lrrrr', [
    [title, 'Precision', 'Recall', 'F1', 'Count'],
    ...rows.map(([name, { precision, recall, f1, support }]) => [
      name,
      ...[precision, recall, f1].map(percent),
      grouped(support),
    ]),
  ]);
}
