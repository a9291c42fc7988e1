// Learns a parser. Arcs are learned as a CRF over trees, so a sentence may have only some of its heads.
import { range, sum } from '../../base/numbers';
import type { Random } from '../../base/random';
import { NO_FEATURES } from '../../corpus/feats';
import type { WordSyntax } from '../../corpus/sentence';
import { treeMarginals, withPinnedHeads } from '../../lattice/trees';
import { learnCandidate, learnClass } from '../network/choice';
import { fit, type Schedule } from '../network/fit';
import { commonFeatures, type Dropout, type Reading, type Shape } from '../network/reader';
import { lexiconKeysOf, type Script, scriptOf } from './lemmas';
import { type Scored, SyntaxNetwork, type SyntaxSettings } from './network';
import { type WordColumn, wordFeatures } from './network';
import { Candidates } from './parser';

export interface TreeExample {
  words: readonly string[];
  /** Predicted parts of speech, with mistakes like those that the parser will meet. */
  tags: readonly string[];
  gold: readonly WordSyntax[];
  vectors?: Int8Array;
}

export interface SyntaxRecipe extends Schedule {
  shape: Shape;
  dropout: Dropout;
  /** A rarer feature gets no embedding. */
  leastCount: number;
}

export interface LearnedSyntax {
  settings: SyntaxSettings;
  network: SyntaxNetwork;
  features: Int32Array;
  lexicon: Int32Array;
}

interface Choice {
  column: WordColumn;
  word: number;
  candidates: readonly number[];
  target: number;
}

export interface PreparedTree extends Reading {
  heads: (number | undefined)[];
  deprels: (number | undefined)[];
  choices: Choice[];
}

/** Gives each different value the next index. */
class Numbering<Value> {
  readonly values: Value[] = [];
  private readonly indexes = new Map<string, number>();

  of(value: Value): number {
    const key = JSON.stringify(value);
    if (!this.indexes.has(key)) this.indexes.set(key, this.values.push(value) - 1);
    return this.indexes.get(key)!;
  }
}

export function prepareTrees(examples: readonly TreeExample[], recipe: SyntaxRecipe) {
  const [deprels, scripts] = [new Numbering<[string, boolean]>(), new Numbering<Script>()];
  const values = {
    xpos: new Numbering<[string, string]>(),
    feats: new Numbering<[string, string]>(),
  };
  const hasFeatures = examples.some(({ gold }) =>
    gold.some(({ feats = NO_FEATURES }) => feats !== NO_FEATURES),
  );
  const keys = new Set<number>();
  const targets = examples.map(({ words, gold }) =>
    gold.map(({ upos, lemma, xpos, feats }, word): Partial<Record<WordColumn, number>> => {
      if (upos === undefined) return {};
      const script = lemma === undefined ? undefined : scriptOf(words[word]!, upos, lemma);
      if (script) for (const key of lexiconKeysOf(words[word]!, upos, lemma!)) keys.add(key);
      return {
        ...(script && { scripts: scripts.of(script) }),
        ...(xpos && { xpos: values.xpos.of([upos, xpos]) }),
        ...(feats && hasFeatures && { feats: values.feats.of([upos, feats]) }),
      };
    }),
  );
  const lists = { scripts: scripts.values, xpos: values.xpos.values, feats: values.feats.values };
  const lexicon = Int32Array.from(keys).sort();
  const all = new Candidates(lists, lexicon);
  const prepared = examples.map(({ words, tags, gold, vectors }, at): PreparedTree => {
    const candidatesOf = (column: WordColumn, word: number, upos: string) =>
      column === 'scripts'
        ? all.lemmas.candidatesFor(words[word]!, upos).map(({ script }) => script)
        : all.of(column, upos);
    return {
      features: words.map((word, index) => wordFeatures(word, tags[index]!)),
      vectors,
      heads: gold.map(({ head }) => head),
      deprels: gold.map(({ head, deprel }, word) =>
        head === undefined || !deprel ? undefined : deprels.of([deprel, head === word]),
      ),
      choices: targets[at]!.flatMap((own, word) =>
        (Object.entries(own) as [WordColumn, number][]).flatMap(([column, target]) => {
          const candidates = candidatesOf(column, word, gold[word]!.upos!);
          return candidates.length > 1 ? { column, word, candidates, target } : [];
        }),
      ),
    };
  });
  const settings = { shape: recipe.shape, deprels: deprels.values, ...lists, temperature: 1 };
  const features = commonFeatures(
    prepared.flatMap((each) => each.features),
    recipe.leastCount,
  );
  const network = new SyntaxNetwork(settings, features);
  return { prepared, learned: { settings, network, features, lexicon } satisfies LearnedSyntax };
}

/**
 * Sets the gradient of a sentence's arcs. The loss is ln Z less the same over the trees that have
 * the known heads.
 */
function learnArcs(
  network: SyntaxNetwork,
  scored: Scored,
  first: number,
  heads: PreparedTree['heads'],
) {
  const { length } = heads;
  const scores = network.arcScores(scored, first, length);
  const { marginals: slopes, logZ } = treeMarginals(scores, length);
  let known = 0;
  if (heads.includes(undefined)) {
    const { marginals, logZ: own } = treeMarginals(withPinnedHeads(scores, heads), length);
    marginals.forEach((p, at) => (slopes[at]! -= p));
    known = own;
  } else {
    heads.forEach((head, word) => {
      slopes[word * length + head!]!--;
      known += scores[word * length + head!]!;
    });
  }
  network.arcScoresBack(scored, first, length, slopes);
  return logZ - known;
}

/** Runs the network on a batch, sets the gradients of its outputs, and returns the loss. */
export function learnTrees(
  { network, settings }: LearnedSyntax,
  batch: readonly PreparedTree[],
  dropout: Dropout,
): number {
  const [{ tape, tables }, scored] = [network, network.run(batch, dropout)];
  const [arcs, targets] = [[] as [number, number][], [] as number[]];
  let [first, loss] = [0, 0];
  for (const { heads, deprels, choices } of batch) {
    loss += learnArcs(network, scored, first, heads);
    deprels.forEach((deprel, word) => {
      if (deprel === undefined) return;
      arcs.push([first + word, first + heads[word]!]);
      targets.push(deprel);
    });
    for (const { column, word, candidates, target } of choices)
      loss += learnCandidate(
        tape,
        [scored.words, first + word],
        tables[column],
        candidates,
        target,
      );
    first += heads.length;
  }
  const [scores, count] = [network.deprelScores(scored, arcs), settings.deprels.length];
  return (
    loss + sum(range(arcs.length).map((row) => learnClass(tape, scores, row, count, targets[row]!)))
  );
}

export function learnSyntax(
  examples: readonly TreeExample[],
  recipe: SyntaxRecipe,
  task: {
    random: Random;
    onProgress(fraction: number): void;
    onEpoch?(loss: number, learned: LearnedSyntax): void;
  },
): LearnedSyntax {
  const { prepared, learned } = prepareTrees(examples, recipe);
  fit(learned.network.tape, prepared, {
    ...recipe,
    ...task,
    rowsOf: ({ heads }) => heads.length,
    learn: (batch) => learnTrees(learned, batch, recipe.dropout),
    onEpoch: (loss) => task.onEpoch?.(loss, learned),
  });
  return learned;
}
