// Finds entities of types that are only named. Each word in its sentence gets a vector, and so does each name:
//
//   p(the word is in a mention of the type) = sigmoid(word · name)
import * as v from 'valibot';
import { hashText } from '../../features/hash';
import {
  type Dropout,
  Embeddings,
  type Reading,
  SentenceReader,
  ShapeSchema,
} from '../network/reader';
import { Tape } from '../network/tape';
import { type Dense, type Matrix, type Weight, Weights } from '../network/weights';

export const MEANING_WIDTH = 128;
const NAME_EMBEDDING = 64;

export const ZeroShotSchema = v.object({ shape: ShapeSchema });

/** The features that have embeddings. Without those of names, the network reads only sentences. */
export interface KnownFeatures {
  words: Int32Array;
  names?: Int32Array;
}

/** A name or a description as the network reads it. */
export interface Name {
  features: number[];
  /** The mean of the vectors of the name's words. */
  vector: Int8Array;
}

const stemOf = (word: string): string =>
  word
    .replace(/ies$/, 'y')
    .replace(/(?<=[^su])s$/, '')
    .replace(/isation/, 'ization');

export const wordFeatureOf = (word: string): number => hashText(`word ${stemOf(word)}`);

/** A name as the network reads it. `words` are in lower case, and `vectors` are theirs. */
export function nameOf(words: readonly string[], vectors: Int8Array): Name {
  const size = vectors.length / words.length;
  const sums = new Float32Array(size);
  vectors.forEach((value, at) => (sums[at % size]! += value / words.length));
  const whole = hashText(`whole ${words.map(stemOf).join(' ')}`);
  return {
    features: [whole, ...words.map(wordFeatureOf)],
    vector: Int8Array.from(sums, Math.round),
  };
}

export class ZeroShotNetwork {
  readonly weights = new Weights();
  readonly tape = new Tape(this.weights);
  /** The weights that read sentences, without those that read names. */
  readonly readingWeights: Weight[];
  private readonly reader: SentenceReader;
  private readonly layers: Record<'meaning' | 'edge', Dense>;
  private readonly ofNames?: { embeddings: Embeddings } & Record<'features' | 'vector', Dense>;

  constructor({ shape }: v.InferOutput<typeof ZeroShotSchema>, known: KnownFeatures) {
    const { weights } = this;
    this.reader = new SentenceReader(weights, shape, known.words);
    this.layers = {
      meaning: weights.dense(shape.width, MEANING_WIDTH),
      edge: weights.dense(shape.width, 2),
    };
    this.readingWeights = [...weights.all];
    this.ofNames = known.names && {
      embeddings: new Embeddings(weights, known.names, NAME_EMBEDDING),
      features: weights.dense(NAME_EMBEDDING, MEANING_WIDTH),
      vector: weights.dense(shape.inputs, MEANING_WIDTH, 0.2 / Math.sqrt(shape.inputs)),
    };
  }

  /** A row for each word. `edges` scores its beginning a mention, and its continuing one. */
  read(sentences: readonly Reading[], dropout: Dropout): Record<'meanings' | 'edges', Matrix> {
    const { tape, layers } = this;
    const states = this.reader.run(tape, sentences, dropout);
    return { meanings: tape.dense(states, layers.meaning), edges: tape.dense(states, layers.edge) };
  }

  /** A row for each name. */
  name(names: readonly Name[], dropout: Dropout): Matrix {
    const [{ tape }, { embeddings, features, vector }] = [this, this.ofNames!];
    const vectors = tape.bytes(
      names.map((each) => each.vector),
      vector.weight.rows,
      1 / 32,
    );
    const embedded = embeddings.run(
      tape,
      names.map((each) => each.features),
      dropout.features,
    );
    return tape.dense(
      tape.dropout(vectors, dropout.vectors),
      vector,
      tape.dense(embedded, features),
    );
  }
}
