// Hashes each attribute of new words. Most are plain, like "dog" or "Dog", and those go to a kernel.
import { range } from '../base/numbers';
import { type Arena, Scratch } from '../kernels/arena';
import { LONGEST_FORM } from '../kernels/assembly/token-layout';
import { type Attribute, LOWER, spellingOf } from './attributes';
import { PLAIN_WORD } from './spelling';

const encoder = new TextEncoder();

export class WordHasher {
  /** The hashes in a word's row: one for each attribute, and then that of the word in lower case. */
  readonly width: number;
  private readonly attributes: readonly Attribute[];
  private readonly hasShortCut: boolean;
  private readonly lookUps: { slot: number; hash: (lowerHash: number) => number }[];
  private readonly textRoom: Scratch;
  private kernelInput?: { forms: number; affixes: number; affixCount: number };

  constructor(
    private readonly arena: Arena,
    attributes: readonly Attribute[],
  ) {
    this.attributes = [...attributes, LOWER];
    this.width = this.attributes.length;
    this.hasShortCut = attributes.every(({ plain }) => plain !== undefined);
    this.lookUps = attributes.flatMap(({ plain }, slot) =>
      typeof plain === 'function' ? { slot, hash: plain } : [],
    );
    this.textRoom = new Scratch(arena);
  }

  /** Writes a row for each word, from the address `values` on. */
  hash(words: readonly string[], values: number): void {
    const { attributes, width, lookUps, hasShortCut } = this;
    const plain = words.map((word) => (hasShortCut && PLAIN_WORD.test(word) ? word : ''));
    if (hasShortCut) this.hashPlain(plain, values);
    const { i32 } = this.arena;
    for (let word = 0, row = values >> 2; word < words.length; word++, row += width) {
      if (plain[word]) {
        for (let at = 0; at < lookUps.length; at++)
          i32[row + lookUps[at]!.slot] = lookUps[at]!.hash(i32[row + width - 1]!);
        continue;
      }
      const spelling = spellingOf(words[word]!);
      for (let slot = 0; slot < width; slot++) i32[row + slot] = attributes[slot]!.hash(spelling);
    }
  }

  private hashPlain(words: readonly string[], values: number): void {
    const { forms, affixes, affixCount } = (this.kernelInput ??= this.compile());
    const text = `${words.join(' ')} `;
    const address = this.textRoom.reserve(text.length);
    const { i32, kernels } = this.arena;
    encoder.encodeInto(text, new Uint8Array(i32.buffer, address, text.length));
    kernels.hashPlainWords(
      values,
      4 * this.width,
      address,
      words.length,
      forms,
      affixes,
      affixCount,
    );
  }

  private compile() {
    const { arena, attributes } = this;
    const samples = range(LONGEST_FORM + 1).flatMap((length) =>
      ['x', 'X'].map((first) => spellingOf(first.padEnd(length, 'x'))),
    );
    const forms = samples.flatMap((sample) =>
      attributes.map(({ plain, hash }) => (plain === 'form' ? hash(sample) : 0)),
    );
    const affixes = attributes.flatMap(({ plain }, slot) =>
      typeof plain === 'object' ? [slot, plain.kind, plain.size] : [],
    );
    return {
      forms: arena.storeIntegers(forms),
      affixes: arena.storeIntegers(affixes),
      affixCount: affixes.length / 3,
    };
  }
}
