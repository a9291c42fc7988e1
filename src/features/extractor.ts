import { Scratch, type Arena } from '../kernels/arena';
import {
  OWN_RECORD_AT,
  TOKEN_BYTES,
  VALUE_BYTES,
  WORD_RECORD_AT,
} from '../kernels/assembly/token-layout';
import type { TokenRun } from '../text/segmentation';
import { hashText } from './hash';
import {
  AFTER,
  BEFORE,
  MAX_OFFSET,
  type SentenceInput,
  type Source,
  type Template,
} from './templates';
import { WordHasher } from './word-hasher';
import { WordTable } from './word-table';

/** Templates in the form that the `featureKeys` kernel runs. */
export interface Program {
  address: number;
  templateCount: number;
}

/** Where an `Int32Array` has a token's two addresses, and the next token's. */
const [WORD_RECORD, OWN_RECORD, TOKEN] = [WORD_RECORD_AT, OWN_RECORD_AT, TOKEN_BYTES].map(
  (bytes) => bytes / VALUE_BYTES,
) as [number, number, number];
const CACHE_LINE = 64;
const CACHE_BYTES = 24 * 2 ** 20;
const MAX_CACHED_WORDS = 80_000;
/** Enough for some screens of text. Reserving more prompts the host to collect garbage. */
const FIRST_CACHED_WORDS = 8192;

type TokenSource = Extract<Source, { kind: 'token' }>;

/** Room at the start of each word's record, for what its owner works out once per word. */
interface WordSummary {
  bytes: number;
  /** Templates that only `fill` runs. What they alone read is not kept. */
  templates: readonly Template[];
  /**
   * Fills in the summaries. `pointers` are those of the new words, whose records follow one
   * another.
   */
  fill: (firstRecord: number, pointers: number, count: number) => void;
}

/**
 * Turns sentences into feature keys without building a string per token: a word's attributes are
 * hashed once, into a record, in the order in which the templates mention them.
 */
export class FeatureExtractor {
  /** The address of the loaded sentence's first pointers. */
  pointers = 0;
  readonly recordBytes: number;
  private readonly attributesOffset: number;
  private readonly sources: Source[];
  private readonly hasher: WordHasher;
  private readonly keptCount: number;
  private readonly tokenSources: TokenSource[];
  private table = new WordTable(1);
  /** The table's number for each word that was last read. */
  private ids = new Int32Array(0);
  private records = 0;
  private readonly recordRoom: Scratch;
  private readonly pointerRoom: Scratch;
  private readonly freshRoom: Scratch;
  private readonly valueRoom: Scratch;
  private readonly keyRoom: Scratch;
  private readonly edgeValues: readonly [number, number];

  constructor(
    private readonly arena: Arena,
    templates: readonly Template[],
    private readonly summary?: WordSummary,
  ) {
    this.sources = sourcesOf([...templates, ...(summary?.templates ?? [])]);
    this.hasher = new WordHasher(
      arena,
      this.sources.filter((source) => source.kind === 'word'),
    );
    this.keptCount = sourcesOf(templates).filter(({ kind }) => kind === 'word').length;
    this.tokenSources = this.sources.filter((source) => source.kind === 'token');
    this.attributesOffset = Math.ceil((summary?.bytes ?? 0) / 4) * 4;
    this.recordBytes =
      Math.ceil((this.attributesOffset + 4 * this.keptCount + 1) / CACHE_LINE) * CACHE_LINE;
    this.recordRoom = new Scratch(arena);
    this.pointerRoom = new Scratch(arena);
    this.freshRoom = new Scratch(arena);
    this.valueRoom = new Scratch(arena);
    this.keyRoom = new Scratch(arena);
    const edge = (name: string): number =>
      arena.storeIntegers(this.tokenSources.map(() => hashText(name)));
    this.edgeValues = [edge(BEFORE), edge(AFTER)];
  }

  /**
   * Compiles templates for the kernel. With a `shift`, the program gives the keys of the token that
   * many places before.
   */
  compile(templates: readonly Template[], shift = 0): Program {
    const code = templates.flatMap(({ seed, atoms }) => [
      seed,
      atoms.length,
      ...atoms.flatMap(({ source, offset }) => [
        (offset - shift) * TOKEN_BYTES + (source.kind === 'word' ? WORD_RECORD_AT : OWN_RECORD_AT),
        this.sources.filter(({ kind }) => kind === source.kind).indexOf(source) * VALUE_BYTES +
          (source.kind === 'word' ? this.attributesOffset : 0),
      ]),
    ]);
    return { address: this.arena.storeIntegers(code), templateCount: templates.length };
  }

  load(input: SentenceInput): void {
    const known = this.makeRoom(input.words.length);
    input.words.forEach((word, at) => (this.ids[at] = this.table.intern(word, 0, word.length)));
    this.describeNewWords(known);
    this.pointAt(0, input.words.length);
    if (this.tokenSources.length > 0) this.describeTokens(input);
  }

