import { Scratch, type Arena } from '../kernels/arena';
import {
  MAX_OFFSET,
  OWN_RECORD_AT,
  TOKEN_BYTES,
  VALUE_BYTES,
  WORD_RECORD_AT,
} from '../kernels/assembly/token-layout';
import type { TokenRun } from '../text/segmentation';
import { hashText } from './hash';
import { AFTER, BEFORE, type SentenceInput, type Source, type Template } from './templates';
import { WordHasher } from './word-hasher';
import { WordTable } from './word-table';

/** Templates in the form that the `featureKeys` kernel runs. */
export interface Program {
  address: number;
  templateCount: number;
}

const CACHE_LINE = 64;
const CACHE_BYTES = 24 * 2 ** 20;
const MAX_CACHED_WORDS = 80_000;
/** Enough for some screens of text. Reserving more prompts the host to collect garbage. */
const FIRST_CACHED_WORDS = 8192;

/** They have the first two records. */
const EDGES = [BEFORE, AFTER];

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
  private readonly table: WordTable;
  /** The address of the table's number for each word that was last read. */
  private ids = 0;
  private records = 0;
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
    this.table = new WordTable(arena, EDGES);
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
    this.ids = this.table.internWords(input.words);
    this.describeNewWords(known);
    this.pointAt(0, input.words.length);
    if (this.tokenSources.length > 0) this.describeTokens(input);
  }

  /** Reads many sentences for `loadPart`: their new words cost less together. */
  readText(run: TokenRun): void {
    const known = this.makeRoom(run.length);
    this.ids = this.table.internRun(run);
    this.describeNewWords(known);
  }

  /** Loads a sentence of the text that was last read. */
  loadPart(offset: number, length: number): void {
    this.pointAt(offset, length);
    if (this.tokenSources.length === 0) return;
    this.describeTokens({ words: this.wordsIn(offset, length) });
  }

  /** Some words of the text that was last read. */
  wordsIn(offset: number, length: number): string[] {
    const { i32 } = this.arena;
    const { words } = this.table;
    const first = (this.ids >> 2) + offset;
    const own = new Array<string>(length);
    for (let i = 0; i < length; i++) own[i] = words[i32[first + i]!]!;
    return own;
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
    const { arena, table, recordBytes } = this;
    const known = table.words.length;
    const needed = known + length + EDGES.length;
    if (needed <= table.capacity) return known;
    const most = Math.min(MAX_CACHED_WORDS, Math.ceil(CACHE_BYTES / recordBytes));
    const usual = needed < FIRST_CACHED_WORDS / 2 ? FIRST_CACHED_WORDS : most;
    const capacity = Math.max(usual, table.capacity, length + EDGES.length);
    const kept = needed <= capacity ? known : 0;
    if (capacity > table.capacity) {
      const records = arena.allocate(capacity * recordBytes);
      arena.i8.copyWithin(records, this.records, this.records + kept * recordBytes);
      this.records = records;
    }
    if (kept > 0) table.grow(capacity);
    else table.clear(capacity);
    return kept;
  }

  private pointAt(offset: number, length: number): void {
    const padding = MAX_OFFSET * TOKEN_BYTES;
    this.pointers = this.pointerRoom.reserve(length * TOKEN_BYTES + 2 * padding) + padding;
    this.arena.kernels.layOutTokens(
      this.pointers,
      this.ids + 4 * offset,
      length,
      this.records,
      this.recordBytes,
      this.edgeValues[0],
      this.edgeValues[1],
    );
  }

  private describeNewWords(known: number): void {
    const { arena, hasher, recordBytes } = this;
    if (this.table.words.length === known) return;
    const words = this.table.words.slice(known);
    const rowBytes = hasher.width * VALUE_BYTES;
    const pointers = this.freshRoom.reserve(words.length * (TOKEN_BYTES + rowBytes));
    const rows = pointers + words.length * TOKEN_BYTES;
    const firstRecord = this.records + known * recordBytes;
    hasher.hash(words, rows);
    for (let edge = 0, at = rows >> 2; known === 0 && edge < EDGES.length; edge++)
      arena.i32.fill(hashText(words[edge]!), at, (at += hasher.width));
    arena.kernels.startRecords(
      firstRecord,
      recordBytes,
      this.attributesOffset,
      this.keptCount * VALUE_BYTES,
      pointers,
      rows,
      rowBytes,
      words.length,
    );
    this.summary?.fill(firstRecord, pointers, words.length);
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
        i32[(this.pointers + position * TOKEN_BYTES + OWN_RECORD_AT) >> 2] =
          values + position * width * 4;
      }
    });
  }
}

function sourcesOf(templates: readonly Template[]): Source[] {
  return [...new Set(templates.flatMap(({ atoms }) => atoms.map(({ source }) => source)))];
}
