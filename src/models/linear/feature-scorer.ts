import { FeatureExtractor, type Program } from '../../features/extractor';
import {
  describeFeature,
  parseTemplates,
  type FeatureSpec,
  type Template,
} from '../../features/templates';
import { Arena, Scratch } from '../../kernels/arena';
import { TOKEN_BYTES } from '../../kernels/assembly/token-layout';
import type { TokenRun } from '../../text/segmentation';
import type { Evidence, SentenceInput } from '../model';
import { WeightIndex } from './weight-index';
import type { WeightTable } from './weight-table';

/** Room for the bundled models' word lists, and for some screens of text. */
const WORKING_BYTES = 8 * 2 ** 20;

/**
 * Sums feature weights into a score for each token and tag. Templates that read one word alone are
 * summed once per distinct word, into a row for each role that it can play (itself, the word
 * before, ...); only templates that span words are looked up per token.
 */
export class FeatureScorer {
  private readonly arena: Arena;
  private readonly sumRoom: Scratch;
  private readonly scoreRoom: Scratch;
  private readonly keyRoom: Scratch;
  private readonly weights: WeightIndex;
  private readonly extractor: FeatureExtractor;
  private readonly templates: Template[];
  private inFull?: { extractor: FeatureExtractor; program: Program };
  private readonly perToken: Program;
  private readonly roles: { program: Program; rowOffset: number }[];
  private readonly roleOffsets: number;
  /** Addresses for the tokens being scored. */
  private sums = 0;
  private keys = 0;

  constructor(
    spec: FeatureSpec,
    table: WeightTable,
    private readonly tagCount: number,
  ) {
    const arena = (this.arena = new Arena(WeightIndex.bytesFor(table) + WORKING_BYTES));
    this.sumRoom = new Scratch(arena);
    this.scoreRoom = new Scratch(arena);
    this.keyRoom = new Scratch(arena);
    const weights = (this.weights = new WeightIndex(arena, table, tagCount));
    const templates = (this.templates = parseTemplates(spec));
    const offsets = [...new Set(templates.map(roleOf))].filter((offset) => offset !== undefined);
    const spanning = templates.filter((template) => roleOf(template) === undefined);
    // What is read for every token lies close together: unpadded rows, then the spanning attributes.
    const roleBytes = 2 * tagCount;
    const extractor = new FeatureExtractor(arena, spanning, {
      bytes: offsets.length * roleBytes,
      templates,
      fill: (records, pointers, count) => {
        for (const { program, rowOffset } of this.roles) {
          const keys = extractor.keys(program, count, pointers);
          weights.add(
            records + rowOffset,
            count,
            extractor.recordBytes,
            keys,
            program.templateCount,
          );
        }
      },
    });
    this.extractor = extractor;
    this.roles = offsets.map((offset, index) => ({
      program: extractor.compile(
        templates.filter((template) => roleOf(template) === offset),
        offset,
      ),
      rowOffset: index * roleBytes,
    }));
    this.roleOffsets = arena.storeIntegers(
      offsets.flatMap((offset, index) => [offset * TOKEN_BYTES, this.roles[index]!.rowOffset]),
    );
    this.perToken = extractor.compile(spanning);
  }

  prepare(): boolean {
    return this.weights.prepare();
  }

  /** `scores[token * tagCount + tag]` */
  score(input: SentenceInput): Float32Array {
    const { length } = input.words;
    this.extractor.load(input);
    this.reserve(length);
    this.startRows(0, length);
    return this.arena.floats(this.finishRows(length), length * this.tagCount).slice();
  }

  /**
   * Scores whole sentences together, so that their cache misses overlap. The scores are valid until
   * more is scored.
   */
  readText(run: TokenRun, sentenceEnds: Int32Array): { words: string[]; scores: Float32Array } {
    this.extractor.readText(run);
    this.reserve(run.length);
    let offset = 0;
    for (let at = 0; at < sentenceEnds.length; at++) {
      const length = sentenceEnds[at]! - run.first - offset;
      this.extractor.loadPart(offset, length);
      this.startRows(offset, length);
      offset += length;
    }
    const scores = this.arena.floats(this.finishRows(run.length), run.length * this.tagCount);
    return { words: this.extractor.wordsIn(0, run.length), scores };
  }

  /** The summed weights of features given by key. */
  weightsOf(keys: readonly number[]): Float32Array {
    const { arena, weights, tagCount } = this;
    const address = this.keyRoom.reserve(keys.length * 4);
    const sums = this.sumRoom.reserve(weights.rowBytes);
    const scores = this.scoreRoom.reserve(tagCount * 4);
    arena.i32.set(keys, address >> 2);
    arena.i32.fill(0, sums >> 2, (sums + weights.rowBytes) >> 2);
    weights.add(sums, 1, 0, address, keys.length);
    weights.finish(scores, sums, 1);
    return arena.floats(scores, tagCount).slice();
  }

  evidence(input: SentenceInput, position: number): Evidence[] {
    const { templates } = this;
    if (!this.inFull) {
      const extractor = new FeatureExtractor(this.arena, templates);
      this.inFull = { extractor, program: extractor.compile(templates) };
    }
    const { extractor, program } = this.inFull;
    extractor.load(input);
    const address = extractor.keys(program, 1, extractor.pointers + position * TOKEN_BYTES) >> 2;
    const keys = [...this.arena.i32.subarray(address, address + templates.length)];
    return templates.flatMap((template, index) => {
      const scores = this.weightsOf([keys[index]!]);
      return scores.some(Boolean)
        ? [{ label: describeFeature(template, input, position), scores }]
        : [];
    });
  }

  private reserve(length: number): void {
    this.sums = this.sumRoom.reserve(length * this.weights.rowBytes);
    this.keys = this.keyRoom.reserve(length * this.perToken.templateCount * 4);
  }

  /** Gives the loaded sentence's tokens, from row `offset` on, their keys and their words' sums. */
  private startRows(offset: number, length: number): void {
    const { arena, extractor, weights, perToken } = this;
    extractor.writeKeys(this.keys + offset * perToken.templateCount * 4, perToken, length);
    arena.kernels.sumRoles(
      this.sums + offset * weights.rowBytes,
      weights.rowBytes,
      extractor.pointers,
      length,
      this.roleOffsets,
      this.roles.length,
    );
  }

  /** Adds the weights of the keys, and returns the address of the scores. */
  private finishRows(length: number): number {
    const { weights, sums } = this;
    const scores = this.scoreRoom.reserve(length * this.tagCount * 4);
    weights.add(sums, length, weights.rowBytes, this.keys, this.perToken.templateCount);
    weights.finish(scores, sums, length);
    return scores;
  }
}

/** The offset of the one word that a template reads, if it reads no more than that. */
function roleOf({ atoms }: Template): number | undefined {
  const offset = atoms[0]?.offset ?? 0;
  return atoms.every((atom) => atom.source.kind === 'word' && atom.offset === offset)
    ? offset
    : undefined;
}
