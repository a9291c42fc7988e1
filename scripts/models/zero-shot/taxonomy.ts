// WordNet's nouns as a hierarchy of types, whose names are the lemmas of a sense's hypernyms.
import { groupedBy } from '../../../src/base/grouped-by';
import { sum } from '../../../src/base/numbers';
import { readSenses, readSynsets, type Synset } from '../wordnet';

/** The lexicographers' files. */
export const TOPIC = {
  tops: 3,
  act: 4,
  animal: 5,
  artifact: 6,
  body: 8,
  cognition: 9,
  communication: 10,
  event: 11,
  food: 13,
  group: 14,
  location: 15,
  object: 17,
  person: 18,
  phenomenon: 19,
  plant: 20,
  possession: 21,
  process: 22,
  quantity: 23,
  state: 26,
  substance: 27,
  time: 28,
};

/** A rarer sense of a word is not what a label of that name means. */
const MOST_SENSES = 4;
/** The only ones of WordNet's top concepts that anyone would call a type. */
const TELLING_TOPS = [
  'person',
  'animal',
  'plant',
  'food',
  'substance',
  'location',
  'organism',
  'event',
];

export interface Meaning {
  synset: Synset;
  uses: number;
}

export class Taxonomy {
  /** Adjectives such as "renal", which are part of a term where "severe" is not. */
  readonly relational = new Set<string>();
  readonly lemmas = new Set<string>();
  private readonly synsets = new Map<number, Synset>();
  private readonly meanings = new Map<string, Meaning[]>();
  private readonly ancestors = new Map<Synset, Set<Synset>>();

  constructor() {
    for (const synset of readSynsets()) {
      if (synset.pos === 'n') this.synsets.set(synset.offset, synset);
      for (const lemma of synset.lemmas) {
        this.lemmas.add(lemma.toLowerCase());
        if (synset.isRelational) this.relational.add(lemma);
      }
    }
    const nouns = readSenses().filter(({ pos }) => pos === 'n');
    for (const [lemma, senses] of groupedBy(nouns, (sense) => sense.lemma)) {
      const ranked = senses.sort((a, b) => a.rank - b.rank);
      const meanings = ranked.map(({ offset, uses }) => ({
        synset: this.synsets.get(offset)!,
        uses,
      }));
      this.meanings.set(lemma.replaceAll('_', ' '), meanings);
    }
  }

  get nouns(): string[] {
    return [...this.meanings.keys()];
  }

  /** The singular of a noun in lower case, if WordNet has it. */
  lemmaOf(phrase: string): string | undefined {
    const forms = [
      phrase,
      phrase.replace(/s$/, ''),
      phrase.replace(/es$/, ''),
      phrase.replace(/ies$/, 'y'),
    ];
    const known = forms.filter((form) => this.meanings.has(form));
    return known.sort((a, b) => this.usesOf(b) - this.usesOf(a))[0];
  }

  meaningsOf(lemma: string): readonly Meaning[] {
    return this.meanings.get(lemma) ?? [];
  }

  usesOf(lemma: string): number {
    return sum(this.meaningsOf(lemma).map(({ uses }) => uses));
  }

  /** `word` or `word#2`. */
  senseOf(key: string): Synset {
    const [lemma = '', rank = 1] = key.split('#');
    return this.meaningsOf(lemma)[Number(rank) - 1]!.synset;
  }

  /** The commonest sense in one of the topics. */
  senseAmong(lemma: string, topics?: readonly number[]): Synset | undefined {
    const senses = this.meaningsOf(lemma)
      .slice(0, MOST_SENSES)
      .map(({ synset }) => synset);
    return senses.find(({ topic }) => topics?.includes(topic) ?? true);
  }

  /** With the synset itself. */
  ancestorsOf(synset: Synset): ReadonlySet<Synset> {
    let all = this.ancestors.get(synset);
    if (all) return all;
    this.ancestors.set(synset, (all = new Set([synset])));
    for (const each of all) for (const offset of each.hypernyms) all.add(this.synsets.get(offset)!);
    return all;
  }

  namesOf(synset: Synset): string[] {
    if (synset.isInstance) return [];
    const isMeant = (lemma: string) =>
      this.meaningsOf(lemma)
        .slice(0, MOST_SENSES)
        .some((each) => each.synset === synset);
    const names = synset.lemmas.map((lemma) => lemma.toLowerCase()).filter(isMeant);
    return synset.topic === TOPIC.tops
      ? names.filter((name) => TELLING_TOPS.includes(name))
      : names;
  }

  /** The synsets of which a thing of this name is one kind. An unlisted phrase goes by its last word. */
  kindsAbove(name: string): Set<Synset> {
    const lemma = this.lemmaOf(name) ?? this.lemmaOf(name.split(' ').at(-1)!) ?? '';
    const senses = this.meaningsOf(lemma).slice(0, MOST_SENSES);
    return new Set(senses.flatMap(({ synset }) => [...this.ancestorsOf(synset)]));
  }
}
