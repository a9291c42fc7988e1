import type { Scores } from '../../lattice/lattice';
import type { Example } from '../training';
import type { EncodedCorpus } from './encoded-corpus';
import type { Prior } from './objective';

/**
 * Only the change from a base model is learned and penalised, so the base is not forgotten. It
 * scores the first `known` of the corpus's tags.
 */
export function priorOf(
  corpus: EncodedCorpus,
  known: number,
  emissionsOf: (example: Example) => Scores,
  baseChain: Float32Array,
): Prior {
  const { arena, stride, tagCount, firstTokens } = corpus;
  const prior = {
    rows: arena.allocate(corpus.gold.length * corpus.rowBytes),
    chain: arena.allocate(corpus.chainSize * 4),
  };
  corpus.examples.forEach((example, sentence) => {
    const emissions = emissionsOf(example);
    for (let position = 0; position < example.words.length; position++) {
      const row = arena.floats(
        prior.rows + (firstTokens[sentence]! + position) * corpus.rowBytes,
        stride,
      );
      row
        .fill(-Infinity, tagCount)
        .set(emissions.subarray(position * known, (position + 1) * known));
    }
  });
  for (let row = 0; row < known + 2; row++) {
    const target = (prior.chain >> 2) + (row < known ? row : row - known + tagCount) * stride;
    arena.f32.set(baseChain.subarray(row * known, (row + 1) * known), target);
  }
  return prior;
}
