// Gives a bundled model its pin head.
import { spansOf } from '../../src/document/iob';
import type { Sentence } from '../../src/corpus/sentence';
import { withSpansClosed } from '../../src/models/closed-spans';
import { decode, type Pins, solve } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import { openModel } from '../../src/models/open';
import { NO_TAG } from '../../src/models/training';
import { withPinHead } from '../../src/models/vectors/pin-head';
import { readData } from '../data';
import {
  inTable,
  mapTokens,
  onItsTypes,
  readExtraEntities,
  readGum,
  retyped,
  wordsOf,
} from './corpora';
import {
  FAR_FETCHED,
  withListsSwapped,
  withNamesSwapped,
  withPhrasesDisguised,
  withWordsSwapped,
} from './misreadings';
import { learnPinHead, type Lesson } from './pin-learner';

/** The weight of a correction that leaves another mistake beside it. More mends more, and spoils more. */
const MENDING_WEIGHT = 1.5;
const LONGEST_OF_FEW_NERD = 30;
const FEW_NERD_TYPES = {
  person: 'PER',
  location: 'LOC',
  building: 'LOC',
  organization: 'ORG',
  product: 'PRODUCT',
  art: 'WORK',
  event: 'EVENT',
};

/** The pins of each single correction: a wrong word, or the whole span that it is in or was taken for. */
export function correctionsOf(gold: Pins, found: readonly string[]): Pins[] {
  const spans = [...spansOf(gold), ...spansOf(found)];
  const corrections = new Map<number, Pins>();
  gold.forEach((tag, at) => {
    if (tag === undefined || tag === found[at]) return;
    const span = spans.find(({ start, end }) => start <= at && at < end);
    const { start, end } = span ?? { start: at, end: at + 1 };
    corrections.set(
      start,
      gold.map((each, word) => (start <= word && word < end ? each : undefined)),
    );
  });
  return [...corrections.values()];
}

function lessonsIn(model: Model, sentence: Sentence): Lesson[] {
  const input = { words: wordsOf(sentence) };
  const wanted = sentence.tokens.map(({ tag }) => tag);
  const indexOf = (tag: string | undefined) => (tag ? model.info.tags.indexOf(tag) : NO_TAG);
  const gold = sentence.tokens.map(({ tag, p }) => (p === FAR_FETCHED ? NO_TAG : indexOf(tag)));
  const unpinned = model.lattice(input);
  const scored = { ...model, lattice: () => unpinned };
  const scores = Float32Array.from(unpinned.emissions);
  return correctionsOf(wanted, decode(scored, input).tags).map((pins) => {
    const { lattice, path } = solve(withSpansClosed(scored, pins), input, pins);
    const isWrongBeside = (tag: number, at: number) =>
      tag !== NO_TAG && tag !== path[at] && (pins[at - 1] ?? pins[at + 1]) !== undefined;
    const weight = gold.some(isWrongBeside) ? MENDING_WEIGHT : 1;
    return { ...input, scores, pins: pins.map(indexOf), lattice, gold, weight };
  });
}

async function partsOfSpeech(layer: string): Promise<Sentence[]> {
  const read = async (each: 'upos' | 'xpos') => [
    ...(await readData('ewt/train.conllu', { layer: each })),
    ...(await readGum(each)),
  ];
  // With both tags, so that a phrase is known by its Universal ones.
  const [upos, xpos] = [await read('upos'), await read('xpos')];
  const both = upos.map(({ tokens }, at) => ({
    tokens: tokens.map(({ text, tag }, i) => ({
      text,
      tag: `${tag!} ${xpos[at]!.tokens[i]!.tag!}`,
    })),
  }));
  const misread = [1, 2].flatMap((seed) => [
    ...withWordsSwapped(both, seed),
    ...withPhrasesDisguised(both, seed),
  ]);
  return mapTokens([...both, ...misread], (token) => ({
    ...token,
    tag: token.tag!.split(' ')[layer === 'upos' ? 0 : 1],
  }));
}

async function names(): Promise<Sentence[]> {
  // The last thousand are for measuring.
  const fewNerd = (await readData('names/fewnerd.iob2'))
    .slice(0, -1000)
    .filter(({ tokens }) => tokens.length <= LONGEST_OF_FEW_NERD);
  const all = [
    ...(await readData('uner/train.iob2')),
    ...(await readExtraEntities()).wikiGold,
    ...retyped(fewNerd, inTable(FEW_NERD_TYPES)),
  ];
  return [
    ...all,
    ...[1, 2].flatMap((seed) => withNamesSwapped(all, seed)),
    ...withListsSwapped(all, 1),
  ];
}

export async function pinLessons(model: Model): Promise<Lesson[]> {
  const { layer = 'upos', scheme } = model.info;
  if (scheme !== 'iob2')
    return (await partsOfSpeech(layer)).flatMap((each) => lessonsIn(model, each));
  return (await names()).flatMap((each) => lessonsIn(model, onItsTypes(model, [each])[0]!));
}

/** The model's other weights stay as they are, so without pins it tags as before. */
export async function withPinsLearned(model: Model): Promise<Model> {
  const { info, parameters, encoder } = model;
  const head = learnPinHead(await pinLessons({ ...model, pulls: undefined }), info.temperature);
  return openModel(info, withPinHead(parameters, head), encoder);
}
