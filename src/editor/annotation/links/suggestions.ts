import { dependentsOf, isRelation } from '../../../annotation/editing/links';
import { idsOf, type Placed } from '../../../annotation/store/resolve';
import { hullOf, overlap, type Range, sameRange } from '../../../base/range';
import { wordsIn } from '../../../document/projection';
import { extentOf, placeOf } from '../../../document/sentence';
import type { AnnotationServices } from '../services';
import type { Surroundings } from './spans';

const LEAST_OFFERED = 0.2;

export interface SuggestedLink {
  from: Placed;
  to: Placed;
  label: string;
  p: number;
}

/** The relations that a span may have to others of its sentence, and lacks. The likeliest are first. */
export async function suggestedLinks(
  { learned, engine }: Pick<AnnotationServices, 'learned' | 'engine'>,
  { layer, store, sentences, spans }: Surroundings,
  span: Placed,
): Promise<SuggestedLink[]> {
  const model = learned.headModelOf(layer.id);
  const placed = sentences.map((each) => each.tokens.map((token) => placeOf(each, token)));
  const at = placed.findIndex((words) => wordsIn(words, span.at[0]!));
  if (!model || at < 0) return [];
  const own = spans.flatMap((each) => {
    const covered = wordsIn(placed[at]!, each.at[0]!);
    return covered ? { each, marked: { ...covered, type: each.label } } : [];
  });
  const found = await engine.ask('relations', [{ ...layer, model }], {
    words: sentences[at]!.tokens.map(({ text }) => text),
    spans: own.map(({ marked }) => marked),
    least: LEAST_OFFERED,
  });
  const linked = dependentsOf(store, idsOf(span))
    .filter(isRelation)
    .flatMap(({ ends }) => ends!.map(({ id }) => id));
  return found
    .map(({ from, to, label, p }) => ({ from: own[from]!.each, to: own[to]!.each, label, p: p! }))
    .filter(({ from, to }) => {
      const other = from === span ? to : to === span ? from : undefined;
      return other && !idsOf(other).some((id) => linked.includes(id));
    })
    .sort((a, b) => b.p - a.p);
}

/** The spans at an offset that the model finds inside or around others, and that are not marked yet. */
export async function suggestedSpans(
  { learned, engine }: Pick<AnnotationServices, 'learned' | 'engine'>,
  { layer, store, sentences, spans, origin }: Surroundings,
  offset: number,
) {
  const model = store.setting('overlap') && learned.headModelOf(layer.id);
  const holds = ({ start, end }: Range) => start <= origin + offset && origin + offset < end;
  const sentence = sentences.find((each) => holds(extentOf(each)));
  if (!model || !sentence) return [];
  const found = await engine.ask(
    'spans',
    [{ ...layer, model }],
    sentence.tokens.map(({ text }) => text),
  );
  const placed = found.map(({ start, end, type, p = 1 }) => ({
    ...placeOf(sentence, hullOf(sentence.tokens.slice(start, end))),
    label: type,
    p,
  }));
  const others = [...placed, ...spans.flatMap(({ at }) => at)];
  const isMarked = (span: Range) => spans.some(({ at }) => sameRange(hullOf(at), span));
  const isNested = (span: Range) => others.some((other) => other !== span && overlap(other, span));
  return placed.filter((span) => holds(span) && !isMarked(span) && isNested(span));
}
