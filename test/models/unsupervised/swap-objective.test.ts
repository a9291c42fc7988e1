import { expect, test } from 'vitest';
import { range, sum } from '../../../src/base/numbers';
import { encode } from '../../../src/models/linear/fit';
import { batchGradient } from '../../../src/models/linear/lbfgs';
import { NumberedText } from '../../../src/models/unsupervised/numbered-text';
import { SwapObjective } from '../../../src/models/unsupervised/swap-objective';
import { combinations, taskOf } from './fixtures';

const task = taskOf(['a b c a d', 'c', 'b d', 'd c/1 a'], { a: [0, 1], b: [2], d: [0, 2] });
const text = new NumberedText(task);
const possible = text.allowed.map((tags) => (tags.length === 1 ? text.anyTag : tags));
const spec = { templates: ['word'], wordLists: new Map(), columns: [] };
const corpus = encode(task, { spec, denseFrom: 0 });
const objective = new SwapObjective(corpus, text.allowed, possible);
const [address, gradientAddress] = [corpus.allocateWeights(), corpus.allocateWeights()];
const weights = corpus.arena.floats(address, corpus.weightCount);
weights.set(weights.map(() => 2 * task.random.fraction() - 1));
const loss = () => batchGradient(objective, range(task.training.length), address, gradientAddress);

/** Z of some tokens in this order, by enumeration. */
function partition(tokens: number[], choices: typeof possible): number {
  const { stride, tagCount, arena } = corpus;
  const scoreOf = (path: number[]) =>
    weights[(tagCount + 1) * stride + path.at(-1)!]! +
    sum(
      path.map((tag, place) => {
        const row = arena.i32[(corpus.referencesOf(0) >> 2) + tokens[place]!]! >>> 6;
        return weights[row + tag]! + weights[(path[place - 1] ?? tagCount) * stride + tag]!;
      }),
    );
  return sum(
    combinations(tokens.map((token) => choices[token]!))
      .map(scoreOf)
      .map(Math.exp),
  );
}

test('the loss equals enumeration over the sentence and its swaps', () => {
  let expected = 0;
  text.forEachSentence((first, end) => {
    const tokens = range(end).slice(first);
    const swaps = tokens.slice(1).map((token, at) => tokens.toSpliced(at, 2, token, token - 1));
    expected += Math.log(sum([tokens, ...swaps].map((each) => partition(each, possible))));
    expected -= Math.log(partition(tokens, text.allowed));
  });
  expect(loss()).toBeCloseTo(expected, 4);
});

test('the gradient matches finite differences', () => {
  loss();
  const gradient = corpus.arena.floats(gradientAddress, corpus.weightCount).slice();
  expect(Math.max(...gradient)).toBeGreaterThan(0.1);
  weights.forEach((weight, index) => {
    const [above, below] = [0.01, -0.01].map((step) => {
      weights[index] = weight + step;
      return loss();
    });
    weights[index] = weight;
    expect(gradient[index]).toBeCloseTo((above! - below!) / 0.02, 3);
  });
});
