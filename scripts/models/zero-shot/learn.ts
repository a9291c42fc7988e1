// Learns which words are mentions of which names, a few names at a time.
import { Random } from '../../../src/base/random';
import type { Encoder } from '../../../src/encoder/encoder';
import { learnClass, NEGLIGIBLE, scoresIn } from '../../../src/models/network/choice';
import { fit } from '../../../src/models/network/fit';
import { commonFeatures, NO_DROPOUT, spellingFeatures } from '../../../src/models/network/reader';
import type { Part } from '../../../src/models/parameters';
import {
  MEANING_WIDTH,
  type Name,
  nameOf,
  ZeroShotNetwork,
} from '../../../src/models/zero-shot/network';
import { checkpoint } from '../checkpoint';
import type { Synset } from '../wordnet';
import type { Example } from './examples';
import { type Mention, phraseOf } from './mentions';
import type { Taxonomy } from './taxonomy';

export const RECIPE = {
  shape: { inputs: 1152, embedding: 32, width: 256, layers: 1 },
  dropout: { features: 0.2, vectors: 0.15, states: 0.1 },
  nameDropout: { features: 0.3, vectors: 0.1, states: 0 },
  epochs: 3,
  rowsAtOnce: 700,
  rate: 0.003,
  decay: 0.05,
  /** A batch has so many names of its own mentions, and so many others. */
  ownNames: 96,
  otherNames: 32,
  leastMentions: 4,
  leastWordCount: 12,
  /** How often a name is given as its definition. */
  glossShare: 0.2,
};
const REFERENCE_MENTIONS = 600;

interface Type {
  name: string;
  /** Of a mention that is only known to be one of these, it is open whether it has this type. */
  above: Set<Synset>;
  spellings: Name[];
}

/** A type that a term of the corpus has. Events and products are named things, though WordNet counts any act as one. */
function namesOf(taxonomy: Taxonomy, { kinds, names, isTerm }: Mention, text: string): string[] {
  const ancestors = kinds.flatMap((kind) =>
    [...taxonomy.ancestorsOf(kind)].slice(Number(!!isTerm)),
  );
  const inherited = ancestors.flatMap((each) => taxonomy.namesOf(each));
  const isPlain = (name: string) =>
    /^(?:event|product|location|work)$/.test(name) && text === text.toLowerCase();
  return [...new Set([...names, ...inherited.filter((name) => !isPlain(name))])];
}

