import { range, sum } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { normalise } from '../../features/spelling';
import { NO_TAG, type TrainingTask } from '../training';
import { dictionaryMask } from './dictionary';

/** The learners keep a few tables of a number for each word and tag. */
const MAX_CELLS = 2 ** 25;
/** A word that is tagged this often is taken to have shown its tags. */
const ENOUGH_TAGGED = 2;

/** The training sentences as one run of word numbers, with the tags that each token may take. */
export class NumberedText {
  readonly tagCount: number;
  /** The distinct words in normalised spelling, and how often each occurs. */
  readonly words: string[] = [];
  readonly counts: number[] = [];
  readonly tokens: Int32Array;
  /** Each sentence's first token, and the number of tokens last. */
  readonly firstTokens = [0];
  /** For each token: its own tag if it has one, else its word's known tags, else `anyTag` itself. */
  readonly allowed: (readonly number[])[] = [];
  readonly anyTag: readonly number[];
  /** For each word that has tagged tokens, how many of them have each tag. */
  readonly tagged = new Map<number, Map<number, number>>();

  constructor({ tags, training, dictionary }: TrainingTask) {
    this.tagCount = tags.length;
    this.anyTag = range(tags.length);
    const alone = this.anyTag.map((tag) => [tag]);
    const ids = new Map<string, number>();
    const tokens: number[] = [];
    for (const example of training) {
      const listed = dictionaryMask((word) => dictionary?.get(word), example.words);
      example.words.forEach((written, position) => {
        const word = normalise(written);
        let id = ids.get(word);
        if (id === undefined) ids.set(word, (id = this.words.push(word) - 1));
        this.counts[id] = (this.counts[id] ?? 0) + 1;
        tokens.push(id);
        const tag = example.tags[position]!;
        this.allowed.push(tag === NO_TAG ? (listed[position] ?? this.anyTag) : alone[tag]!);
        if (tag === NO_TAG) return;
        const seen = this.tagged.get(id) ?? new Map<number, number>();
        this.tagged.set(id, seen.set(tag, (seen.get(tag) ?? 0) + 1));
      });
      this.firstTokens.push(tokens.length);
    }
    this.tokens = Int32Array.from(tokens);
    this.keepToShownTags();
    if (this.words.length * tags.length > MAX_CELLS) {
      throw new InputError(
        `${this.words.length} different words times ${tags.length} tags is more than the limit of ${MAX_CELLS}. Use less text or fewer tags.`,
      );
    }
  }

  /** Whether a dictionary or a tagged sentence says anything of this text. */
  get isGuided(): boolean {
    return this.allowed.some((tags) => tags !== this.anyTag);
  }

  /**
   * Limits words to the tags that they were seen with. Much untagged text would otherwise outvote a
   * few tagged sentences, even on their own words.
   */
  private keepToShownTags(): void {
    const shown = new Map<number, number[]>();
    for (const [word, seen] of this.tagged)
      if (sum(seen.values()) >= ENOUGH_TAGGED) shown.set(word, [...seen.keys()]);
    this.tokens.forEach((word, token) => {
      if (this.allowed[token] === this.anyTag) this.allowed[token] = shown.get(word) ?? this.anyTag;
    });
  }

  /** Visits each sentence's first token and the token after its last. */
  forEachSentence(visit: (first: number, end: number, sentence: number) => void): void {
    for (let sentence = 0; sentence + 1 < this.firstTokens.length; sentence++)
      visit(this.firstTokens[sentence]!, this.firstTokens[sentence + 1]!, sentence);
  }

  /** `table[word * tagCount + tag]` */
  newTable(): Float64Array {
    return new Float64Array(this.words.length * this.tagCount);
  }
}
