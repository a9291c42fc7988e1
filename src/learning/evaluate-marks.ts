// Scores nested spans and relations. One is right only with its label and the exact edges of its spans.
import { ratio, sum } from '../base/numbers';
import { marksOf } from '../corpus/marks';
import type { Sentence, TokenMarks } from '../corpus/sentence';
import { findMarks } from '../models/heads/mark';
import type { Model } from '../models/model';
import type { Evaluation } from '../models/report';
import { isFinished } from './estimate';
import { Matches } from './matches';

const BINS = 10;

interface Keyed {
  key: string;
  label: string;
  p?: number;
}

const spansIn = ({ spans }: TokenMarks): Keyed[] =>
  spans.map(({ start, end, type, p }) => ({ key: `${start} ${end} ${type}`, label: type, p }));

function relationsIn(marks: TokenMarks): Keyed[] {
  const spans = spansIn(marks);
  return marks.relations.map(({ from, to, label, p }) => ({
    key: JSON.stringify([spans[from]!.key, spans[to]!.key, label]),
    label,
    p,
  }));
}

class MarkTally {
  private readonly matches = new Matches();
  /** For each tenth of probability, how much more was expected to be right than was. */
  private readonly gaps = new Array<number>(BINS).fill(0);
  private found = 0;

  add(gold: readonly Keyed[], found: readonly Keyed[]): void {
    const wanted = new Map(gold.map(({ key, label }) => [key, label]));
    for (const label of wanted.values()) this.matches.of(label).gold++;
    for (const { key, label, p = 1 } of found) {
      const right = Number(wanted.delete(key));
      this.matches.of(label).predicted++;
      this.matches.of(label).right += right;
      this.gaps[Math.min(BINS - 1, Math.floor(p * BINS))]! += p - right;
      this.found++;
    }
  }

  scores(): NonNullable<Evaluation['relations']> {
    return {
      ...this.matches.overall(),
      types: this.matches.scores().map(([type, scores]) => ({ type, ...scores })),
      calibrationError: ratio(sum(this.gaps.map(Math.abs)), this.found),
    };
  }
}

/** Only finished sentences can be judged. */
export function evaluateMarks(
  model: Model,
  sentences: readonly Sentence[],
): Pick<Evaluation, 'entities' | 'relations' | 'relationsOfGivenSpans'> {
  const [spans, relations, given] = [new MarkTally(), new MarkTally(), new MarkTally()];
  for (const sentence of sentences.filter(isFinished)) {
    const [gold, found] = [marksOf(sentence), findMarks(model, sentence)];
    spans.add(spansIn(gold), spansIn(found));
    if (!model.heads?.relations || gold.areLinksOpen) continue;
    relations.add(relationsIn(gold), relationsIn(found));
    given.add(relationsIn(gold), relationsIn(findMarks(model, sentence, { spans: gold.spans })));
  }
  const isJudged = relations.scores().support > 0;
  return {
    entities: spans.scores(),
    ...(isJudged && { relations: relations.scores(), relationsOfGivenSpans: given.scores() }),
  };
}
