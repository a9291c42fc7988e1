// Gives tagged words their tree, their lemmas and their features.
import { groupedBy } from '../../base/grouped-by';
import { argMax, range } from '../../base/numbers';
import type { WordSyntax } from '../../corpus/sentence';
import type { Encoder } from '../../encoder/encoder';
import { bestTree, treeMarginals, withPinnedHeads } from '../../lattice/trees';
import { candidateScores, scoresIn, softmax } from '../network/choice';
import { NO_DROPOUT } from '../network/reader';
import { Lemmatiser } from './lemmas';
import { type Scored, type SyntaxNetwork, type SyntaxSettings, wordFeatures } from './network';

/** Marginals take time by the cube of the length, so a longer sentence is parsed in pieces. */
export const LONGEST_PARSED = 400;
const [LEAST_RIVAL, MOST_RIVALS] = [0.02, 3];

/** An arc that a word might have. `p` is that of its head, and `deprelP` that of its relation given the head. */
export interface Arc {
  head: number;
  deprel: string;
  p: number;
  deprelP: number;
}

export interface ParsedWord extends WordSyntax, Arc {
  head: number;
  deprel: string;
  p: number;
  /** The next likeliest heads, best first. */
  rivals: Arc[];
}

/** The candidates for a word's columns, as indexes into the settings' lists. */
export class Candidates {
  readonly lemmas: Lemmatiser;
  private readonly byTag: Record<'xpos' | 'feats', ReadonlyMap<string, number[]>>;

  constructor(settings: Pick<SyntaxSettings, 'scripts' | 'xpos' | 'feats'>, lexicon: Int32Array) {
    const grouped = (values: SyntaxSettings['xpos']) =>
      groupedBy([...values.keys()], (at) => values[at]![0]);
    this.lemmas = new Lemmatiser(settings.scripts, lexicon);
    this.byTag = { xpos: grouped(settings.xpos), feats: grouped(settings.feats) };
  }

  of(column: 'xpos' | 'feats', upos: string): readonly number[] {
    return this.byTag[column].get(upos) ?? [];
  }
}

export class Parser {
  private readonly candidates: Candidates;

  constructor(
    readonly settings: SyntaxSettings,
    private readonly network: SyntaxNetwork,
    lexicon: Int32Array,
    private readonly encoder: Encoder | undefined,
  ) {
    this.candidates = new Candidates(settings, lexicon);
  }

  /**
   * Parses a sentence. What `pins` has is kept. Pinned heads that no tree can have all together
   * give way.
   */
  parse(
    words: readonly string[],
    tags: readonly string[],
    pins: readonly (WordSyntax | undefined)[] = [],
  ): ParsedWord[] {
    if (words.length === 0) return [];
    const scored = this.run(words, tags);
    const pinned = words.map((_, word) => pins[word]?.head);
    const { heads, rivals } = this.treeOf(scored, pinned);
    const arcs = heads.flatMap((best, word) =>
      [best, ...rivals[word]!].map((each) => ({ word, ...each })),
    );
    const deprels = this.network.deprelScores(
      scored,
      arcs.map(({ word, head }) => [word, head]),
    );
    const labelled = groupedBy([...arcs.keys()], (row) => arcs[row]!.word);
    return words.map((text, word) => {
      const [own, ...others] = labelled.get(word)!.map((row): Arc => {
        const { head, p } = arcs[row]!;
        const scores = scoresIn(this.network.tape, deprels, row, this.settings.deprels.length);
        return { head, p, ...this.deprelOf(scores, head === word) };
      }) as [Arc, ...Arc[]];
      const { head = own.head, deprel, lemma, xpos, feats } = pins[word] ?? {};
      const upos = tags[word]!;
      return {
        ...own,
        ...(deprel !== undefined && head === own.head && { deprel, deprelP: 1 }),
        rivals: others,
        upos,
        lemma: lemma ?? this.lemmaOf(scored, word, text, upos),
        xpos: xpos ?? this.valueOf(scored, word, 'xpos', upos),
        feats: feats ?? this.valueOf(scored, word, 'feats', upos),
      };
    });
  }

  /** A sentence's arc scores, before the temperature. */
  arcScores(words: readonly string[], tags: readonly string[]): Float64Array {
    return this.network.arcScores(this.run(words, tags), 0, words.length);
  }

  private run(words: readonly string[], tags: readonly string[]): Scored {
    const features = words.map((word, at) => wordFeatures(word, tags[at]!));
    const vectors = this.settings.shape.inputs > 0 ? this.encoder!.vectorsOf(words) : undefined;
    this.network.tape.start();
    return this.network.run([{ features, vectors }], NO_DROPOUT);
  }

  /** The root of each later piece of a very long sentence hangs from that of the first. */
  private treeOf(scored: Scored, pins: readonly (number | undefined)[]) {
    type Head = Pick<Arc, 'head' | 'p'>;
    const [heads, rivals] = [[] as Head[], [] as Head[][]];
    const size = Math.ceil(pins.length / Math.ceil(pins.length / LONGEST_PARSED));
    for (let first = 0; first < pins.length; first += size) {
      const length = Math.min(size, pins.length - first);
      const own = pins
        .slice(first, first + length)
        .map((pin = -1) => (pin >= first && pin < first + length ? pin - first : undefined));
      const raw = this.network.arcScores(scored, first, length);
      const scores = withPinnedHeads(
        raw.map((score) => score / this.settings.temperature),
        own,
      );
      const { marginals } = treeMarginals(scores, length);
      const root = heads.findIndex(({ head }, word) => head === word);
      bestTree(scores, length).forEach((best, word) => {
        const arcTo = (head: number) => ({
          head: first + head,
          p: marginals[word * length + head]!,
        });
        const isRival = (head: number) =>
          head !== best && arcTo(head).p >= LEAST_RIVAL && (head !== word || root < 0);
        heads.push(best === word && root >= 0 ? { head: root, p: 0 } : arcTo(best));
        const all = range(length).filter(isRival).map(arcTo);
        rivals.push(all.sort((a, b) => b.p - a.p).slice(0, MOST_RIVALS));
      });
    }
    return { heads, rivals };
  }

  private deprelOf(scores: Float32Array, isRoot: boolean): Pick<Arc, 'deprel' | 'deprelP'> {
    const { deprels, temperature } = this.settings;
    const fitting = [...deprels.keys()].filter((at) => deprels[at]![1] === isRoot);
    if (fitting.length === 0) return { deprel: isRoot ? 'root' : 'dep', deprelP: 1 };
    const chances = softmax(fitting.map((at) => scores[at]! / temperature));
    const best = argMax(chances);
    return { deprel: deprels[fitting[best]!]![0], deprelP: chances[best]! };
  }

  private lemmaOf({ words }: Scored, word: number, text: string, upos: string) {
    const [{ lemmas }, { tape, tables }] = [this.candidates, this.network];
    if (this.settings.scripts.length === 0) return undefined;
    const found = lemmas.candidatesFor(text, upos);
    const scripts = found.map(({ script }) => script);
    const scores = candidateScores(tape, [words, word], tables.scripts, scripts).map(
      (score, at) => score + lemmas.bonusFor(text, upos, found[at]!.lemma),
    );
    return found[argMax(scores)]?.lemma ?? text;
  }

  private valueOf({ words }: Scored, word: number, column: 'xpos' | 'feats', upos: string) {
    const [found, { tape, tables }] = [this.candidates.of(column, upos), this.network];
    const best = found[argMax(candidateScores(tape, [words, word], tables[column], found))];
    return best === undefined ? undefined : this.settings[column][best]![1];
  }
}
