import { overlap } from '../base/range';
import type { Sentence } from '../corpus/sentence';
import type { Span } from '../document/iob';
import type { Evaluation } from '../models/report';

const CONTEXT_WORDS = 5;

type SpanError = NonNullable<Evaluation['spanErrors']>[number];

/** Counts the spans that a model gets wrong, by their kind of error and their words. */
export class SpanErrors {
  private readonly errors = new Map<string, SpanError>();

  /**
   * Sorts a sentence's wrong spans by kind. A span with the wrong edges has a wrong boundary,
   * whatever its type.
   */
  add({ tokens, file }: Sentence, gold: readonly Span[], predicted: readonly Span[]): void {
    const words = (start: number, end: number) =>
      tokens
        .slice(Math.max(0, start), end)
        .map(({ text }) => text)
        .join(' ');
    const quoted = (span?: Span) => span && { text: words(span.start, span.end), type: span.type };
    const note = (kind: SpanError['kind'], wanted?: Span, found?: Span) => {
      const { start, end } = wanted ?? found!;
      const error = { kind, gold: quoted(wanted), predicted: quoted(found) };
      const context =
        `${words(start - CONTEXT_WORDS, start)} [${words(start, end)}] ${words(end, end + CONTEXT_WORDS)}`.trim();
      const known = this.errors.get(JSON.stringify(error));
      if (known) known.count++;
      else
        this.errors.set(JSON.stringify(error), {
          ...error,
          count: 1,
          file,
          line: tokens[start]!.line,
          context,
        });
    };
    for (const wanted of gold) {
      const touching = predicted.filter((found) => overlap(found, wanted));
      if (touching.length === 0) note('missed', wanted);
      const [found] = touching;
      if (found && (found.start !== wanted.start || found.end !== wanted.end))
        note('wrong boundary', wanted, found);
      else if (found && found.type !== wanted.type) note('wrong type', wanted, found);
    }
    for (const found of predicted)
      if (!gold.some((wanted) => overlap(found, wanted))) note('spurious', undefined, found);
  }

  list(): SpanError[] {
    return [...this.errors.values()].sort((a, b) => b.count - a.count);
  }
}
