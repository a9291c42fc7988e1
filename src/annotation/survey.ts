// Reads whole documents for the side bar: what to review, the entities, and what is lost.
import { spansOf } from '../corpus/spans';
import { reviewQueue } from '../learning/review';
import type { Model } from '../models/model';
import { ProseIndex, sentencesOf, type Syntax } from '../text/prose';
import type { Anchor } from './anchors';
import { placesOf } from './anchors';
import { AnnotatedText, type SentencesIn } from './annotated-text';
import { type Entry, onOneLine, type Stretch } from './entry';
import { type CutSentence, extentOf, placeOf } from './recut';

export interface SurveyedDocument {
  document: string;
  /** Absent if the file is gone. */
  prose?: { text: string; syntax: Syntax };
  /** Whether it is among the files to review, and not read only for its annotations. */
  isChosen: boolean;
  /** Of a document that is open. Otherwise its entries are looked for. */
  anchors?: Anchor[];
  entries: [layerId: string, entries: Entry[]][];
}

export interface SurveyedLayer {
  id: string;
  model?: Model;
  /** Present for a layer of entities. */
  entitiesIn?: (sentence: CutSentence) => readonly (string | undefined)[];
}

/** A stretch of a document, with its text to know it by after an edit. */
export interface Spot extends Stretch {
  document: string;
  text: string;
}

export interface Doubt {
  layerId: string;
  sentence: Spot;
  /** The least sure word, if there is a model. */
  word?: Spot & { tag: string; p: number };
}

interface Mention extends Spot {
  line: number;
  sentence: string;
  isConfirmed: boolean;
}

export interface Entity {
  label: string;
  name: string;
  count: number;
  mentions: Mention[];
}

export interface Lost {
  layerId: string;
  entry: Entry;
  /** Indexes of the tagged words that the document no longer has. */
  words: number[];
  isFileGone: boolean;
}

export interface Survey {
  queue: Doubt[];
  /** The most frequent first. */
  entities: Entity[];
  lost: Lost[];
  sentenceCount: number;
}

const QUEUE_LENGTH = 50;
const MOST_MENTIONS = 200;
const MOST_ENTITIES = 5000;
const LONGEST_EXCERPT = 200;

export function plainSentences(text: string, syntax: Syntax): SentencesIn {
  const index = new ProseIndex(text, syntax);
  return (start, end) =>
    index
      .blocksIn(Math.max(0, start - 1), end + 1)
      .flatMap((block) => sentencesOf(block).map((tokens) => ({ offset: block.start, tokens })))
      .filter((sentence) => extentOf(sentence).start <= end && extentOf(sentence).end >= start);
}

function read({ document, prose, anchors, entries }: SurveyedDocument) {
  const { text = '', syntax = 'text' } = prose ?? {};
  const annotated = new AnnotatedText(document, text, plainSentences(text, syntax), anchors);
  if (!anchors) for (const [layerId, own] of entries) annotated.setEntries(layerId, own);
  const sentences = annotated.sentencesIn(0, text.length);
  const ends = new Map<number, number>();
  for (const { offset, tokens } of annotated.anchors.length > 0 ? sentences : []) {
    for (const { start, end } of tokens) ends.set(offset + start, offset + end);
  }
  const lost = annotated.anchors.flatMap((anchor): Lost[] => {
    const { layerId, entry } = anchor;
    const words = placesOf(anchor).flatMap((at, index) =>
      entry.words[index]!.notes.tag && (!at || ends.get(at.start) !== at.end) ? index : [],
    );
    return words.length > 0 ? [{ layerId, entry, words, isFileGone: !prose }] : [];
  });
  const spot = (at: Stretch): Spot => ({ document, ...at, text: text.slice(at.start, at.end) });
  return { text, sentences, lost, spot };
}

type Reading = ReturnType<typeof read>;

function queueOf(readings: readonly Reading[], { id, model }: SurveyedLayer): Doubt[] {
  const all = readings.flatMap(({ sentences, spot }) =>
    sentences.map((sentence) => ({ sentence, spot })),
  );
  const pinned = all.map(({ sentence: { tokens, pins } }) => ({
    tokens: tokens.map(({ text, hidden }, i) => ({ text, hidden, tag: pins?.get(id)?.[i] })),
  }));
  return reviewQueue(pinned, { model, limit: QUEUE_LENGTH }).map((item) => {
    const { sentence, spot } = all[item.sentence]!;
    const [least] = item.doubts.toSorted((a, b) => a.p - b.p);
    const word = least && { ...spot(placeOf(sentence, sentence.tokens[least.token]!)), ...least };
    return { layerId: id, sentence: spot(extentOf(sentence)), word };
  });
}

function entitiesOf(readings: readonly Reading[], layers: readonly SurveyedLayer[]): Entity[] {
  const entities = new Map<string, Entity>();
  for (const { text, sentences, spot } of readings) {
    let [line, lineEnd] = [1, text.indexOf('\n')];
    for (const sentence of sentences) {
      const { tokens, pins } = sentence;
      const spans = layers.flatMap(({ id, entitiesIn }) =>
        spansOf(entitiesIn?.(sentence) ?? []).map((span) => ({ ...span, id })),
      );
      for (const { start, end, type, id } of spans.sort((a, b) => a.start - b.start)) {
        const shown = tokens.slice(start, end).filter(({ hidden }) => !hidden);
        if (shown.length === 0) continue;
        const at = spot(placeOf(sentence, { start: shown[0]!.start, end: shown.at(-1)!.end }));
        for (; lineEnd >= 0 && lineEnd < at.start; line++)
          lineEnd = text.indexOf('\n', lineEnd + 1);
        const name = onOneLine(at.text);
        const key = `${type} ${name.toLowerCase()}`;
        const entity = entities.get(key) ?? { label: type, name, count: 0, mentions: [] };
        entities.set(key, entity);
        if (entity.count++ >= MOST_MENTIONS) continue;
        const excerpt = onOneLine(spot(extentOf(sentence)).text).slice(0, LONGEST_EXCERPT);
        const isConfirmed = !!pins?.get(id)?.[start];
        entity.mentions.push({ ...at, line, sentence: excerpt, isConfirmed });
      }
    }
  }
  return [...entities.values()]
    .sort((a, b) => b.count - a.count || a.name.localeCompare(b.name))
    .slice(0, MOST_ENTITIES);
}

/** The queue is that of the layer `reviewed`. */
export function survey(
  documents: readonly SurveyedDocument[],
  layers: readonly SurveyedLayer[],
  reviewed: string | undefined,
): Survey {
  const readings = documents.map(read);
  const chosen = readings.filter((_, index) => documents[index]!.isChosen);
  const layer = layers.find(({ id }) => id === reviewed);
  return {
    queue: layer ? queueOf(chosen, layer) : [],
    entities: entitiesOf(chosen, layers),
    lost: readings.flatMap(({ lost }) => lost),
    sentenceCount: chosen.reduce((sum, { sentences }) => sum + sentences.length, 0),
  };
}
