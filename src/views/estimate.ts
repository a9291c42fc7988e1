import { amount } from '../base/amount';
import { type Estimate, FEWEST } from '../models/report';

/** An estimate in a few words, and how it was come by. It never shows one number alone. */
export function describeEstimate({ score, sentences, items, isOfSpans }: Estimate) {
  const [name, noun] = isOfSpans ? ['Entity F1', 'entity'] : ['Accuracy', 'word'];
  const evidence = `${amount(items, noun)} in ${amount(sentences, 'finished sentence')}`;
  if (!score) {
    const needed = `${FEWEST.sentences} sentences${isOfSpans ? ` and ${FEWEST.entities} entities` : ''}`;
    return {
      summary: `Too few ${sentences < FEWEST.sentences || !isOfSpans ? 'sentences' : 'entities'} for a score`,
      method: `A score needs ${needed}. So far there ${items === 1 ? 'is' : 'are'} ${evidence}.`,
    };
  }
  return {
    summary: `${name} about ${Math.floor(100 * score.low)} to ${Math.ceil(100 * score.high)} %`,
    method: `By cross-validation on ${evidence}.`,
  };
}
