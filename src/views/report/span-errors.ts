import { grouped } from '../../base/amount';
import { sum } from '../../base/numbers';
import { shortened } from '../../base/shortened';
import { type Evaluation, SPAN_ERRORS } from '../../models/report';
import { capitalised } from './wording';

type SpanErrors = NonNullable<Evaluation['spanErrors']>;

export const spanErrorGroups = (all: SpanErrors): { title: string; errors: SpanErrors }[] =>
  SPAN_ERRORS.flatMap((kind) => {
    const errors = all.filter((error) => error.kind === kind);
    return errors.length > 0
      ? {
          title: `${capitalised(kind)} (${grouped(sum(errors.map(({ count }) => count)))})`,
          errors,
        }
      : [];
  });

/** Describes a span error, as in: ORG “Reuters” as PER. */
export function describeSpanError({ kind, gold, predicted }: SpanErrors[number]): string {
  const named = [gold, predicted].flatMap((span) =>
    span ? `${span.type} “${shortened(span.text, 30)}”` : [],
  );
  return kind === 'wrong type' ? `${named[0]!} as ${predicted!.type}` : named.join(' as ');
}
