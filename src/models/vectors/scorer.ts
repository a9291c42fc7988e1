import { InputError } from '../../base/problem';
import type { Encoder } from '../../encoder/encoder';
import { chainOfRows } from '../../lattice/lattice';
import { FeatureScorer } from '../linear/feature-scorer';
import { storedWeights } from '../linear/stored';
import type { Evidence, ModelInfo, Scorer } from '../model';
import { expectIntact, type Parameters } from '../parameters';
import { Head } from './head';
import { pullsOf, storedPinHead } from './pin-head';
import { storedVectorWeights } from './weights';

export const VECTOR_CHAIN = 'vector-chain';

/** How many words to each side are accounted for one by one. */
const REACH = 12;

/** A CRF whose scores come from an encoder's vectors, and from its features if it has any. */
export function openVectorChain(info: ModelInfo, parameters: Parameters, given?: Encoder): Scorer {
  const encoder = checked(info, given);
  const tagCount = info.tags.length;
  const { spec, table, chain } = storedWeights(info, parameters);
  const weights = storedVectorWeights(parameters, tagCount);
  expectIntact(weights.columns <= encoder.vectorSize, 'weights');
  const head = new Head(weights, encoder.vectorSize);
  const features = table.keys.length > 0 ? new FeatureScorer(spec, table, tagCount) : undefined;
  const transitions = chainOfRows(chain, tagCount);
  const blank = (words: readonly string[]) => new Float32Array(words.length * tagCount);
  const pinHead = storedPinHead(parameters, tagCount);
  return {
    normalisation: 'global',
    prepare: () => features?.prepare() ?? true,
    lattice: (input) => ({
      length: input.words.length,
      tagCount,
      emissions: head.add(
        features?.score(input) ?? blank(input.words),
        encoder.vectorsOf(input.words),
      ),
      transitions,
    }),
    // The pin head reads the vectors' scores alone, so a pin still pulls once features have learned it.
    pulls:
      pinHead &&
      (({ words }, pins) =>
        pullsOf(pinHead, {
          words,
          pins,
          scores: head.add(blank(words), encoder.vectorsOf(words)),
        })),
    evidence(input, position) {
      const scoresIn = (from: number, to: number): Float32Array => {
        const words = input.words.slice(from, to);
        const row = (position - from) * tagCount;
        return head.add(blank(words), encoder.vectorsOf(words)).subarray(row, row + tagCount);
      };
      return [
        ...(features?.evidence(input, position) ?? []),
        ...wordByWord(input.words, position, scoresIn),
      ];
    },
  };
}

function checked({ encoder: wanted }: ModelInfo, encoder: Encoder | undefined): Encoder {
  expectIntact(wanted !== undefined, 'header');
  if (encoder?.checksum === wanted.checksum) return encoder;
  const needed = `it needs the encoder "${wanted.name}" with SHA-256 ${wanted.checksum}`;
  throw new InputError(
    encoder ? `${needed}, and the one that was found has ${encoder.checksum}` : needed,
  );
}

/**
 * The encoder reads the word alone, then with one more neighbour each time, nearest first. Each
 * word is credited with the change that it brings, so the parts add up to the scores.
 */
function wordByWord(
  words: readonly string[],
  position: number,
  scoresIn: (from: number, to: number) => Float32Array,
): Evidence[] {
  const evidence: Evidence[] = [];
  let before: Float32Array | undefined;
  let [from, to] = [position, position + 1];
  const credit = (label: string): void => {
    const scores = scoresIn(from, to);
    evidence.push({ label, scores: scores.map((score, tag) => score - (before?.[tag] ?? 0)) });
    before = scores;
  };
  credit(`context[0]=${words[position]!}`);
  for (let distance = 1; distance <= REACH; distance++) {
    if (from > 0) credit(`context[-${distance}]=${words[--from]!}`);
    if (to < words.length) credit(`context[+${distance}]=${words[to++]!}`);
  }
  if (to - from < words.length) {
    [from, to] = [0, words.length];
    credit('rest of the sentence');
  }
  return evidence;
}
