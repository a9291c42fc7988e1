// Finds a parsed sentence's predicates, and the roleset and the arguments of each.
import { argMax, range } from '../../base/numbers';
import { overlap } from '../../base/range';
import { type Frame, PREDICATE_ROLE } from '../../corpus/sentence';
import type { Span } from '../../document/iob';
import type { Encoder } from '../../encoder/encoder';
import { bestSpans, type Candidate, spanMarginals } from '../../lattice/span-sets';
import { candidateScores, scoresIn, softmax } from '../network/choice';
import { NO_DROPOUT } from '../network/reader';
import { lemmaOf, type Node, placeFeatures, wordFeatures } from './features';
import { type RoleNetwork, type RolesSettings, roleTagOf } from './network';

/** A word further from its predicate is in no argument, so that the work grows only with the length. */
const REACH = 100;
/** A tag that is less likely begins or continues no candidate. */
const LEAST_CHANCE = 0.003;
/** F1 is highest if all is kept whose probability is above half of that F1 (Lipton et al. 2014). */
const LEAST_KEPT = 0.4;

/** ARG0 to ARG5 occur once at most. */
const bitOfRole = (role: string): number => (/^ARG[0-5]$/.test(role) ? 1 << Number(role[3]) : 0);

/** A predicate that is given, perhaps with its roleset. */
export type GivenFrame = Pick<Frame, 'predicate'> & Partial<Pick<Frame, 'roleset'>>;

export class RoleLabeller {
  private readonly senses: ReadonlyMap<string, number[]>;

  constructor(
    readonly settings: RolesSettings,
    private readonly network: RoleNetwork,
    private readonly encoder: Encoder | undefined,
  ) {
    this.senses = new Map(settings.senses);
  }

  /** Finds a sentence's predicates and arguments. With `given`, no other predicates are looked for. */
  label(words: readonly string[], nodes: readonly Node[], given?: readonly GivenFrame[]): Frame[] {
    if (words.length === 0) return [];
    const { network, settings } = this;
    const { tape } = network;
    const vectors = settings.shape.inputs > 0 ? this.encoder!.vectorsOf(words) : undefined;
    tape.start();
    const read = network.read([{ features: wordFeatures(words, nodes), vectors }], NO_DROPOUT);
    const chanceOf = (word: number) => softmax(scoresIn(tape, read.isPredicate, word, 2))[1]!;
    const found = range(words.length).filter((word) => chanceOf(word) > 0.5);
    const frames = given ?? found.map((predicate): GivenFrame => ({ predicate }));
    const views = frames.map(({ predicate }) => {
      const first = Math.max(0, predicate - REACH);
      const features = placeFeatures(words, nodes, predicate).slice(first, predicate + REACH);
      return { first, predicate, features };
    });
    const scores = network.tagScores(read.states, views, NO_DROPOUT);
    let row = 0;
    return frames.map(({ predicate, roleset }, at): Frame => {
      const { first, features } = views[at]!;
      const chances = features.map(() =>
        softmax(
          scoresIn(tape, scores, row++, network.tagCount).map((x) => x / settings.temperature),
        ),
      );
      const found = this.argumentsOf(chances, predicate - first);
      const own = found.map((each) => ({
        ...each,
        start: first + each.start,
        end: first + each.end,
      }));
      if (roleset !== undefined) return { predicate, roleset, arguments: own };
      const lemma = lemmaOf(words[predicate]!, nodes[predicate]!);
      const known = this.senses.get(lemma) ?? [];
      const senses = softmax(
        candidateScores(tape, [read.senses, predicate], network.rolesets, known),
      );
      const best = argMax(senses);
      return {
        predicate,
        roleset: settings.rolesets[known[best]!] ?? `${lemma.replace(/\s/g, '_')}.01`,
        p: (given ? 1 : chanceOf(predicate)) * (senses[best] ?? 1),
        arguments: own,
      };
    });
  }

  private argumentsOf(chances: readonly Float64Array[], predicate: number): Frame['arguments'] {
    const { roles } = this.settings;
    const goesOn = roleTagOf(roles.indexOf(PREDICATE_ROLE), true);
    const verb = { start: predicate, end: predicate + 1, type: PREDICATE_ROLE };
    while ((chances[verb.end]?.[goesOn] ?? 0) > 0.5) verb.end++;
    // A span's score is its odds against the same words' being outside.
    const [candidates, scores] = [[] as (Span & Candidate)[], [] as number[]];
    roles.forEach((type, role) => {
      for (let start = 0; start < chances.length && type !== PREDICATE_ROLE; start++) {
        for (let [end, score] = [start + 1, 0]; end <= chances.length; end++) {
          const own = chances[end - 1]!;
          const chance = own[roleTagOf(role, end > start + 1)]!;
          if (chance < LEAST_CHANCE || overlap({ start, end }, verb)) break;
          candidates.push({ start, end, type, bit: bitOfRole(type) });
          scores.push((score += Math.log(chance / (own[0]! + 1e-12))));
        }
      }
    });
    const marginals = spanMarginals(candidates, scores, chances.length);
    const chosen = bestSpans(
      candidates,
      marginals.map((p) => p - LEAST_KEPT),
      chances.length,
    );
    const spans = chosen.map((at) => {
      const { start, end, type } = candidates[at]!;
      return { start, end, type, p: marginals[at]! };
    });
    return [verb, ...spans].sort((a, b) => a.start - b.start);
  }
}
