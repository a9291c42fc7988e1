// The records of further tools, as a plain record of a text, its spans and their relations.
import { isList, isListOf, isObject, isString, type JsonObject, objectsIn } from './records';
import { spanOf } from './span-items';

/** PubAnnotation. A span in pieces has a list of them. */
export function fromDenotations({
  denotations,
  relations,
  ...others
}: JsonObject): JsonObject | false {
  if (!isListOf(denotations, isObject) || !isString(others.text)) return false;
  const spans = denotations.flatMap(({ id, span, obj }) =>
    [span].flat().map((piece) => ({ ...(isObject(piece) && piece), id, label: obj })),
  );
  const links = objectsIn(relations).map(({ subj, pred, obj }) => ({
    from_id: subj,
    to_id: obj,
    type: pred,
  }));
  return { ...others, spans, relations: links };
}

/** Passages are put no further apart than this, whatever their offsets say. */
const WIDEST_GAP = 10_000;

/** A document of BioC, whose passages or sentences say where in its text they begin. */
export function fromBioc({ passages, ...others }: JsonObject): JsonObject | false {
  if (!isListOf(passages, isObject) || !passages.some((each) => 'offset' in each)) return false;
  const parts = passages.flatMap((passage) => [passage, ...objectsIn(passage.sentences)]);
  let [text, length] = ['', 0];
  for (const { offset, text: own } of parts) {
    if (!isString(own) || own === '' || Number(offset) < length) continue;
    const gap = Math.min(Number(offset) - length || 0, WIDEST_GAP);
    text += '\n'.repeat(gap) + own;
    length += gap + Array.from(own).length;
  }
  const typeOf = ({ infons }: JsonObject) =>
    isObject(infons) ? (infons.type ?? infons.relation) : undefined;
  const all = (key: string) => [others, ...parts].flatMap((each) => objectsIn(each[key]));
  const spans = all('annotations').flatMap((annotation) => {
    const places = objectsIn(annotation.locations);
    const quoted = places.length === 1 ? annotation.text : undefined;
    return places.map((place) => ({
      ...place,
      id: annotation.id,
      label: typeOf(annotation),
      text: quoted,
    }));
  });
  const ids = new Set(spans.map(({ id }) => id));
  const endsOf = ({ nodes }: JsonObject) => objectsIn(nodes).map(({ refid }) => refid);
  const isOfSpans = (each: JsonObject) =>
    endsOf(each).length === 2 && endsOf(each).every((id) => ids.has(id));
  const relations = all('relations')
    .filter(isOfSpans)
    .map((relation) => {
      const [from_id, to_id] = endsOf(relation);
      return { from_id, to_id, type: typeOf(relation) };
    });
  // Other relations join concepts, not places in the text, and travel as a field.
  const rest = all('relations').filter((relation) => !isOfSpans(relation));
  const { id, infons } = others;
  return {
    id,
    infons,
    ...(rest.length > 0 && { concept_relations: rest }),
    text,
    spans,
    relations,
  };
}

/** Argilla. The last answer that was not discarded is read, and never a suggestion. */
export function fromArgilla({
  fields,
  responses,
  suggestions,
  ...others
}: JsonObject): JsonObject | false {
  if (!isObject(fields) || !(isObject(responses) || isObject(suggestions))) return false;
  const texts = Object.values(fields).filter(isString);
  const text = isString(fields.text) ? fields.text : texts.sort((a, b) => b.length - a.length)[0];
  const answers = Object.values(isObject(responses) ? responses : {}).flatMap((all) => {
    const value = objectsIn(all).findLast(
      ({ status }) => status !== 'discarded' && status !== 'draft',
    )?.value;
    return isList(value) && value.every(spanOf) ? [value] : [];
  });
  const { id, metadata } = others;
  return (
    text !== undefined && {
      id,
      text,
      metadata,
      ...(answers.length > 0 && { spans: answers.flat() }),
    }
  );
}

/** A pipeline of Hugging Face tags each piece of a word with B- or I-, and marks the later ones with ##. */
export function fromWordPieces(value: JsonObject): JsonObject | false {
  const hasWord = (list: unknown) => isList(list) && isObject(list[0]) && 'word' in list[0];
  const field = Object.keys(value).find((key) => hasWord(value[key]));
  const items = value[field ?? ''];
  const isPiece = (item: unknown) =>
    isObject(item) && isString(item.word) && /^[BI]-./.test(spanOf(item)?.type ?? '');
  if (!isList(items) || items.length === 0 || !items.every(isPiece) || !isString(value.text))
    return false;
  const characters = Array.from(value.text);
  const spans: { start: number; end: number; label: string }[] = [];
  for (const item of items as JsonObject[]) {
    const [{ start, end, type }, last] = [spanOf(item)!, spans.at(-1)];
    const label = type.slice(2);
    const isNext = last && characters.slice(last.end, start).every((each) => each.trim() === '');
    const goesOn =
      (item.word as string).startsWith('##') || (type.startsWith('I-') && last?.label === label);
    if (isNext && goesOn) last.end = end;
    else spans.push({ start, end, label });
  }
  return { ...value, [field!]: spans };
}
