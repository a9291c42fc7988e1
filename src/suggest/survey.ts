// Reads whole documents for the side bar: what to review, the entities, and what is lost.
import { sharedToken } from '../corpus/shared-token';
import type { EntriesByLayer } from './entry-sync';
import { weaklyMemoised } from '../base/memo';
import { spreadOver, sum } from '../base/numbers';
import { isPlainlyNotEnglish, samplesOf } from '../features/english';
import type { Steps } from '../base/steps';
import { spansOf } from '../document/iob';
import type { Lattice } from '../lattice/lattice';
import { reviewQueue } from '../learning/review';
import { decode } from '../models/decode';
import type { Model } from '../models/model';
import { withSpansClosed } from '../models/closed-spans';
import { onOneLine } from '../annotation/store/entry';
import { amongSentences, passageNumberOf, wordsOf } from './passages';
import {
  type Lost,
  type Reading,
  DocumentCache,
  type QuotedRange,
  type SurveyedDocument,
} from './document-cache';
import { isSettled } from '../annotation/anchoring/recut';
import { hullOf } from '../base/range';
import { type PlacedSentence, extentOf, placeOf } from '../document/sentence';
import { disputedGuess, openGuessesOf } from './guesses';
import { leastSureArc } from './trees';

export interface SurveyedLayer {
  id: string;
  model?: Model;
  isEntities: boolean;
  /** Where the queue is to look for examples of the scarce labels. */
  labelCounts?: ReadonlyMap<string, number>;
}

export interface Doubt {
  layerId: string;
  sentence: QuotedRange;
  /** The least sure word, if there is a model. */
  word?: QuotedRange & { tag: string; p: number };
  /** The scarce label that the word may be an example of. */
  sought?: string;
  /** The doubt is about the word's head or relation, not its tag. */
  isArc?: boolean;
  /** Where another model's suggestion comes from, which ours does not share. */
  suggestedBy?: string;
}

