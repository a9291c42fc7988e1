import { expandTemplates } from '../../features/presets';
import { parseTemplates, type FeatureSpec } from '../../features/templates';
import { LINEAR_CHAIN } from '../linear/chain-scorer';
import type { EncodedCorpus } from '../linear/encoded-corpus';
import { encode, fit, optimiserFor } from '../linear/fit';
import { OptionError } from '../options';
import type { Trainer, TrainingTask } from '../training';
import { dictionaryMask, storeDictionary } from './dictionary';
import { warmStart } from './em';
import { normalised, type Counts } from './expected-hmm';
import { NumberedText } from './numbered-text';
import { SwapObjective } from './swap-objective';

const EM_EPOCHS = 6;
const RARE_BELOW = 10;

export const trainContrastive: Trainer = (given) => {
  const isBatch = given.options.optimizer === 'lbfgs';
  const defaults = isBatch ? { epochs: 30, l2: 1 } : { epochs: 5, learningRate: 0.1, l2: 0.1 };
  const task = { ...given, options: { ...defaults, dropout: 0, ...given.options } };
  const text = new NumberedText(task);
  const corpus = encode(task, { spec: specOf(task), denseFrom: 0 });
  const objective = new SwapObjective(corpus, text.allowed, possibleTags(task, text));
  const optimiser = optimiserFor(task, objective);
  optimiser.restore(weightsLike(warmStart(task, text, EM_EPOCHS), text, corpus));
  const trained = fit(task, objective, optimiser, LINEAR_CHAIN);
  return { ...trained, final: storeDictionary(trained.final, task.dictionary) };
};

function specOf({ options: { features = ['spelling'] }, wordLists }: TrainingTask): FeatureSpec {
  const lists = [...wordLists.keys()].map((name) => `list:${name}`);
  const spec = {
    templates: expandTemplates([...features, ...lists], [], []),
    wordLists,
    columns: [],
  };
  const wide = parseTemplates(spec).find(({ atoms }) =>
    atoms.some(({ source, offset }) => offset !== 0 || source.kind !== 'word'),
  );
  if (wide)
    throw new OptionError(
      'features',
      `may read only the word itself for contrastive, unlike "${wide.text}"`,
    );
  return spec;
}

/**
 * The neighbourhood is not told a token's own tag, nor the dictionary's entry for a rare word. The
 * features have to learn those, and so learn to guess at words that the dictionary lacks.
 */
function possibleTags({ training, dictionary }: TrainingTask, text: NumberedText) {
  const listed = training.flatMap(({ words }) =>
    dictionaryMask((word) => dictionary?.get(word), words),
  );
  return listed.map((tags = text.anyTag, token) => {
    const isRare = text.counts[text.tokens[token]!]! < RARE_BELOW;
    return isRare || !tags.includes(text.allowed[token]![0]!) ? text.anyTag : tags;
  });
}

/** Weights that tag about as the HMM of these counts does. */
function weightsLike(counts: Counts, text: NumberedText, corpus: EncodedCorpus): Float32Array {
  const { tagCount, stride, perToken, arena } = corpus;
  const weights = new Float32Array(corpus.weightCount);
  const span = tagCount + 1;
  const q = normalised(counts.transitions, span, 1);
  const shares = normalised(counts.emissions, tagCount, 1e-9);
  const totals = new Float64Array(tagCount).fill(1);
  counts.emissions.forEach((count, at) => (totals[at % tagCount]! += count));
  const priors = normalised(totals, tagCount, 0);
  for (let previous = 0; previous < span; previous++) {
    for (let tag = 0; tag < tagCount; tag++)
      weights[previous * stride + tag] = Math.log(q[previous * span + tag]! / priors[tag]!);
    if (previous < tagCount)
      weights[span * stride + previous] = Math.log(q[previous * span + tagCount]!);
  }

  // log p(tag | word) goes to the template that names the word, unless the word is rare.
  const template = parseTemplates(corpus.spec).findIndex(({ text }) =>
    /^(word|lower)\[0]$/.test(text),
  );
  if (template < 0) return weights;
  const references = arena.i32.subarray((corpus.referencesOf(0) >> 2) + template);
  const rows = new Set<number>();
  text.tokens.forEach((word, token) => {
    if (text.counts[word]! < RARE_BELOW) return;
    const row = references[token * perToken]! >>> 6;
    rows.add(row);
    for (let tag = 0; tag < tagCount; tag++) weights[row + tag]! += shares[word * tagCount + tag]!;
  });
  for (const row of rows) {
    const tally = weights.subarray(row, row + tagCount);
    const top = Math.max(...tally);
    tally.set(tally.map((count) => Math.log(1 + (100 * count) / top)));
  }
  return weights;
}
