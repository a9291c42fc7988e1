// Hashes each attribute of new words. Kernels do most of it, since they need no warm-up.
import { groupedBy } from '../base/grouped-by';
import { type Arena, Scratch } from '../kernels/arena';
import { storeText, textBytesFor } from '../kernels/text';
import { type Attribute, LOWER, spellingOf } from './attributes';
import { hashText } from './hash';
import type { WordSource } from './templates';
import type { WordList } from './word-list';

type Slotted = Attribute & Pick<WordSource, 'listed'> & { slot: number };

export class WordHasher {
  /** The hashes in a word's row: one for each attribute, and then that of the word in lower case. */
  readonly width: number;
  /** The attributes that are not looked up in a list, and those of them that no kernel knows. */
  private readonly spelled: Slotted[];
  private readonly rare: Slotted[];
  private readonly kernelAttributes: number;
  private readonly lookUps: ((rows: number, count: number) => void)[];
  private readonly room: Scratch;

  constructor(
    private readonly arena: Arena,
    sources: readonly WordSource[],
  ) {
    const all = [...sources, LOWER].map((each, slot): Slotted => ({ ...each, slot }));
    this.width = all.length;
    this.spelled = all.filter(({ listed }) => !listed);
    this.rare = this.spelled.filter(({ inKernel }) => !inKernel);
    this.kernelAttributes = arena.storeIntegers(
      all.flatMap(({ slot, inKernel }) => (inKernel ? [slot, ...inKernel] : [])),
    );
    this.lookUps = [...groupedBy(all, ({ listed }) => listed?.list)].flatMap(([list, own]) =>
      list ? this.lookUpIn(list, own) : [],
    );
    this.room = new Scratch(arena);
  }

  /** Writes a row for each word, from the address `rows` on. */
  hash(words: readonly string[], rows: number): void {
    const { arena, width, spelled, rare } = this;
    const { text, ends } = storeTexts(arena, (bytes) => this.room.reserve(bytes), words);
    const { i32, kernels } = arena;
    const others = kernels.hashAsciiWords(
      rows,
      4 * width,
      text,
      ends,
      words.length,
      this.kernelAttributes,
      spelled.length - rare.length,
    );
    const hashHere = (word: number, attributes: readonly Slotted[]) => {
      const spelling = spellingOf(words[word]!);
      for (const { slot, read } of attributes) {
        const value = read(spelling);
        i32[(rows >> 2) + word * width + slot] = value === undefined ? 0 : hashText(value);
      }
    };
    for (let at = 0; at < others; at++) hashHere(i32[(ends >> 2) + at]!, spelled);
    for (let word = 0; rare.length > 0 && word < words.length; word++) hashHere(word, rare);
    for (const lookUp of this.lookUps) lookUp(rows, words.length);
  }

  private lookUpIn({ keys, labelIndexes, labels }: WordList, attributes: readonly Slotted[]) {
    const { arena } = this;
    const [sorted, indexes] = [arena.storeIntegers(keys), arena.allocate(2 * keys.length)];
    arena.i16.set(
      new Int16Array(labelIndexes.buffer, labelIndexes.byteOffset, keys.length),
      indexes >> 1,
    );
    const { text, ends } = storeTexts(arena, (bytes) => arena.allocate(bytes), labels);
    const fields = arena.storeIntegers(
      attributes.flatMap(({ slot, listed }) => [slot, listed!.field]),
    );
    return (rows: number, count: number) =>
      arena.kernels.hashListedValues(
        rows,
        4 * this.width,
        count,
        sorted,
        keys.length,
        indexes,
        text,
        ends,
        labels.length,
        fields,
        attributes.length,
      );
  }
}

/** Stores texts side by side, and the offset at which each ends. */
function storeTexts(arena: Arena, roomFor: (bytes: number) => number, texts: readonly string[]) {
  const joined = texts.join('');
  const ends = roomFor(4 * texts.length + textBytesFor(joined.length));
  const text = ends + 4 * texts.length;
  storeText(arena, text, joined);
  const { i32 } = arena;
  for (let at = 0, end = 0; at < texts.length; at++)
    i32[(ends >> 2) + at] = end += texts[at]!.length;
  return { text, ends };
}
