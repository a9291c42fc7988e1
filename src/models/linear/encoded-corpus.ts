import { InputError } from '../../base/problem';
import { FeatureExtractor } from '../../features/extractor';
import {
  describeFeature,
  parseTemplates,
  type FeatureSpec,
  type Template,
} from '../../features/templates';
import { Arena } from '../../kernels/arena';
import { DENSE } from '../../kernels/assembly/row-size';
import { strideOf } from '../../kernels/kernels';
import { NO_TAG, type Example } from '../training';
import { FeatureIndex } from './feature-index';
import type { TagParts } from './parts/tag-parts';

/** Features beyond the templates', such as a MEMM's earlier tags. They weigh every tag. */
export interface ExtraFeatures {
  perToken: number;
  keys(example: Example, position: number): readonly number[];
  describe(example: Example, position: number, index: number): string;
}

const NO_PARTS: readonly number[] = [];
/** A guess at the number of features, which spares the index most of its growing. */
const [CELLS_PER_FEATURE, MOST_EXPECTED] = [20, 2 ** 20];
const MAX_WEIGHTS = 2 ** 26;
/** With more tags than this, even a frequent feature occurs with few of them. */
export const MANY_TAGS = 64;

/**
 * A corpus as the learning kernels read it: for each token, references to its features' rows in one
 * weight vector, which begins with the chain. A frequent feature has a weight for every tag; a rare
 * one only for the tags that it was seen with, which keeps big tag sets within memory.
 */
export class EncodedCorpus {
  readonly arena = new Arena();
  readonly stride: number;
  readonly rowBytes: number;
  /** The number of weights in the chain, and in all. */
  readonly chainSize: number;
  readonly weightCount: number;
  /** Each sentence's first token, and the number of tokens last. */
  readonly firstTokens: Int32Array;
  readonly longest: number;
  readonly gold: Int32Array;
  readonly perToken: number;
  readonly features = new FeatureIndex();
  /** Each feature's reference. */
  readonly rows: Int32Array;
  /** The address of the tags of sparse rows' entries. */
  readonly entryTags: number;
  private readonly references: number;
  private readonly templates: Template[];

  /** A feature seen `denseFrom` times counts as frequent. With `parts`, the weights are for those in
   * place of tags, and `tagCount` is their number. */
  constructor(
    readonly examples: readonly Example[],
    readonly spec: FeatureSpec,
    readonly tagCount: number,
    denseFrom: number,
    private readonly extra?: ExtraFeatures,
    readonly parts?: TagParts,
  ) {
    this.stride = strideOf(tagCount);
    this.rowBytes = this.stride * 4;
    this.chainSize = (tagCount + 2) * this.stride;
    this.templates = parseTemplates(spec);
    this.perToken = this.templates.length + (extra?.perToken ?? 0);
    this.firstTokens = new Int32Array(examples.length + 1);
    examples.forEach(
      ({ words }, index) => (this.firstTokens[index + 1] = this.firstTokens[index]! + words.length),
    );
    this.longest = examples.reduce((longest, { words }) => Math.max(longest, words.length), 0);
    this.gold = new Int32Array(this.firstTokens[examples.length]!);
    examples.forEach(({ tags }, index) => this.gold.set(tags, this.firstTokens[index]));
    this.references = this.arena.allocate(this.gold.length * this.perToken * 4);

    this.extract();
    this.rows = new Int32Array(this.features.size);
    const sightings = this.sightings();
    this.weightCount = this.layOut(sightings, denseFrom);
    this.entryTags = this.arena.allocate(this.weightCount * 2);
    this.link(sightings);
  }

  lengthOf(sentence: number): number {
    return this.firstTokens[sentence + 1]! - this.firstTokens[sentence]!;
  }

  referencesOf(sentence: number): number {
    return this.references + this.firstTokens[sentence]! * this.perToken * 4;
  }

  allocateWeights(): number {
    return this.arena.allocate(this.weightCount * 4);
  }

  /** Room for a row for each token of any sentence. */
  allocateRows(): number {
    return this.arena.allocate(this.longest * this.rowBytes);
  }

  describe(feature: number): string {
    const origin = this.features.origins[feature]!;
    const token = Math.floor(origin / this.perToken);
    const sentence = this.firstTokens.findLastIndex((first) => first <= token);
    const [example, position] = [this.examples[sentence]!, token - this.firstTokens[sentence]!];
    const index = origin % this.perToken;
    const template = this.templates[index];
    return template
      ? describeFeature(template, example, position)
      : this.extra!.describe(example, position, index - this.templates.length);
  }

  private cells(): Int32Array {
    const start = this.references >> 2;
    return this.arena.i32.subarray(start, start + this.gold.length * this.perToken);
  }

