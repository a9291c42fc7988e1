// Scores nested spans and relations. One is right only with its label and the exact edges of its spans.
import { marksOf } from '../corpus/marks';
import type { Sentence, TokenMarks } from '../corpus/sentence';
import { findMarks } from '../models/heads/mark';
import type { Model } from '../models/model';
import type { Evaluation } from '../models/report';
import { isFinished } from './estimate';
import { type Keyed, MarkTally } from './matches';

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

/** Scores nested spans and relations, on the finished sentences. */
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
