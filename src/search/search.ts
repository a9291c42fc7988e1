// Finds a query's matches in sentences, asking for no more layers of tags than it needs.
import { memoised } from '../base/memo';
import { shortened } from '../base/shortened';
import type { BUNDLED_MODELS } from '../models/bundled';
import { type Match, matchesOf } from './match';
import { type Comparison, isOfWords, type Query } from './pattern';
import type { Layered, TagSource } from './sources';

const REMEMBERED = 50_000;

type Source = Pick<TagSource<never>, 'attribute' | 'tags'>;
interface Words {
  tokens: readonly { text: string; hidden?: boolean }[];
}

/** An entity fits by its type too, a relation without its subtype, and a word's features or roles by any one of them. */
function fitsTag(comparison: Comparison, tag: string): boolean {
  const { attribute } = comparison;
  const parts =
    tag.includes('=') || attribute === 'role' || attribute === 'link'
      ? tag.split('|')
      : attribute === 'deprel'
        ? tag.split(':', 1)
        : [];
  return [tag, attribute === 'lemma' ? tag : tag.replace(/^[BI]-/, ''), ...parts].some((each) =>
    comparison.fits(each),
  );
}

/** The sources that a comparison may mean, and that have a tag which fits it. */
const sourcesFor = <Each extends Source>(
  comparison: Comparison,
  sources: readonly Each[],
): Each[] =>
  sources.filter(
    ({ attribute, tags }) =>
      (comparison.attribute === 'tag' ? !!tags : attribute === comparison.attribute) &&
      (tags?.some((tag) => fitsTag(comparison, tag)) ?? true),
  );

const ENGLISH: Record<string, (typeof BUNDLED_MODELS)[number][]> = {
  tag: ['en-upos', 'en-xpos', 'en-ner'],
  upos: ['en-upos'],
  xpos: ['en-xpos'],
  ner: ['en-ner'],
  feats: ['en-syntax'],
  lemma: ['en-syntax'],
  deprel: ['en-syntax'],
  role: ['en-roles'],
};

/** One search, through any number of files. */
export class Search {
  /** The query's comparisons that no tag has fitted so far. */
  private readonly unmet: Set<Comparison>;
  /**
   * For each comparison that has fitted, the attributes that it has fitted. It searches only the
   * first.
   */
  private readonly meant = new Map<Comparison, Set<string>>();
  private readonly seen = new Set<string>();
  private readonly verdicts: Map<Comparison, (value: string) => boolean>;
  private readonly layers = new WeakMap<object, Map<object, Layered[]>>();

  /** `counted` is an attribute whose values are wanted too. */
  constructor(
    readonly query: Query,
    private readonly counted = 'word',
  ) {
    this.unmet = new Set(query.comparisons.filter((each) => !isOfWords(each)));
    this.verdicts = new Map(
      query.comparisons.map((each) => [
        each,
        memoised(REMEMBERED, (value: string) =>
          isOfWords(each) ? each.fits(value.normalize()) : fitsTag(each, value),
        ),
      ]),
    );
  }

  /** Adds the sources of as few English models as the search needs. An expression may fit several layers, so it needs them all. */
  async withEnglish<Each>(
    given: readonly TagSource<Each>[],
    load: (name: string) => Promise<TagSource<Each>[]>,
  ) {
    const [sources, loaded] = [[...given], new Set<string>()];
    const needs = [
      ...this.query.comparisons.map((each) => ({
        attribute: each.attribute,
        isMet: () =>
          (each.attribute !== 'tag' || each.literals.length > 0) &&
          sourcesFor(each, sources).length > 0,
      })),
      { attribute: this.counted, isMet: () => !!this.countedIn(sources) },
    ];
    // The model of roles has the others' layers too.
    for (const { attribute, isMet } of needs.sort(
      (a, b) => Number(b.attribute === 'role') - Number(a.attribute === 'role'),
    )) {
      for (const name of ENGLISH[attribute] ?? []) {
        if (isMet() || loaded.has(name)) continue;
        loaded.add(name);
        sources.push(...(await load(name)));
      }
    }
    return sources;
  }

