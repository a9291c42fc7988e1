// Released models must keep their tags, so nothing here may change which vectors a sentence gets.
import { detached, memoised } from '../base/memo';
import { Network } from './network';
import type { NetworkWeights } from './weights';
import { windowsOf } from './windows';
import { caseClassOf, type Cutter } from './word-pieces';

/** How a model refers to its encoder. The checksum decides; the name is for people. */
export interface EncoderName {
  name: string;
  /** SHA-256, in hexadecimal. */
  checksum: string;
  /** The commit of an encoder from Hugging Face, whose name is `owner/model`. */
  revision?: string;
  /** The absolute path of an encoder from a folder. */
  folder?: string;
  /** The way to that folder from the model file's, with forward slashes. */
  relativeFolder?: string;
}

/** Rejects with an InputError that says what is missing. */
export type FindEncoder = (wanted: EncoderName) => Promise<Encoder>;

/** Of a long word such as an address, only so many first and last pieces are read. */
const [FIRST_PIECES, LAST_PIECES] = [5, 3];
/** Enough for the text that the editor reads at once. Learning adds room, up to the second. */
const [USUAL_CACHE_BYTES, MOST_CACHE_BYTES] = [28 * 2 ** 20, 80 * 2 ** 20];
/** What an entry of the cache costs beside its vectors and key. */
const ENTRY_BYTES = 200;
const REMEMBERED_WORDS = 20_000;

/** Turns a sentence into a vector for each word, once, however many models read it. */
export class Encoder implements EncoderName {
  readonly name: string;
  readonly checksum: string;
  /** The bytes of a word's vector. Its last `width` are from the last layer. */
  readonly vectorSize: number;
  readonly width: number;
  private readonly network: Network;
  private readonly spellingOf: (word: string) => { ids: readonly number[]; caseClass: number };
  /** The least recently used first. */
  private readonly cache = new Map<string, Int8Array>();
  private cachedBytes = 0;
  private cacheBytes = USUAL_CACHE_BYTES;

  constructor(
    /** What a model that reads this encoder keeps as `info.encoder`. */
    readonly reference: EncoderName,
    weights: NetworkWeights,
    readonly cutter: Cutter,
  ) {
    [this.name, this.checksum] = [reference.name, reference.checksum];
    this.network = new Network(weights);
    this.vectorSize = this.network.vectorSize;
    this.width = weights.pieces.columns;
    this.spellingOf = spellerOf(cutter);
  }

  /** Lets the cache hold so many words beside the usual ones, since they will be asked for again. */
  makeRoomFor(words: number, mostBytes = MOST_CACHE_BYTES): void {
    const wanted = Math.min(mostBytes, USUAL_CACHE_BYTES + words * this.vectorSize);
    this.cacheBytes = Math.max(this.cacheBytes, wanted);
  }

  /** `vectors[word * vectorSize + i]`. The array is shared: do not change it. */
  vectorsOf(words: readonly string[]): Int8Array {
    const { cache } = this;
    const key = JSON.stringify(words);
    let vectors = cache.get(key);
    if (vectors) cache.delete(key);
    else this.cachedBytes += costOf(key, (vectors = this.encode(words)));
    cache.set(key, vectors);
    for (const [oldest, value] of cache) {
      if (this.cachedBytes <= this.cacheBytes || oldest === key) break;
      cache.delete(oldest);
      this.cachedBytes -= costOf(oldest, value);
    }
    return vectors;
  }

  /** A sentence's vectors, without caching them. */
  encode(words: readonly string[]): Int8Array {
    const { network, cutter, vectorSize } = this;
    const spellings = words.map((word) => this.spellingOf(word));
    const sizes = spellings.map(({ ids }) => ids.length);
    const vectors = new Int8Array(words.length * vectorSize);
    for (const { from, start, end, to } of windowsOf(sizes, network.window - 2)) {
      const [ids, cases] = [[cutter.start], [0]];
      const places = spellings.slice(from, to).map((spelling) => {
        const first = ids.length;
        ids.push(...spelling.ids);
        cases.push(...spelling.ids.map(() => spelling.caseClass));
        return { first, last: ids.length - 1 };
      });
      ids.push(cutter.end);
      cases.push(0);
      const wanted = places.slice(start - from, end - from);
      vectors.set(network.read({ ids, cases, words: wanted }), start * vectorSize);
    }
    return vectors;
  }
}

function costOf(key: string, vectors: Int8Array): number {
  return ENTRY_BYTES + 2 * key.length + vectors.length;
}

function spellerOf(cutter: Cutter) {
  const spell = (word: string) => {
    const ids = [...cutter.piecesOf(word)];
    ids.splice(FIRST_PIECES, ids.length - FIRST_PIECES - LAST_PIECES);
    return { ids: ids.length > 0 ? ids : [cutter.unknown], caseClass: caseClassOf(word) };
  };
  return memoised(REMEMBERED_WORDS, spell, detached);
}
