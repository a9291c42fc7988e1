import type { EncodedCorpus } from '../linear/encoded-corpus';
import { Objective } from '../linear/objective';

/** For each token of the corpus, the tags that it may take. */
type Choices = readonly (readonly number[])[];

// A sentence and all its swaps form one graph, with four nodes for each place in the sentence: no
// swap so far; the next word, come early; the previous word, come late; the swap is over.
const [BEFORE, EARLY, LATE, AFTER] = [0, 1, 2, 3];
const NODES = 4;
/** Which word stands at each node, from its place; and the nodes of the place before that lead to it. */
const WORD_OFFSETS = [0, 1, -1, 0];
const SOURCES = [[BEFORE], [BEFORE], [EARLY], [LATE, AFTER]];

/**
 * Contrastive estimation (Smith and Eisner 2005): log Z(neighbourhood) - log Z(sentence), where the
 * neighbourhood is the sentence and each copy with two adjacent words swapped. Features read one
 * word each, so a word takes its scores along, and the whole sum is linear in the sentence's length.
 */
export class SwapObjective extends Objective {
  /** exp of the chain, and of each word's scores. */
  private readonly factors: Float64Array;
  private readonly emitted: Float64Array;
  /** A row for each node: the scaled forward sums, and the derivatives by them. */
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  private readonly scales: Float64Array;

  /** The sentence takes the `observed` tags, and its neighbourhood the `possible` ones. */
  constructor(
    corpus: EncodedCorpus,
    private readonly observed: Choices,
    private readonly possible: Choices,
  ) {
    super(corpus);
    const { longest, stride, chainSize } = corpus;
    this.factors = new Float64Array(chainSize);
    this.emitted = new Float64Array(longest * stride);
    this.forward = new Float64Array(longest * NODES * stride);
    this.backward = new Float64Array(this.forward.length);
    this.scales = new Float64Array(longest);
  }

  override use(weights: number): void {
    super.use(weights);
    const chain = this.corpus.arena.floats(this.chain, this.factors.length);
    for (let at = 0; at < chain.length; at++) this.factors[at] = Math.exp(chain[at]!);
  }

  gradient(sentence: number, references: number): number {
    const { arena, stride, firstTokens } = this.corpus;
    const [first, length] = [firstTokens[sentence]!, this.corpus.lengthOf(sentence)];
    this.score(sentence, references);
    const cells = arena.floats(this.cells, length * stride);
    const possible = this.possible.slice(first, first + length);
    possible.forEach((tags, word) => {
      let top = -Infinity;
      for (const tag of tags) top = Math.max(top, cells[word * stride + tag]!);
      for (const tag of tags)
        this.emitted[word * stride + tag] = Math.exp(cells[word * stride + tag]! - top);
    });
    arena.floats(this.tokenGradients, length * stride).fill(0);
    const loss =
      this.expect(possible, NODES, 1) -
      this.expect(this.observed.slice(first, first + length), 1, -1);
    return Number.isFinite(loss) ? loss : NaN;
  }

  /** Returns log Z over the first `kinds` of node, and adds `sign` times its gradient. */
  private expect(choices: Choices, kinds: number, sign: number): number {
    const { factors, emitted, forward, backward, scales } = this;
    const { arena, stride, tagCount, chainSize } = this.corpus;
    const { length } = choices;
    const [start, stop] = [tagCount * stride, (tagCount + 1) * stride];
    const none: readonly number[] = [];
    const tagsAt = (place: number, node: number): readonly number[] =>
      (place === 0 && node > EARLY ? none : choices[place + WORD_OFFSETS[node]!]) ?? none;
    const rowOf = (place: number, node: number): number => (place * NODES + node) * stride;

    let logZ = 0;
    for (let place = 0; place < length; place++) {
      let scale = 0;
      for (let node = 0; node < kinds; node++) {
        const [tags, row] = [tagsAt(place, node), rowOf(place, node)];
        for (const tag of tags) forward[row + tag] = place === 0 ? factors[start + tag]! : 0;
        for (const source of place === 0 ? none : SOURCES[node]!) {
          const from = rowOf(place - 1, source);
          for (const previous of tagsAt(place - 1, source)) {
            const mass = forward[from + previous]! / scales[place - 1]!;
            for (let i = 0; i < tags.length; i++)
              forward[row + tags[i]!]! += mass * factors[previous * stride + tags[i]!]!;
          }
        }
        const word = (place + WORD_OFFSETS[node]!) * stride;
        for (const tag of tags) {
          scale += forward[row + tag]! *= emitted[word + tag]!;
          backward[row + tag] = 0;
        }
      }
      scales[place] = scale;
      if (place < length - 1) logZ += Math.log(scale);
    }
    let ending = 0;
    for (let node = 0; node < kinds; node++) {
      for (const tag of tagsAt(length - 1, node))
        ending += forward[rowOf(length - 1, node) + tag]! * factors[stop + tag]!;
    }
    logZ += Math.log(ending);
    if (!Number.isFinite(logZ)) return NaN;

    const chainGradient = arena.floats(this.chainGradient, chainSize);
    const tokenGradients = arena.floats(this.tokenGradients, length * stride);
    for (let place = length - 1; place >= 0; place--) {
      for (let node = 0; node < kinds; node++) {
        const [tags, row] = [tagsAt(place, node), rowOf(place, node)];
        const word = (place + WORD_OFFSETS[node]!) * stride;
        for (const tag of tags) {
          if (place === length - 1) backward[row + tag] = (sign * factors[stop + tag]!) / ending;
          const share = forward[row + tag]! * backward[row + tag]!;
          tokenGradients[word + tag]! += share;
          if (place === length - 1) chainGradient[stop + tag]! += share;
          if (place === 0) chainGradient[start + tag]! += share;
          else backward[row + tag]! *= emitted[word + tag]! / scales[place - 1]!;
        }
        for (const source of place === 0 ? none : SOURCES[node]!) {
          const from = rowOf(place - 1, source);
          for (const previous of tagsAt(place - 1, source)) {
            const mass = forward[from + previous]!;
            let total = 0;
            for (let i = 0; i < tags.length; i++) {
              const edge = previous * stride + tags[i]!;
              const onward = factors[edge]! * backward[row + tags[i]!]!;
              chainGradient[edge]! += mass * onward;
              total += onward;
            }
            backward[from + previous]! += total;
          }
        }
      }
    }
    return logZ;
  }
}
