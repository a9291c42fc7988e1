// A document's words and annotations, at the place in a file where its text is.
import { groupedBy } from '../../base/grouped-by';
import { lastAtOrBefore } from '../../base/numbers';
import { hullOf, type Range } from '../../base/range';
import { formatFields } from '../../corpus/record';
import type { Annotation, Doc } from '../../document/doc';
import { wordsIn } from '../../document/projection';
import { extentOf, type PlacedSentence, placeOf } from '../../document/sentence';
import type { TextToken } from '../../text/tokens';
import type { Addition } from '../editing/add';
import type { Found } from './text-finder';

/** How the tokenizer cuts a file. */
export class PlainCuts {
  private readonly starts: Set<number>;
  private readonly hidden: Set<number>;

  constructor(private readonly sentences: readonly PlacedSentence[]) {
    this.starts = new Set(sentences.map((each) => extentOf(each).start));
    this.hidden = new Set(
      sentences.flatMap((each) =>
        each.tokens.flatMap((token) => (token.hidden ? placeOf(each, token).start : [])),
      ),
    );
  }

  startsSentence(offset: number): boolean {
    return this.starts.has(offset);
  }

  isHidden(offset: number): boolean {
    return this.hidden.has(offset);
  }

  paragraphAt(offset: number): number | undefined {
    return this.sentences[lastAtOrBefore(this.sentences, (each) => each.offset, offset)]?.offset;
  }
}

interface Word extends TextToken {
  inDoc: Range;
}

function wordsOf({ text, sentences }: Doc, found: Found, plain: PlainCuts): Word[][] {
  const letters = new Int32Array(text.length + 1);
  for (let at = 0; at < text.length; at++)
    letters[at + 1] = letters[at]! + Number(/\S/.test(text[at]!));
  let reached = 0;
  return sentences
    .map((tokens) =>
      tokens.flatMap(({ text: form, multiword, start, end }, index): Word | [] => {
        const own = { start: letters[start]!, end: letters[end]! };
        // White space is no word, but a word of a multiword token may have no letters.
        if (own.start === own.end && (start < end || index === 0)) return [];
        const at = own.start < own.end ? found.placeOf(own) : { start: reached, end: reached };
        reached = at.end;
        return {
          text: form,
          multiword,
          ...at,
          hidden: plain.isHidden(at.start) || undefined,
          inDoc: { start, end },
        };
      }),
    )
    .filter(({ length }) => length > 0);
}

/** The row that keeps a document's id, fields and extent. Its place is `order` among the tag set's. */
export function recordOf(doc: Doc, id: string, order: number): Addition {
  const { fields, name, isLaidOut, source, text, annotations } = doc;
  const isOpen = !annotations.some(
    ({ kind, layer }) => !layer && kind !== 'sentence' && kind !== 'label' && kind !== 'note',
  );
  const lead = text.slice(0, text.length - text.trimStart().length);
  const padding = [lead, lead === text ? '' : text.slice(text.trimEnd().length)] as const;
  const record = {
    fields: formatFields(fields),
    name,
    isLaidOut,
    isOpen: isOpen || undefined,
    padding: padding.join('') ? padding : undefined,
  };
  return { id, kind: 'record', label: 'record', record, source, order };
}

/** Stores the annotations that have no words. Those of the whole document hang on its record. */
export function withoutWords(
  { id, at, ends, ...rest }: Annotation,
  record: string,
  order: number,
): Addition {
  const own = ends?.length ? ends.map((end) => ({ ...end, id: `${record} ${end.id}` })) : undefined;
  const isOrdered = rest.source
    ? rest.kind !== 'sentence'
    : rest.kind !== 'tag' && rest.kind !== 'review';
  return {
    ...rest,
    id: `${record} ${id}`,
    ends: at ? undefined : (own ?? [{ role: 'of', id: record }]),
    order: isOrdered ? order : undefined,
  };
}

/** The corpus's words and sentences overrule the tokenizer's, but none runs over a paragraph's end. */
export function placeDoc(doc: Doc, found: Found, plain: PlainCuts, record: Addition) {
  const lines = wordsOf(doc, found, plain);
  const words = lines.flat();
  const inDoc = words.map((word) => word.inDoc);
  const byPlace = new Map(
    inDoc.map(({ start, end }, index) => [`${start} ${end}`, { start: index, end: index + 1 }]),
  );
  const isVerbatim = found.record?.spelled.text === doc.text;

  function rangeOf({ kind }: Annotation, at: Range): NonNullable<Addition['at']> {
    const covered = byPlace.get(`${at.start} ${at.end}`) ?? wordsIn(inDoc, at);
    if (covered) {
      const own = hullOf(inDoc.slice(covered.start, covered.end));
      const [before, after] = [at.start - own.start, at.end - own.end];
      // White space at the edges counts only in the very same text.
      const inset = isVerbatim
        ? ([before, after] as const)
        : ([Math.max(0, before), Math.min(0, after)] as const);
      const isInset = kind === 'span' && inset.some(Boolean);
      return [
        { ...hullOf(words.slice(covered.start, covered.end)), inset: isInset ? inset : undefined },
      ];
    }
    if (kind !== 'span') return [];
    const beside = words[lastAtOrBefore(inDoc, ({ start }) => start, at.start)]!;
    return [
      {
        start: beside.start,
        end: beside.start,
        isBlank: true,
        inset: [at.start - beside.inDoc.start, at.end - beside.inDoc.start],
      },
    ];
  }

  const paragraphs = lines.flatMap((line) => [
    ...groupedBy(line, ({ start }) => plain.paragraphAt(start)).values(),
  ]);
  const cuts = paragraphs.flatMap((tokens) =>
    tokens.flatMap(({ start, end }, index): Addition | [] =>
      start === end || plain.startsSentence(start) === (index === 0)
        ? []
        : {
            id: `${record.id} cut ${start}`,
            kind: 'cut',
            label: index === 0 ? 'starts' : 'continues',
            at: [{ start, end }],
          },
    ),
  );
  const annotations = doc.annotations
    .map((each, order) => ({
      ...withoutWords(each, record.id, order),
      at: each.at?.flatMap((at) => rangeOf(each, at)),
    }))
    .filter(({ at }) => at?.length !== 0);
  const { scope } = found;
  const own = {
    ...record,
    label: scope,
    at: [hullOf(words)],
    record: { ...record.record!, padding: scope === 'part' ? record.record!.padding : undefined },
  };
  return {
    sentences: paragraphs.map((tokens): PlacedSentence => ({ offset: 0, tokens })),
    record: own,
    additions: [...cuts, ...annotations],
  };
}