  async matchesIn<Each extends Words>(
    sentences: readonly Each[],
    sources: readonly TagSource<Each>[],
  ): Promise<Match[][]> {
    const tagged = new Map<Comparison, Layered[]>();
    for (const comparison of this.query.comparisons.filter((each) => !isOfWords(each))) {
      const [fitting, meant] = [
        sourcesFor(comparison, sources),
        this.meant.get(comparison) ?? new Set<string>(),
      ];
      for (const { attribute } of fitting) this.meant.set(comparison, meant.add(attribute));
      const source = fitting.find(({ attribute }) => attribute === [...meant][0]);
      if (!source) continue;
      this.unmet.delete(comparison);
      tagged.set(comparison, await this.layerOf(source, sentences));
    }
    if (this.seen.size === 0) for (const tag of sources[0]?.tags ?? []) this.seen.add(tag);
    const fits = (comparison: Comparison, value?: string) =>
      value !== undefined && this.verdicts.get(comparison)!(value);
    return sentences.map(({ tokens }, index) =>
      matchesOf(this.query.pattern, tokens.length, {
        fits: (comparison, at) =>
          fits(
            comparison,
            isOfWords(comparison) ? tokens[at]!.text : tagged.get(comparison)?.[index]!.tags[at],
          ),
        spanEnds(comparison, at) {
          const { spans, tags } = tagged.get(comparison)?.[index] ?? {};
          const own = spans?.filter(
            ({ start, end, type }) => start <= at && at < end && comparison.fits(type),
          );
          return own?.length && tags![at]
            ? own.flatMap(({ start, end }) => (start === at ? end : []))
            : undefined;
        },
      }),
    );
  }

  /** Each word's value of the counted attribute, and none for inline code. Undefined if no source has that attribute. */
  async valuesIn<Each extends Words>(
    sentences: readonly Each[],
    sources: readonly TagSource<Each>[],
  ) {
    const { counted } = this;
    const [ofWords, source] = [counted === 'word' || counted === 'lc', this.countedIn(sources)];
    if (!ofWords && !source) return undefined;
    const layers = ofWords ? undefined : await this.layerOf(source!, sentences);
    return sentences.map(({ tokens }, index) =>
      tokens.map(({ text, hidden }, at) => {
        if (hidden) return undefined;
        if (layers) return layers[index]!.tags[at] ?? '_';
        return (counted === 'lc' ? text.toLowerCase() : text).normalize();
      }),
    );
  }

  /** Messages on values that fitted no layer, or several. Ask at the end of the search. */
  get doubts(): string[] {
    const [first] = this.unmet;
    const tags = shortened([...this.seen].sort().join(' '), 200);
    const ambiguous = [...this.meant].flatMap(([{ source }, attributes]) => {
      const [used, ...others] = attributes;
      return others.length > 0
        ? `tag="${source}" fits the layers ${[...attributes].join(', ')}, and only ${used!} was searched. Name the layer, as in ${others[0]!}="${source}".`
        : [];
    });
    const unmet =
      first && this.seen.size > 0
        ? [
            `No tag fits ${first.attribute}="${first.source}", so the pattern may need another model too. The tags are: ${tags}`,
          ]
        : [];
    return [...new Set(ambiguous), ...unmet];
  }

  private countedIn<Each extends Source>(sources: readonly Each[]): Each | undefined {
    return sources.find(({ attribute, tags }) =>
      this.counted === 'tag' ? tags : attribute === this.counted,
    );
  }

  private async layerOf<Each>(
    source: TagSource<Each>,
    sentences: readonly Each[],
  ): Promise<Layered[]> {
    const known = this.layers.get(sentences) ?? new Map<object, Layered[]>();
    if (!known.has(source))
      this.layers.set(sentences, known.set(source, await source.layerOf(sentences)));
    return known.get(source)!;
  }
}