  /** Fills the cells with feature numbers. */
  private extract(): void {
    const { templates, perToken, extra } = this;
    const work = new Arena();
    const extractor = new FeatureExtractor(work, templates);
    const program = extractor.compile(templates);
    const cells = this.cells();
    this.features.reserve(Math.min(cells.length / CELLS_PER_FEATURE, MOST_EXPECTED));
    this.examples.forEach((example, sentence) => {
      const { length } = example.words;
      const start = this.firstTokens[sentence]! * perToken;
      extractor.load(example);
      const keys = extractor.keys(program, length) >> 2;
      if (!extra) cells.set(work.i32.subarray(keys, keys + length * perToken), start);
      for (let position = 0; extra && position < length; position++) {
        const own = keys + position * templates.length;
        cells.set(work.i32.subarray(own, own + templates.length), start + position * perToken);
        cells.set(extra.keys(example, position), start + position * perToken + templates.length);
      }
      this.features.internAll(cells, start, start + length * perToken);
    });
  }

  /** How often each feature occurs, and each (feature, tag) pair that does, in order of tag. */
  private sightings(): Sightings {
    const { perToken, gold, parts } = this;
    const cells = this.cells();
    const tokensByTag = Array.from({ length: this.tagCount + 1 }, (): number[] => []);
    for (let token = 0; token < gold.length; token++) {
      // With parts, the first group is all tokens, and serves only to count.
      tokensByTag[parts ? 0 : gold[token]! - NO_TAG]!.push(token);
      for (const part of parts?.ofTags[gold[token]!] ?? NO_PARTS)
        tokensByTag[part + 1]!.push(token);
    }
    // Side by side for the cache's sake: a feature's count, then the last group that it was met in.
    const tallies = new Int32Array(2 * this.features.size);
    const featuresByTag = tokensByTag.map((tokens, group) => {
      const met: number[] = [];
      const counts = parts && group > 0 ? 0 : 1;
      for (const token of tokens) {
        for (let at = token * perToken, end = at + perToken; at < end; at++) {
          const feature = cells[at]!;
          tallies[2 * feature]! += counts;
          if (tallies[2 * feature + 1] === group) continue;
          tallies[2 * feature + 1] = group;
          met.push(feature);
        }
      }
      return met;
    });
    return { countOf: (feature) => tallies[2 * feature]!, featuresByTag: featuresByTag.slice(1) };
  }

  /** Gives each feature its row, and returns the number of weights. */
  private layOut({ countOf, featuresByTag }: Sightings, denseFrom: number): number {
    const { rows, stride, tagCount, features } = this;
    for (const met of featuresByTag) for (const feature of met) rows[feature]!++;
    rows[0] = 0;
    const isDense = (feature: number): boolean =>
      rows[feature]! >= Math.min(DENSE, stride / 2) ||
      (countOf(feature) >= denseFrom &&
        (tagCount <= MANY_TAGS || denseFrom === 0 || !!this.parts)) ||
      (countOf(feature) >= tagCount &&
        features.origins[feature]! % this.perToken >= this.templates.length);
    // Dense rows come first, to stay aligned.
    const dense: number[] = [];
    for (let feature = 1; feature < features.size; feature++) {
      if (!isDense(feature)) continue;
      dense.push(feature);
      rows[feature] = 0;
    }
    let next = this.chainSize + dense.length * stride;
    for (let feature = 1; feature < features.size; feature++) {
      const size = rows[feature]!;
      rows[feature] = (next << 6) | size;
      next += size;
    }
    dense.forEach(
      (feature, index) => (rows[feature] = ((this.chainSize + index * stride) << 6) | DENSE),
    );
    if (next >= MAX_WEIGHTS) {
      throw new InputError(
        `The model would have ${next} weights; the limit is ${MAX_WEIGHTS}. Use fewer features or less data.`,
      );
    }
    return strideOf(next);
  }

  /** Names the tags of sparse rows, and turns the cells into references. */
  private link({ featuresByTag }: Sightings): void {
    const { rows } = this;
    const entryTags = this.arena.i16.subarray(this.entryTags >> 1);
    const filled = new Uint8Array(rows.length);
    featuresByTag.forEach((met, tag) => {
      for (const feature of met) {
        const row = rows[feature]!;
        if (feature !== 0 && (row & DENSE) !== DENSE)
          entryTags[(row >>> 6) + filled[feature]!++] = tag;
      }
    });
    const cells = this.cells();
    for (let at = 0; at < cells.length; at++) cells[at] = rows[cells[at]!]!;
  }
}

interface Sightings {
  countOf: (feature: number) => number;
  featuresByTag: number[][];
}
