import { ratio, sum } from '../../base/numbers';
import { findHash, hashText } from '../../features/hash';
import { LINE_TESTS } from '../../features/line-attributes';
import { normalise } from '../../features/spelling';
import type { Evidence, ModelInfo, Scorer } from '../model';
import type { TrainingOptions } from '../options';
import { arrayOf, expectIntact, type Parameters } from '../parameters';
import { trainTwice, NO_TAG, type Example, type Trainer } from '../training';
import { checkInterpolationWeights, countTrigrams, smoothedTransitions } from './transitions';

/**
 * An HMM in which each line's tag emits several symbols, one by one: the line's words, or its
 * features (McCallum et al. 2000). It stores counts, with the symbols as hashes.
 */
export const HMM_LINES = 'hmm-lines';

/** The tokens' worth of each tag's emissions that follow those of all tags together. */
const SMOOTHING = 10;

/** Stored models depend on how words are cut here. */
const WORD = /[\p{L}\p{M}]+|\p{N}+|\S/gu;

function symbolsOf(line: string, { emits = 'features' }: TrainingOptions): string[] {
  const text = normalise(line);
  if (emits === 'words') return text.toLowerCase().match(WORD) ?? ['a blank line'];
  return [...LINE_TESTS].flatMap(([name, pattern]) => (pattern.test(text) ? [name] : []));
}

export const trainLineHmm: Trainer = (task) => {
  const { options, tags } = task;
  checkInterpolationWeights(options);
  task.onProgress(0, 'Counting');
  const learn = (examples: readonly Example[]): Parameters => {
    const rows = new Map<number, Float32Array>();
    for (const example of examples) {
      example.tags.forEach((tag, position) => {
        if (tag === NO_TAG) return;
        for (const symbol of symbolsOf(example.words[position]!, options)) {
          const key = hashText(symbol);
          if (!rows.has(key)) rows.set(key, new Float32Array(tags.length));
          rows.get(key)![tag]!++;
        }
      });
    }
    const symbols = Int32Array.from(rows.keys()).sort();
    const symbolCounts = new Float32Array(symbols.length * tags.length);
    symbols.forEach((key, index) => symbolCounts.set(rows.get(key)!, index * tags.length));
    const arrays = { ...countTrigrams(examples, tags.length), symbols, symbolCounts };
    return { kind: HMM_LINES, settings: {}, arrays };
  };
  return { ...trainTwice(task, learn), curve: [], topFeatures: [] };
};

export function openLineHmm({ tags, options }: ModelInfo, parameters: Parameters): Scorer {
  const tagCount = tags.length;
  const symbols = arrayOf(parameters, 'symbols', 'i32');
  const counts = arrayOf(parameters, 'symbolCounts', 'f32', symbols.length * tagCount);
  expectIntact(
    counts.every((count) => count >= 0 && count < 1e15),
    'emissions',
  );
  const totals = new Float64Array(tagCount);
  counts.forEach((count, at) => (totals[at % tagCount]! += count));
  const total = sum(totals);
  const transitions = smoothedTransitions(parameters, tagCount, options);

  /** A symbol that was never seen says nothing. */
  const emitted = (line: string): Evidence[] =>
    symbolsOf(line, options).flatMap((symbol) => {
      const index = findHash(symbols, hashText(symbol));
      if (index < 0) return [];
      const own = counts.subarray(index * tagCount, (index + 1) * tagCount);
      const overall = ratio(sum(own), total);
      const scores = totals.map((size, tag) =>
        Math.log((own[tag]! + SMOOTHING * overall) / (size + SMOOTHING)),
      );
      return [{ label: `emits ${symbol}`, scores }];
    });
  return {
    normalisation: 'joint',
    lattice({ words: lines }) {
      const emissions = new Float64Array(lines.length * tagCount);
      lines.forEach((line, position) => {
        for (const { scores } of emitted(line))
          scores.forEach((score, tag) => (emissions[position * tagCount + tag]! += score));
      });
      return { length: lines.length, tagCount, emissions, transitions };
    },
    evidence: ({ words: lines }, position) => emitted(lines[position]!),
  };
}
