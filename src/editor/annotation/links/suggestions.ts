import { dependentsOf, isRelation } from '../../../annotation/editing/links';
import { idsOf, type Placed } from '../../../annotation/store/resolve';
import { hullOf, overlap, type Range, sameRange } from '../../../base/range';
import { wordsIn } from '../../../document/projection';
import { extentOf, placeOf } from '../../../document/sentence';
import { LEAST_SUGGESTED } from '../../../suggest/links';
import type { AnnotationServices } from '../services';
import type { Surroundings } from './spans';

export interface SuggestedLink {
  from: Placed;
  to: Placed;
  label: string;
  p: number;
}

/** The relations that the spans of the sentence at an offset may have, and lack. The likeliest are first. */
export async function suggestedLinks(
  { learned, engine }: Pick<AnnotationServices, 'learned' | 'engine'>,
  { layer, store, sentences, spans }: Surroundings,
  offset: number,
): Promise<SuggestedLink[]> {
  const model = learned.headModelOf(layer.id);
  const sentence = sentences.find((each) => extentOf(each).end >= offset);
  if (!model || !sentence) return [];
  const words = sentence.tokens.map((token) => placeOf(sentence, token));
  const own = spans.flatMap((each) => {
    const covered = wordsIn(words, each.at[0]!);
    return covered ? { each, marked: { ...covered, type: each.label } } : [];
  });
  const found = await engine.ask('relations', [{ ...layer, model }], {
    words: sentence.tokens.map(({ text }) => text),
    spans: own.map(({ marked }) => marked),
    least: LEAST_SUGGESTED.listed,
  });
  const areLinked = (from: Placed, to: Placed) =>
    dependentsOf(store, idsOf(from)).some(
      (row) => isRelation(row) && row.ends!.some(({ id }) => idsOf(to).includes(id)),
    );
  return found
    .map(({ from, to, label, p }) => ({ from: own[from]!.each, to: own[to]!.each, label, p: p! }))
    .filter(({ from, to }) => !areLinked(from, to))
    .sort((a, b) => b.p - a.p);
}

/** The suggested links that start or end at one span. */
export async function suggestedLinksOf(
  services: Pick<AnnotationServices, 'learned' | 'engine'>,
  around: Surroundings,
  span: Placed,
) {
  const all = await suggestedLinks(services, around, span.at[0]!.start + 1);
  return all.filter(
    ({ from, to, p }) => (from === span || to === span) && p >= LEAST_SUGGESTED.forSpan,
  );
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