interface Mention extends QuotedRange {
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

export interface Survey {
  queue: Doubt[];
  /** The first unfinished sentence of each file that has one. */
  openings: QuotedRange[];
  /** The most frequent first. */
  entities: Entity[];
  lost: Lost[];
  sentenceCount: number;
  /** How many of the sentences the queue and the entities come from. */
  readCount: number;
  /** The words of some sentences that have no tag in the reviewed layer, to estimate its score for. */
  unseen: string[][];
}

/**
 * The most words that an encoder reads for a survey: seconds of work, and vectors that fit its
 * cache beside the annotations'.
 */
const MOST_ENCODED_WORDS = 20_000;
const SENTENCES_PER_MOVE = 8;
const UNSEEN_SENTENCES = 400;
const QUEUE_LENGTH = 50;
const MOST_MENTIONS = 200;
const MOST_ENTITIES = 5000;
const LONGEST_EXCERPT = 200;

/** The sentences of one passage of a file. */
interface Portion {
  reading: Reading;
  sentences: PlacedSentence[];
  /** Whether the models read it. If not, only what is confirmed in it counts. */
  isRead: boolean;
}

/**
 * In the order of the documents. Where words are scarce, each document has its turn at them, and
 * the choice moves on by a passage for every few sentences that are annotated.
 */
function passagesOf(
  readings: readonly Reading[],
  mostWords: number,
  annotated: number,
  isOpen: (sentence: PlacedSentence) => boolean,
): Portion[] {
  const all = readings.flatMap((reading) => {
    const byNumber = new Map<number, PlacedSentence[]>();
    for (const sentence of reading.sentences) {
      const number = passageNumberOf(sentence);
      if (!byNumber.get(number)?.push(sentence)) byNumber.set(number, [sentence]);
    }
    return [...byNumber.values()].map((sentences, turn) => ({ reading, sentences, turn }));
  });
  const inTurn = all
    .filter(({ sentences }) => sentences.some(isOpen))
    .sort((a, b) => a.turn - b.turn);
  const first = Math.floor(annotated / SENTENCES_PER_MOVE) % inTurn.length;
  // A passage that is all done costs no model anything.
  const taken = new Set(all.filter(({ sentences }) => !sentences.some(isOpen)));
  let room = mostWords;
  for (const passage of [...inTurn.slice(first), ...inTurn.slice(0, first)]) {
    if (room <= 0) break;
    taken.add(passage);
    for (const { tokens } of passage.sentences.filter(isOpen)) room -= tokens.length;
  }
  return all.map((passage) => ({ ...passage, isRead: taken.has(passage) }));
}

/**
 * A model that answers from stored lattices. The queue is made in one go, so a slow model scores
 * its sentences beforehand, with pauses.
 */
function* scoredAhead(model: Model, id: string, passages: readonly Portion[]): Steps<Model> {
  const lattices = new Map<string, Lattice>();
  for (const { sentences } of passages) {
    const open = sentences.filter((sentence) => !isSettled(sentence, id)).map(wordsOf);
    if (open.length === 0) continue;
    const within = yield* amongSentences(
      model,
      model.info.agreement ? sentences.map(wordsOf) : open,
    );
    for (const words of open) {
      const lattice = within.lattice({ words });
      lattices.set(JSON.stringify(words), { ...lattice, emissions: lattice.emissions.slice() });
      yield;
    }
  }
  return { ...model, lattice: ({ words }) => lattices.get(JSON.stringify(words))! };
}

function* queueOf(passages: readonly Portion[], layer: SurveyedLayer): Steps<Doubt[]> {
  const { id, labelCounts } = layer;
  const model = layer.model?.encoder ? yield* scoredAhead(layer.model, id, passages) : layer.model;
  const all = passages.flatMap(({ sentences, reading: { spot } }) =>
    sentences.map((sentence) => ({ sentence, spot })),
  );
  const pinned = all.map(({ sentence: { tokens, pins } }) => {
    const own = pins?.get(id);
    return { tokens: tokens.map(({ text, hidden }, i) => sharedToken(text, own?.[i], hidden)) };
  });
  const ofTags = reviewQueue(pinned, { model, labelCounts, limit: QUEUE_LENGTH }).map((item) => {
    const { sentence, spot } = all[item.sentence]!;
    const [least] = item.doubts.toSorted((a, b) => a.p - b.p);
    const word = least && { ...spot(placeOf(sentence, sentence.tokens[least.token]!)), ...least };
    return { layerId: id, sentence: spot(extentOf(sentence)), word, sought: item.sought };
  });
  const disputed = all.flatMap(({ sentence, spot }): Doubt | [] => {
    const [guesses, pins] = [openGuessesOf(sentence, id), sentence.pins?.get(id)];
    const tags =
      guesses.length > 0 && model
        ? decode(withSpansClosed(model, pins), { words: wordsOf(sentence) }, { pins }).tags
        : [];
    const guess = disputedGuess(guesses, tags, model ? model.info.scheme === 'iob2' : true);
    if (!guess) return [];
    const at = spot(placeOf(sentence, hullOf(sentence.tokens.slice(guess.start, guess.end))));
    const word = { ...at, tag: guess.label, p: guess.p ?? 1 };
    return {
      layerId: id,
      sentence: spot(extentOf(sentence)),
      word,
      suggestedBy: guess.source ?? 'another model',
    };
  });
  if (!layer.model?.parser) {
    const isOther = ({ sentence: own }: Doubt) =>
      !first.some(
        ({ sentence }) => sentence.document === own.document && sentence.start === own.start,
      );
    const first = disputed.slice(0, QUEUE_LENGTH);
    return [...first, ...ofTags.filter(isOther)].slice(0, QUEUE_LENGTH);
  }
  const ofArcs: Doubt[] = [];
  for (const { sentence, spot } of all.filter((each) => !isSettled(each.sentence, id))) {
    const arc = leastSureArc(layer.model, sentence, id);
    const word = arc && { ...spot(placeOf(sentence, sentence.tokens[arc.word]!)), ...arc };
    if (word) ofArcs.push({ layerId: id, sentence: spot(extentOf(sentence)), word, isArc: true });
    yield;
  }
  return [...ofArcs, ...ofTags]
    .sort((a, b) => (a.word?.p ?? 1) - (b.word?.p ?? 1))
    .slice(0, QUEUE_LENGTH);
}

/** The entities as they are shown: the model's, under the pins. */
function spansIn(sentence: PlacedSentence, { id, model }: SurveyedLayer) {
  const pins = sentence.pins?.get(id);
  const words = wordsOf(sentence);
  const canPredict = model?.info.columns.length === 0 && !isSettled(sentence, id);
  const tags = canPredict ? decode(withSpansClosed(model, pins), { words }, { pins }).tags : [];
  return spansOf(words.map((_, i) => pins?.[i] ?? tags[i])).map((span) =>
    Object.assign(span, { id }),
  );
}

function* entitiesOf(
  passages: readonly Portion[],
  all: readonly SurveyedLayer[],
  has: HasLayer,
): Steps<Entity[]> {
  const entities = new Map<string, Entity>();
  let [line, lineEnd] = [1, -1];
  for (const [index, { reading, sentences, isRead }] of passages.entries()) {
    const { text, spot } = reading;
    if (reading !== passages[index - 1]?.reading) [line, lineEnd] = [1, text.indexOf('\n')];
    const layers: SurveyedLayer[] = [];
    for (const layer of all.filter(({ id, isEntities }) => isEntities && has(reading, id))) {
      const isWanted = isRead && !sentences.every((sentence) => isSettled(sentence, layer.id));
      let model = isWanted ? layer.model : undefined;
      if (model?.info.agreement) model = yield* amongSentences(model, sentences.map(wordsOf));
      layers.push({ ...layer, model });
    }
    for (const sentence of sentences) {
      yield;
      const { tokens, pins } = sentence;
      const spans = layers.flatMap((layer) => spansIn(sentence, layer));
      let excerpt: string | undefined;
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
        excerpt ??= onOneLine(spot(extentOf(sentence)).text).slice(0, LONGEST_EXCERPT);
        const isConfirmed = !!pins?.get(id)?.[start];
        entity.mentions.push(Object.assign(at, { line, sentence: excerpt, isConfirmed }));
      }
    }
  }
  return [...entities.values()]
    .sort((a, b) => b.count - a.count || a.name.localeCompare(b.name))
    .slice(0, MOST_ENTITIES);
}

