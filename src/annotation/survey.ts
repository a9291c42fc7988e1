// Reads whole documents for the side bar: what to review, the entities, and what is lost.
import { spreadOver, sum } from '../base/numbers';
import type { Steps } from '../base/steps';
import { spansOf } from '../corpus/spans';
import type { Lattice } from '../lattice/lattice';
import { reviewQueue } from '../learning/review';
import { decode } from '../models/decode';
import type { Model } from '../models/model';
import { ProseIndex, sentencesOf, type Syntax } from '../text/prose';
import type { Anchor } from './anchors';
import { placesOf } from './anchors';
import { AnnotatedText, type SentencesIn } from './annotated-text';
import { withSpansClosed } from './closed-spans';
import { type Entry, onOneLine, type Stretch } from './entry';
import { amongSentences, passageNumberOf, wordsOf } from './passages';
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
  isEntities: boolean;
  /** Where the queue is to look for examples of the scarce labels. */
  labelCounts?: ReadonlyMap<string, number>;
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
  /** The scarce label that the word may be an example of. */
  sought?: string;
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
  /** Of those, how many the queue and the entities come from. */
  readCount: number;
  /** The words of some sentences that have no tag in the reviewed layer, to estimate its score for. */
  unseen: string[][];
}

/** For models on an encoder: seconds of work, and vectors that fit its cache beside the annotations'. */
const MOST_ENCODED_WORDS = 20_000;
const SENTENCES_PER_MOVE = 8;
const UNSEEN_SENTENCES = 400;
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

interface Passage {
  reading: Reading;
  sentences: CutSentence[];
  /** Whether the models read it. If not, only what is confirmed in it counts. */
  isRead: boolean;
}

/**
 * In the order of the documents. Where words are scarce, each document has its turn at them, and
 * the choice moves on by a passage for every few sentences that are annotated.
 */
function passagesOf(readings: readonly Reading[], mostWords: number, annotated: number): Passage[] {
  const all = readings.flatMap((reading) => {
    const byNumber = new Map<number, CutSentence[]>();
    for (const sentence of reading.sentences) {
      const number = passageNumberOf(sentence);
      if (!byNumber.get(number)?.push(sentence)) byNumber.set(number, [sentence]);
    }
    return [...byNumber.values()].map((sentences, turn) => ({ reading, sentences, turn }));
  });
  const inTurn = all.toSorted((a, b) => a.turn - b.turn);
  const first = Math.floor(annotated / SENTENCES_PER_MOVE) % all.length;
  const taken = new Set<(typeof all)[number]>();
  let room = mostWords;
  for (const passage of [...inTurn.slice(first), ...inTurn.slice(0, first)]) {
    if (room <= 0) break;
    taken.add(passage);
    for (const { tokens } of passage.sentences) room -= tokens.length;
  }
  return all.map((passage) => ({ ...passage, isRead: taken.has(passage) }));
}

/** The queue is made in one go, so a slow model scores its sentences beforehand, with pauses. */
function* scoredAhead(model: Model, passages: readonly Passage[]): Steps<Model> {
  const lattices = new Map<string, Lattice>();
  for (const { sentences } of passages) {
    const all = sentences.map(wordsOf);
    const within = yield* amongSentences(model, all);
    for (const words of all) {
      const lattice = within.lattice({ words });
      lattices.set(JSON.stringify(words), { ...lattice, emissions: lattice.emissions.slice() });
      yield;
    }
  }
  return { ...model, lattice: ({ words }) => lattices.get(JSON.stringify(words))! };
}

function* queueOf(passages: readonly Passage[], layer: SurveyedLayer): Steps<Doubt[]> {
  const { id, labelCounts } = layer;
  const model = layer.model?.encoder ? yield* scoredAhead(layer.model, passages) : layer.model;
  const all = passages.flatMap(({ sentences, reading: { spot } }) =>
    sentences.map((sentence) => ({ sentence, spot })),
  );
  const pinned = all.map(({ sentence: { tokens, pins } }) => ({
    tokens: tokens.map(({ text, hidden }, i) => ({ text, hidden, tag: pins?.get(id)?.[i] })),
  }));
  return reviewQueue(pinned, { model, labelCounts, limit: QUEUE_LENGTH }).map((item) => {
    const { sentence, spot } = all[item.sentence]!;
    const [least] = item.doubts.toSorted((a, b) => a.p - b.p);
    const word = least && { ...spot(placeOf(sentence, sentence.tokens[least.token]!)), ...least };
    return { layerId: id, sentence: spot(extentOf(sentence)), word, sought: item.sought };
  });
}

/** The entities as they are shown: the model's, under the pins. */
function spansIn(sentence: CutSentence, { id, model }: SurveyedLayer) {
  const pins = sentence.pins?.get(id);
  const words = wordsOf(sentence);
  const canPredict = model?.info.columns.length === 0;
  const tags = canPredict ? decode(withSpansClosed(model, pins), { words }, { pins }).tags : [];
  return spansOf(words.map((_, i) => pins?.[i] ?? tags[i])).map((span) => ({ ...span, id }));
}

function* entitiesOf(passages: readonly Passage[], all: readonly SurveyedLayer[]): Steps<Entity[]> {
  const entities = new Map<string, Entity>();
  let [line, lineEnd] = [1, -1];
  for (const [index, { reading, sentences, isRead }] of passages.entries()) {
    const { text, spot } = reading;
    if (reading !== passages[index - 1]?.reading) [line, lineEnd] = [1, text.indexOf('\n')];
    const layers: SurveyedLayer[] = [];
    for (const layer of all.filter(({ isEntities }) => isEntities)) {
      const model = isRead
        ? layer.model && (yield* amongSentences(layer.model, sentences.map(wordsOf)))
        : undefined;
      layers.push({ ...layer, model });
    }
    for (const sentence of sentences) {
      yield;
      const { tokens, pins } = sentence;
      const spans = layers.flatMap((layer) => spansIn(sentence, layer));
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
export function* survey(
  documents: readonly SurveyedDocument[],
  layers: readonly SurveyedLayer[],
  reviewed: string | undefined,
): Steps<Survey> {
  const readings: Reading[] = [];
  for (const document of documents) {
    readings.push(read(document));
    yield;
  }
  const chosen = readings.filter((_, index) => documents[index]!.isChosen);
  const isSlow = layers.some(({ model }) => model?.encoder);
  const annotated = sum(documents.flatMap(({ entries }) => entries.map(([, own]) => own.length)));
  const all = passagesOf(chosen, isSlow ? MOST_ENCODED_WORDS : Infinity, annotated);
  const passages = all.filter(({ isRead }) => isRead);
  const layer = layers.find(({ id }) => id === reviewed);
  const countOf = (parts: readonly { sentences: CutSentence[] }[]) =>
    sum(parts.map(({ sentences }) => sentences.length));
  const open = passages
    .flatMap(({ sentences }) => sentences)
    .filter(({ pins }) => !pins?.get(reviewed ?? '')?.some(Boolean));
  return {
    unseen: spreadOver(open, UNSEEN_SENTENCES).map(wordsOf),
    queue: layer ? yield* queueOf(passages, layer) : [],
    entities: yield* entitiesOf(all, layers),
    lost: readings.flatMap(({ lost }) => lost),
    sentenceCount: countOf(chosen),
    readCount: countOf(passages),
  };
}
