// The network of semantic roles. It reads the sentence once, which gives the predicates and their
// rolesets, and once more for each predicate, which gives an IOB tag to each word.
import * as v from 'valibot';
import { MAX_TAGS } from '../../base/limits';
import { range } from '../../base/numbers';
import { BiLstm } from '../network/lstm';
import { type Dropout, Embeddings, type Reading, SentenceReader } from '../network/reader';
import { ShapeSchema } from '../network/reader';
import { Tape } from '../network/tape';
import { type Dense, type Matrix, type Weight, Weights } from '../network/weights';

export const RolesSchema = v.object({
  shape: ShapeSchema,
  /** The layers that read the sentence again for each predicate. */
  predicateLayers: ShapeSchema.entries.layers,
  roles: v.pipe(v.array(v.string()), v.maxLength(MAX_TAGS)),
  rolesets: v.array(v.string()),
  /** The indexes of the rolesets that each lemma has had. */
  senses: v.array(v.tuple([v.string(), v.array(v.number())])),
  temperature: v.pipe(v.number(), v.minValue(0.01), v.maxValue(100)),
});
export type RolesSettings = v.InferOutput<typeof RolesSchema>;

/** The features that have embeddings: of words, and of their places beside a predicate. */
export type KnownFeatures = Record<'words' | 'places', Int32Array>;

/** Some words of a sentence as one predicate sees them. `first` and `predicate` are rows of the states. */
export interface View {
  first: number;
  predicate: number;
  features: readonly (readonly number[])[];
}

const SENSE_WIDTH = 64;

/**
 * The index of a role's tag. Outside is 0, and then each role has a tag for its first word and one
 * for the others.
 */
export const roleTagOf = (role: number, isInside: boolean): number =>
  1 + 2 * role + Number(isInside);

export class RoleNetwork {
  readonly weights = new Weights();
  readonly tape = new Tape(this.weights);
  readonly tagCount: number;
  /** A row for each roleset. */
  readonly rolesets: Weight;
  private readonly reader: SentenceReader;
  private readonly places: Embeddings;
  private readonly recurrent: BiLstm[];
  private readonly layers: Record<'sense' | 'isPredicate' | 'place' | 'predicate' | 'tags', Dense>;

  constructor({ shape, predicateLayers, roles, rolesets }: RolesSettings, known: KnownFeatures) {
    const [{ weights }, { width, embedding }] = [this, shape];
    this.tagCount = 1 + 2 * roles.length;
    this.reader = new SentenceReader(weights, shape, known.words);
    this.places = new Embeddings(weights, known.places, embedding);
    this.recurrent = range(predicateLayers).map(() => new BiLstm(weights, width));
    this.rolesets = weights.matrix(rolesets.length, SENSE_WIDTH, 0);
    this.layers = {
      sense: weights.dense(width, SENSE_WIDTH),
      isPredicate: weights.dense(SENSE_WIDTH, 2),
      place: weights.dense(embedding, width),
      predicate: weights.dense(width, width),
      tags: weights.dense(width, this.tagCount),
    };
  }

  read(sentences: readonly Reading[], dropout: Dropout) {
    const { tape, layers } = this;
    const states = this.reader.run(tape, sentences, dropout);
    const senses = tape.rectify(tape.dense(states, layers.sense));
    return { states, senses, isPredicate: tape.dense(senses, layers.isPredicate) };
  }

  /** A row of the tags' scores for each word of each view. */
  tagScores(states: Matrix, views: readonly View[], dropout: Dropout): Matrix {
    const { tape, layers } = this;
    const eachWord = (pick: (view: View, word: number, index: number) => number) =>
      views.flatMap((view, index) => view.features.map((_, word) => pick(view, word, index)));
    const input = tape.gather(
      states,
      eachWord(({ first }, word) => first + word),
    );
    const predicates = tape.gather(
      states,
      views.map(({ predicate }) => predicate),
    );
    tape.gather(
      tape.dense(predicates, layers.predicate),
      eachWord((_, __, index) => index),
      input,
    );
    const places = this.places.run(
      tape,
      views.flatMap(({ features }) => features),
      dropout.features / 2,
    );
    tape.dense(places, layers.place, input);
    const lengths = views.map(({ features }) => features.length);
    const top = this.recurrent.reduce(
      (x, each) => each.run(tape, x, lengths, dropout.states),
      input,
    );
    return tape.dense(tape.dropout(top, dropout.states), layers.tags);
  }
}
