import { grouped } from '../../base/amount';
import type { Evaluation } from '../../models/report';
import { describeSpanError, spanErrorGroups } from '../../views/report/span-errors';

const MOST_SHOWN = 20;

export function SpanErrors({ evaluation: { spanErrors = [] } }: { evaluation: Evaluation }) {
  if (spanErrors.length === 0) return null;
  return (
    <section>
      <h2>Wrong spans</h2>
      {spanErrorGroups(spanErrors).map(({ title, errors }) => (
        <details key={title}>
          <summary>{title}</summary>
          <ul>
            {errors.slice(0, MOST_SHOWN).map((error, at) => (
              <li key={at}>
                <bdi>{describeSpanError(error)}</bdi>
                {error.count > 1 && ` × ${grouped(error.count)}`}{' '}
                <bdi class="quiet">
                  {[
                    error.line && `${error.file?.replace(/^.*[\\/]/, '') ?? ''}:${error.line}`,
                    error.context,
                  ]
                    .filter(Boolean)
                    .join(' ')}
                </bdi>
              </li>
            ))}
          </ul>
        </details>
      ))}
    </section>
  );
}
