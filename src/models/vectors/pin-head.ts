// The encoder settles each word before the chain is asked, so the chain alone hardly moves a pin's
// neighbours. A pin head is a small network that does: it has learned what else is misread where a
// word is. Stored models depend on its inputs and outputs.
import * as v from 'valibot';
import type { Scores } from '../../lattice/lattice';
import { arrayOf, expectIntact, settingsOf, type Parameters } from '../parameters';
import { NO_TAG } from '../training';

/** How many words to each side a pin moves. */
const REACH = 3;
/** A tag whose log-probability is this far below 0 counts as ruled out. */
const RULED_OUT = 12;
const NEGLIGIBLE = 0.005;
/** Words that join others of a kind, which the tags' scores alone do not show. */
const JOINERS = new Set([',', 'and', 'or', '&', '/']);
/** Inputs with a value for each tag: four always, three past a joiner, and two for each offset. */
const BLOCKS = 4 + 3 + 2 * (2 * REACH + 1);

/** One hidden layer of rectified units. It knows the first `tagCount` of a model's tags. */
export interface PinHead {
  tagCount: number;
  width: number;
  /** A row of `width` for each input. */
  hidden: Float32Array;
  /** A row of `width` for each tag, then one for each of a link's `shapes`. */
  output: Float32Array;
}

export interface Pinned {
  words: readonly string[];
  /** The encoder's own, a row for each word. */
  scores: Scores;
  /** A tag's index or NO_TAG for each word. */
  pins: readonly number[];
}

/** What the head reads of one pin and one open word near it. */
export interface Link {
  word: number;
  /** How much the link counts: the chance that the encoder's reading of the pinned word was another. */
  share: number;
  inputs: [index: number, value: number][];
  /** Rows of scores that the head may add any multiple of, such as that for the pin's own tag. */
  shapes: Float32Array[];
}

const SHAPES = 3;
const inputCountOf = (tagCount: number): number => BLOCKS * tagCount + 2;

export function blankPinHead(tagCount: number, width: number): PinHead {
  const hidden = new Float32Array(inputCountOf(tagCount) * width);
  return { tagCount, width, hidden, output: new Float32Array((tagCount + SHAPES) * width) };
}

function logSoftmax(scores: Scores): Float32Array {
  const top = Math.max(...scores);
  let total = 0;
  for (const score of scores) total += Math.exp(score - top);
  return Float32Array.from(scores, (score) => score - top - Math.log(total));
}

/** A pin that the encoder expected has no links. */
export function linksOf(tagCount: number, { words, scores, pins }: Pinned): Link[] {
  const stride = scores.length / pins.length;
  const logsAt = (at: number) => logSoftmax(scores.subarray(at * stride, at * stride + tagCount));
  const links: Link[] = [];
  const totals = new Float32Array(pins.length);
  pins.forEach((pin, at) => {
    if (pin === NO_TAG || pin >= tagCount) return;
    const logs = logsAt(at);
    const belief = logs.map(Math.exp);
    const share = 1 - belief[pin]!;
    if (share < NEGLIGIBLE) return;
    const pinned = logs.map((_, tag) => Number(tag === pin));
    for (let word = at - REACH; word <= at + REACH; word++) {
      if (pins[word] !== NO_TAG) continue;
      const own = logsAt(word);
      const openness = own.map((log) => Math.max(0, 1 + log / RULED_OUT));
      const inputs: Link['inputs'] = [
        [0, 1],
        [1, Math.min(1, -logs[pin]! / RULED_OUT)],
      ];
      const add = (row: Float32Array, block: number) =>
        row.forEach((value, tag) => {
          if (value > NEGLIGIBLE) inputs.push([2 + block * tagCount + tag, value]);
        });
      const chances = own.map(Math.exp);
      [pinned, belief, chances, openness].forEach(add);
      const between = words.slice(Math.min(at, word) + 1, Math.max(at, word));
      if (between.some((each) => JOINERS.has(each.toLowerCase())))
        [pinned, belief, chances].forEach((row, block) => add(row, 4 + block));
      [pinned, belief].forEach((row, block) => add(row, 7 + 2 * (word - at + REACH) + block));
      links.push({ word, share, inputs, shapes: [pinned, belief, openness.map((x) => 4 * x)] });
      totals[word]! += share;
    }
  });
  // Several pins tell of one misreading, so their pulls are averaged.
  for (const link of links) link.share /= Math.max(1, totals[link.word]!);
  return links;
}

/** Adds the link's pull to its word's row of `pulls`, and returns the hidden units. */
export function addPull(head: PinHead, link: Link, pulls: Float32Array, stride: number) {
  const { tagCount, width, hidden, output } = head;
  const units = new Float32Array(width);
  for (const [index, value] of link.inputs)
    for (let unit = 0; unit < width; unit++) units[unit]! += value * hidden[index * width + unit]!;
  for (let unit = 0; unit < width; unit++) units[unit] = Math.max(0, units[unit]!);
  const row = link.word * stride;
  for (let out = 0; out < tagCount + SHAPES; out++) {
    let value = 0;
    for (let unit = 0; unit < width; unit++) value += units[unit]! * output[out * width + unit]!;
    value *= link.share;
    if (out < tagCount) pulls[row + out]! += value;
    else link.shapes[out - tagCount]!.forEach((by, tag) => (pulls[row + tag]! += value * by));
  }
  return units;
}

/** What the pins add to the scores of the open words. */
export function pullsOf(head: PinHead, sentence: Pinned): Float32Array {
  const { scores, pins } = sentence;
  const pulls = new Float32Array(scores.length);
  for (const link of linksOf(head.tagCount, sentence))
    addPull(head, link, pulls, scores.length / pins.length);
  return pulls;
}

const size = v.pipe(v.number(), v.integer(), v.minValue(1));
const SettingsSchema = v.object({ pinHead: v.optional(v.object({ tagCount: size, width: size })) });

export function withPinHead(parameters: Parameters, head: PinHead | undefined): Parameters {
  if (!head) return parameters;
  const { hidden, output, ...pinHead } = head;
  return {
    ...parameters,
    settings: { ...parameters.settings, pinHead },
    arrays: { ...parameters.arrays, 'pins.hidden': hidden, 'pins.output': output },
  };
}

export function storedPinHead(parameters: Parameters, modelTagCount: number): PinHead | undefined {
  const { pinHead } = settingsOf(parameters, SettingsSchema);
  if (!pinHead) return undefined;
  const { tagCount, width } = pinHead;
  const hidden = arrayOf(parameters, 'pins.hidden', 'f32', inputCountOf(tagCount) * width);
  const output = arrayOf(parameters, 'pins.output', 'f32', (tagCount + SHAPES) * width);
  const areFinite = hidden.every(Number.isFinite) && output.every(Number.isFinite);
  expectIntact(tagCount <= modelTagCount && areFinite, 'pin head');
  return { tagCount, width, hidden, output };
}
