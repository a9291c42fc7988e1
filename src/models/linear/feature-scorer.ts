import {
  FeatureExtractor,
  POINTER_BYTES,
  type Program,
  type TextSentence,
} from '../../features/extractor';
import {
  describeFeature,
  parseTemplates,
  type FeatureSpec,
  type Template,
} from '../../features/templates';
import { Arena, Scratch } from '../../lattice/arena';
import { DENSE, strideOf } from '../../lattice/kernels';
import type { Evidence, SentenceInput } from '../model';
import { expectIntact } from '../parameters';
import { forEachRow, type WeightTable } from './weight-table';

/**
 * Sums feature weights into a score for each token and tag. Templates that read one word alone are
 * summed once per distinct word, into a row for each role that it can play (itself, the word
 * before, ...); only templates that span words are looked up per token.
 */
export class FeatureScorer {
  private readonly arena = new Arena();
  private readonly rowRoom = new Scratch(this.arena);
  private readonly keyRoom = new Scratch(this.arena);
  private readonly extractor: FeatureExtractor;
  private readonly templates: Template[];
  private readonly everything: Program;
  private readonly perToken: Program;
  private readonly roles: { program: Program; rowOffset: number }[];
  private readonly roleOffsets: number;
  private readonly slots: number;
  private readonly slotMask: number;
  private readonly entries: number;
  private readonly unit: number;

  constructor(
    spec: FeatureSpec,
    table: WeightTable,
    private readonly tagCount: number,
  ) {
    const { arena } = this;
    this.unit = table.unit;
    this.entries = arena.allocate(table.entries.byteLength);
    arena.i16.set(table.entries, this.entries >> 1);
    this.slotMask = 2 ** Math.ceil(Math.log2(2 * table.keys.length + 2)) - 1;
    this.slots = arena.allocate(8 * (this.slotMask + 1));
    this.index(table);

    const templates = (this.templates = parseTemplates(spec));
    const offsets = [...new Set(templates.map(roleOf))].filter((offset) => offset !== undefined);
    const rowBytes = strideOf(tagCount) * 4;
    const extractor = new FeatureExtractor(
      arena,
      templates,
      offsets.length * rowBytes,
      (records, pointers, count) => {
        for (const { program, rowOffset } of this.roles) {
          const keys = extractor.keys(program, count, pointers);
          this.add(records + rowOffset, count, extractor.recordBytes, keys, program.templateCount);
        }
      },
    );
    this.extractor = extractor;
    this.roles = offsets.map((offset, index) => ({
      program: extractor.compile(
        templates.filter((template) => roleOf(template) === offset),
        offset,
      ),
      rowOffset: extractor.spareOffset + index * rowBytes,
    }));
    this.roleOffsets = arena.storeIntegers(
      offsets.flatMap((offset, index) => [offset * POINTER_BYTES, this.roles[index]!.rowOffset]),
    );
    this.perToken = extractor.compile(
      templates.filter((template) => roleOf(template) === undefined),
    );
    this.everything = extractor.compile(templates);
  }

  /** `scores[token * tagCount + tag]` */
  score(input: SentenceInput): Float32Array {
    this.extractor.load(input);
    return this.scoreLoaded(input.words.length).slice();
  }

  /** Both results are valid until the next call. */
  scoreText(sentence: TextSentence): { scores: Float32Array; words: readonly string[] } {
    this.extractor.loadText(sentence);
    return { scores: this.scoreLoaded(sentence.length), words: this.extractor.words };
  }

  /** The summed weights of features given by key. */
  weightsOf(keys: readonly number[]): Float32Array {
    const address = this.keyRoom.reserve(keys.length * 4);
    const row = this.rowRoom.reserve(this.tagCount * 4);
    this.arena.i32.set(keys, address >> 2);
    this.arena.floats(row, this.tagCount).fill(0);
    this.add(row, 1, 0, address, keys.length);
    return this.arena.floats(row, this.tagCount).slice();
  }

  evidence(input: SentenceInput, position: number): Evidence[] {
    const { extractor, templates } = this;
    extractor.load(input);
    const address =
      extractor.keys(this.everything, 1, extractor.pointers + position * POINTER_BYTES) >> 2;
    const keys = this.arena.i32.slice(address, address + templates.length);
    return templates.flatMap((template, index) => {
      const scores = this.weightsOf([keys[index]!]);
      return scores.some(Boolean)
        ? [{ label: describeFeature(template, input, position), scores }]
        : [];
    });
  }

  private scoreLoaded(length: number): Float32Array {
    const { arena, extractor, tagCount, perToken } = this;
    const rows = this.rowRoom.reserve(length * tagCount * 4);
    const keys = extractor.keys(perToken, length);
    arena.kernels.sumRoles(
      rows,
      extractor.pointers,
      length,
      POINTER_BYTES,
      this.roleOffsets,
      this.roles.length,
      tagCount,
    );
    this.add(rows, length, tagCount * 4, keys, perToken.templateCount);
    return arena.floats(rows, length * tagCount);
  }

  private add(rows: number, count: number, rowStep: number, keys: number, perRow: number): void {
    const { slots, slotMask, entries, unit, tagCount } = this;
    this.arena.kernels.addFeatures(
      rows,
      count,
      rowStep,
      keys,
      perRow,
      slots,
      slotMask,
      entries,
      unit,
      tagCount,
    );
  }

  private index(table: WeightTable): void {
    const { tagCount, slotMask } = this;
    const { entries } = table;
    const slots = this.arena.i32.subarray(this.slots >> 2);
    let isIntact = entries.length < 2 ** 27;
    forEachRow(table, tagCount, (key, start, size) => {
      const end = start + (size === DENSE ? strideOf(tagCount) : 2 * size);
      isIntact &&= key !== 0 && size <= DENSE && end <= entries.length;
      for (let at = start; size < DENSE && at < end; at += 2)
        isIntact &&= entries[at]! >>> 0 < tagCount;
      let slot = key & slotMask;
      while (slots[2 * slot] !== 0) slot = (slot + 1) & slotMask;
      slots[2 * slot] = key;
      slots[2 * slot + 1] = (start << 5) | size;
    });
    expectIntact(isIntact, 'weights');
  }
}

/** The offset of the one word that a template reads, if it reads no more than that. */
function roleOf({ atoms }: Template): number | undefined {
  const offset = atoms[0]?.offset ?? 0;
  return atoms.every((atom) => atom.source.kind === 'word' && atom.offset === offset)
    ? offset
    : undefined;
}
