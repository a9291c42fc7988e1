// Learns a role labeller from parsed sentences with their predicates.
import { sum } from '../../base/numbers';
import type { Random } from '../../base/random';
import type { Frame } from '../../corpus/sentence';
import { learnCandidate, learnClass } from '../network/choice';
import { fit, type Schedule } from '../network/fit';
import { commonFeatures, type Dropout, type Shape } from '../network/reader';
import { lemmaOf, type Node, placeFeatures, wordFeatures } from './features';
import { RoleNetwork, roleTagOf } from './network';
import type { LearnedRoles } from './stored';

export interface RoleExample {
  words: readonly string[];
  /** Each pass reads one of them. Some should be as wrong as a parser is on new text. */
  trees: readonly (readonly Node[])[];
  frames: readonly Frame[];
  vectors?: Int8Array;
}

export interface RoleRecipe extends Schedule {
  shape: Shape;
  predicateLayers: number;
  dropout: Dropout;
  /** A rarer feature gets no embedding. */
  leastCount: number;
}

export function prepareRoles(examples: readonly RoleExample[], recipe: RoleRecipe): LearnedRoles {
  const frames = examples.flatMap((each) => each.frames);
  const roles = [
    ...new Set(frames.flatMap((each) => each.arguments.map(({ type }) => type))),
  ].sort();
  const rolesets = [...new Set(frames.map(({ roleset }) => roleset))].sort();
  const senses = new Map<string, number[]>();
  for (const { words, trees, frames: own } of examples) {
    for (const { predicate, roleset } of own) {
      const lemma = lemmaOf(words[predicate]!, trees[0]![predicate]!);
      senses.set(lemma, [...new Set(senses.get(lemma)).add(rolesets.indexOf(roleset))]);
    }
  }
  // A predicate's features are on all its words, and count once.
  const places = examples.flatMap(({ words, trees, frames: own }) =>
    own.map(({ predicate }) => [...new Set(placeFeatures(words, trees[0]!, predicate).flat())]),
  );
  const ofWords = examples.flatMap(({ words, trees }) => wordFeatures(words, trees[0]!));
  const known = {
    words: commonFeatures(ofWords, 2 * recipe.leastCount),
    places: commonFeatures(places, recipe.leastCount),
  };
  const { shape, predicateLayers } = recipe;
  const settings = { shape, predicateLayers, roles, rolesets, senses: [...senses], temperature: 1 };
  return { settings, known, network: new RoleNetwork(settings, known) };
}

/** Runs the network on a batch, sets the gradients of its outputs, and returns the loss. */
export function roleLearnerOf({ settings, network }: LearnedRoles, dropout: Dropout) {
  const [{ tape }, senses] = [network, new Map(settings.senses)];
  return (batch: readonly RoleExample[]): number => {
    const trees = batch.map((each) => each.trees[tape.random!.below(each.trees.length)]!);
    const read = network.read(
      batch.map(({ words, vectors }, at) => ({
        features: wordFeatures(words, trees[at]!),
        vectors,
      })),
      dropout,
    );
    let [next, loss] = [0, 0];
    const views = batch.flatMap(({ words, frames }, at) => {
      const first = (next += words.length) - words.length;
      words.forEach((_, word) => {
        const target = Number(frames.some(({ predicate }) => predicate === word));
        loss += learnClass(tape, read.isPredicate, first + word, 2, target);
      });
      return frames.map(({ predicate, roleset, arguments: spans }) => {
        const known = senses.get(lemmaOf(words[predicate]!, trees[at]![predicate]!)) ?? [];
        const sense = known.find((each) => settings.rolesets[each] === roleset) ?? -1;
        loss += learnCandidate(
          tape,
          [read.senses, first + predicate],
          network.rolesets,
          known,
          sense,
        );
        const tags = words.map(() => 0);
        for (const { start, end, type } of spans) {
          const role = settings.roles.indexOf(type);
          tags.fill(roleTagOf(role, true), start, end)[start] = roleTagOf(role, false);
        }
        const features = placeFeatures(words, trees[at]!, predicate);
        return { first, predicate: first + predicate, features, tags };
      });
    });
    const scores = network.tagScores(read.states, views, dropout);
    const tags = views.flatMap((view) => view.tags);
    return loss + sum(tags.map((tag, row) => learnClass(tape, scores, row, network.tagCount, tag)));
  };
}

export function learnRoles(
  examples: readonly RoleExample[],
  recipe: RoleRecipe,
  task: {
    random: Random;
    onProgress(fraction: number): void;
    onEpoch?(loss: number, learned: LearnedRoles): void;
  },
): LearnedRoles {
  const learned = prepareRoles(examples, recipe);
  fit(learned.network.tape, examples, {
    ...recipe,
    ...task,
    rowsOf: ({ words, frames }) => words.length * Math.max(1, frames.length),
    learn: roleLearnerOf(learned, recipe.dropout),
    onEpoch: (loss) => task.onEpoch?.(loss, learned),
  });
  return learned;
}