  /** Reads many sentences for `loadPart`: their new words cost less together. */
  readText(run: TokenRun): void {
    const known = this.makeRoom(run.length);
    this.table.internAll(run, this.ids);
    this.describeNewWords(known);
  }

  /** Loads a sentence of the text that was last read. */
  loadPart(offset: number, length: number): void {
    this.pointAt(offset, length);
    if (this.tokenSources.length === 0) return;
    const words = new Array<string>(length);
    for (let i = 0; i < length; i++) words[i] = this.wordAt(offset + i);
    this.describeTokens({ words });
  }

  wordAt(offset: number): string {
    return this.table.words[this.ids[offset]!]!;
  }

  /** The address of `keys[token * templateCount + template]`, valid until the next call. */
  keys(program: Program, count: number, pointers = this.pointers): number {
    const keys = this.keyRoom.reserve(count * program.templateCount * 4);
    this.writeKeys(keys, program, count, pointers);
    return keys;
  }

  writeKeys(keys: number, program: Program, count: number, pointers = this.pointers): void {
    const { address, templateCount } = program;
    this.arena.kernels.featureKeys(keys, pointers, count, address, templateCount);
  }

  /** Makes room for so many new words, and returns the number of words that have a record. */
  private makeRoom(length: number): number {
    if (length > this.ids.length) this.ids = new Int32Array(2 * length);
    if (this.table.words.length + length + 2 > this.table.capacity) {
      const usual = Math.min(MAX_CACHED_WORDS, Math.ceil(CACHE_BYTES / this.recordBytes));
      const isFirst = this.records === 0 && length < FIRST_CACHED_WORDS / 2;
      const capacity = isFirst ? FIRST_CACHED_WORDS : Math.max(usual, length + 2);
      if (capacity > this.table.capacity) this.table = new WordTable(capacity);
      else this.table.clear();
      this.records = this.recordRoom.reserve(this.table.capacity * this.recordBytes);
    }
    const known = this.table.words.length;
    // The edges take the first two records, where no word can be mistaken for them.
    if (known === 0) this.table.words.push(BEFORE, AFTER);
    return known;
  }

  private pointAt(offset: number, length: number): void {
    const padding = MAX_OFFSET * TOKEN_BYTES;
    this.pointers = this.pointerRoom.reserve(length * TOKEN_BYTES + 2 * padding) + padding;
    const { i32 } = this.arena;
    for (let distance = 1; distance <= MAX_OFFSET; distance++) {
      const before = (this.pointers >> 2) - TOKEN * distance;
      const after = (this.pointers >> 2) + TOKEN * (length - 1 + distance);
      i32[before + WORD_RECORD] = this.records;
      i32[before + OWN_RECORD] = this.edgeValues[0];
      i32[after + WORD_RECORD] = this.records + this.recordBytes;
      i32[after + OWN_RECORD] = this.edgeValues[1];
    }
    const { ids, records, recordBytes } = this;
    for (let i = 0, at = (this.pointers >> 2) + WORD_RECORD; i < length; i++, at += TOKEN)
      i32[at] = records + ids[offset + i]! * recordBytes;
  }

  private describeNewWords(known: number): void {
    const { hasher, recordBytes, attributesOffset, keptCount } = this;
    if (this.table.words.length === known) return;
    const [words, { width }] = [this.table.words.slice(known), hasher];
    const count = words.length;
    const pointers = this.freshRoom.reserve(count * (TOKEN_BYTES + 4 * width));
    const firstRecord = this.records + known * recordBytes;
    let values = (pointers + count * TOKEN_BYTES) >> 2;
    hasher.hash(words, 4 * values);
    const { i32 } = this.arena;
    i32.fill(0, firstRecord >> 2, (firstRecord + count * recordBytes) >> 2);
    for (let index = 0; index < count; index++, values += width) {
      // The values stand where a record at this address would have them.
      i32[(pointers >> 2) + TOKEN * index + WORD_RECORD] = 4 * values - attributesOffset;
      if (known + index < 2) i32.fill(hashText(words[index]!), values, values + width);
      const kept = (firstRecord + index * recordBytes + attributesOffset) >> 2;
      for (let slot = 0; slot < keptCount; slot++) i32[kept + slot] = i32[values + slot]!;
    }
    this.summary?.fill(firstRecord, pointers, count);
  }

  private describeTokens(input: SentenceInput): void {
    const { length } = input.words;
    const width = this.tokenSources.length;
    const values = this.valueRoom.reserve(length * width * 4);
    const { i32 } = this.arena;
    this.tokenSources.forEach(({ read }, slot) => {
      const column = read(input);
      for (let position = 0; position < length; position++) {
        const value = column?.[position];
        i32[(values >> 2) + position * width + slot] = value === undefined ? 0 : hashText(value);
        i32[(this.pointers >> 2) + TOKEN * position + OWN_RECORD] = values + position * width * 4;
      }
    });
  }
}

function sourcesOf(templates: readonly Template[]): Source[] {
  return [...new Set(templates.flatMap(({ atoms }) => atoms.map(({ source }) => source)))];
}