/** The ids of the layers that a document has, and of those among them that are only for English. */
export interface Scope {
  chosen: readonly string[];
  ifEnglish: readonly string[];
}

type HasLayer = (reading: Reading, layerId: string) => boolean;

const isForeign = weaklyMemoised(({ text, sentences }: Reading) =>
  isPlainlyNotEnglish(
    samplesOf(text.length, (start, end) =>
      sentences.filter((each) => extentOf(each).start <= end && extentOf(each).end >= start),
    ),
  ),
);

interface Surveyed {
  documents: readonly SurveyedDocument[];
  /** One for each document. Without them, each has every layer. */
  scopes?: readonly Scope[];
  entries: EntriesByLayer;
}

/** Reads all documents for the side bar. The queue is that of the layer `reviewed`. */
export function* survey(
  { documents, entries, scopes }: Surveyed,
  layers: readonly SurveyedLayer[],
  reviewed: string | undefined,
  known = new DocumentCache(),
): Steps<Survey> {
  const readings: Reading[] = [];
  known.keepOnly(documents);
  for (const document of documents) {
    const own = [...entries].map(([id, all]) => [id, all.get(document.path) ?? []] as const);
    readings.push(known.of(document, own));
    yield;
  }
  const chosen = readings.filter((_, index) => documents[index]!.isChosen);
  const scopeOf = new Map(readings.map((reading, index) => [reading, scopes?.[index]]));
  const has: HasLayer = (reading, id) => {
    const scope = scopeOf.get(reading);
    return (
      !scope || (scope.chosen.includes(id) && !(scope.ifEnglish.includes(id) && isForeign(reading)))
    );
  };
  const isSlow = layers.some(({ model }) => model?.encoder ?? model?.parser);
  const annotated = sum(
    [...entries.values()].flatMap((all) => [...all.values()].map(({ length }) => length)),
  );
  const isOpen = (sentence: PlacedSentence) => layers.some(({ id }) => !isSettled(sentence, id));
  const tagged = chosen.filter(
    (reading) => layers.length === 0 || layers.some(({ id }) => has(reading, id)),
  );
  const all = passagesOf(tagged, isSlow ? MOST_ENCODED_WORDS : Infinity, annotated, isOpen);
  const passages = all.filter(({ isRead }) => isRead);
  const layer = layers.find(({ id }) => id === reviewed);
  const countOf = (parts: readonly { sentences: PlacedSentence[] }[]) =>
    sum(parts.map(({ sentences }) => sentences.length));
  const isReviewed = (reading: Reading) => !layer || has(reading, layer.id);
  const inReview = passages.filter(({ reading }) => isReviewed(reading));
  const open = inReview
    .flatMap(({ sentences }) => sentences)
    .filter(({ pins }) => !pins?.get(reviewed ?? '')?.some(Boolean));
  return {
    unseen: spreadOver(open, UNSEEN_SENTENCES).map(wordsOf),
    queue: layer ? yield* queueOf(inReview, layer) : [],
    openings: chosen.filter(isReviewed).flatMap(({ sentences, spot }) => {
      const first = sentences.find((sentence) => !isSettled(sentence, reviewed ?? ''));
      return first ? spot(extentOf(first)) : [];
    }),
    entities: yield* entitiesOf(all, layers, has),
    lost: readings.flatMap(({ lost }) => lost),
    sentenceCount: countOf(tagged),
    readCount: countOf(passages),
  };
}