export function learnZeroShot(
  taxonomy: Taxonomy,
  examples: readonly Example[],
  encoder: Encoder,
  recipe = RECIPE,
): Part {
  const [random, counts] = [new Random(1), new Map<string, number>()];
  const named = new Map<Mention, string[]>();
  for (const { words, mentions } of examples) {
    for (const mention of mentions) {
      named.set(
        mention,
        namesOf(taxonomy, mention, words.slice(mention.start, mention.end).join(' ')),
      );
      for (const name of named.get(mention)!) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const spelled = (text: string) => {
    const words = text
      .toLowerCase()
      .match(/\p{L}+/gu)
      ?.slice(0, 14) ?? [text];
    return nameOf(words, encoder.encode(words));
  };
  const types = new Map<string, Type>();
  for (const [name, count] of counts) {
    if (count < recipe.leastMentions) continue;
    const gloss = taxonomy.senseAmong(name)?.gloss.replace(/^\(.*?\)|;.*/g, '');
    const spellings = [name, ...(gloss ? [gloss] : [])].map(spelled);
    types.set(name, { name, above: taxonomy.kindsAbove(name), spellings });
  }
  const all = [...types.values()];
  const typesOf = new Map(
    [...named].map(([mention, names]) => [
      mention,
      new Set(names.flatMap((name) => types.get(name) ?? [])),
    ]),
  );
  const features = new Map(examples.map((each) => [each, each.words.map(spellingFeatures)]));
  const known = {
    words: commonFeatures([...features.values()].flat(), recipe.leastWordCount),
    names: commonFeatures(
      all.map(({ spellings }) =>
        spellings[0]!.features.slice(Number(spellings[0]!.features.length === 2)),
      ),
      1,
    ),
  };
  console.log(
    `${all.length} names, ${named.size} mentions, ${known.words.length} + ${known.names.length} features`,
  );
  const settings = { shape: recipe.shape };
  const network = new ZeroShotNetwork(settings, known);
  const { tape } = network;
  const read = (batch: readonly Example[], dropout = recipe.dropout) =>
    network.read(
      batch.map((each) => ({ features: features.get(each)!, vectors: each.vectors })),
      dropout,
    );

  function learn(batch: readonly Example[]): number {
    const present = batch.flatMap(({ mentions }) =>
      mentions.flatMap((mention) => [...typesOf.get(mention)!]),
    );
    const others = Array.from({ length: recipe.otherNames }, () => all[random.below(all.length)]!);
    const asked = [
      ...new Set([...[...new Set(random.shuffled(present))].slice(0, recipe.ownNames), ...others]),
    ];
    const spellings = asked.map((type) =>
      type.spellings.at(random.fraction() < recipe.glossShare ? -1 : 0)!,
    );
    const [{ meanings, edges }, names] = [read(batch), network.name(spellings, recipe.nameDropout)];
    let [first, loss] = [0, 0];
    const judge = (row: number, type: number, target: number) => {
      const p = 1 / (1 + Math.exp(-tape.dot(meanings, row, names, type)));
      if (Math.abs(p - target) > 10 * NEGLIGIBLE)
        tape.dotBack(meanings, row, names, type, p - target);
      loss -= Math.log(Math.max(1e-9, target ? p : 1 - p));
    };
    for (const { words, mentions, open } of batch) {
      const isCovered = words.map(() => false);
      for (const mention of mentions) {
        const [own, lemma] = [
          typesOf.get(mention)!,
          taxonomy.lemmaOf(phraseOf(words.slice(mention.start, mention.end))),
        ];
        const targets = asked.map((type) =>
          own.has(type)
            ? 1
            : type.name !== lemma && mention.kinds.some((kind) => type.above.has(kind))
              ? undefined
              : 0,
        );
        for (let word = mention.start; word < mention.end; word++) {
          isCovered[word] = true;
          targets.forEach(
            (target, type) => target !== undefined && judge(first + word, type, target),
          );
          const isEdgeOpen =
            word === mention.start && open[word - 1] && !mentions.some(({ end }) => end === word);
          if (!isEdgeOpen)
            loss += learnClass(tape, edges, first + word, 2, Number(word > mention.start));
        }
      }
      words.forEach((_, word) => {
        if (!isCovered[word] && !open[word])
          asked.forEach((_, type) => judge(first + word, type, 0));
      });
      first += words.length;
    }
    return loss;
  }

  /** Some mentions' vectors, by which a name's breadth is measured. */
  function stored(): Part {
    const sample = new Random(1)
      .shuffled(examples)
      .filter(({ mentions }) => mentions.length > 0)
      .slice(0, REFERENCE_MENTIONS);
    const reference = sample.flatMap((each, at) => {
      tape.start();
      return [
        ...scoresIn(
          tape,
          read([each], NO_DROPOUT).meanings,
          each.mentions[at % each.mentions.length]!.end - 1,
          MEANING_WIDTH,
        ),
      ];
    });
    return {
      settings: { zeroShot: settings },
      arrays: {
        ...network.weights.stored('zeroShot'),
        'zeroShot.words': known.words,
        'zeroShot.names': known.names,
        'zeroShot.reference': Int16Array.from(reference, (value) => Math.round(value * 16)),
      },
    };
  }

  fit(tape, examples, {
    ...recipe,
    random,
    rowsOf: ({ words }) => words.length,
    learn,
    onProgress: () => undefined,
    onEpoch: (loss) => checkpoint('zero-shot', loss, stored()),
  });
  return stored();
}
