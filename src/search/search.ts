// Finds a query's matches in sentences, asking for no more layers of tags than it needs.
import { memoised } from '../base/memo';
import { shortened } from '../base/shortened';
import { layerFor } from '../corpus/conllu-block';
import { type Match, matchesOf } from './match';
import { type Comparison, isOfWords, type Query } from './pattern';

const REMEMBERED = 50_000;

type Tags = readonly (string | undefined)[];

export interface TagSource<Sentence> {
  /** The attribute that names it, besides `tag`. */
  attribute: string;
  /** All the tags that it can give. */
  tags: readonly string[];
  tagsOf(sentences: readonly Sentence[]): Tags[] | Promise<Tags[]>;
}

/** The attribute for a layer with these tags. */
export const attributeFor = (tags: readonly string[]) => String(layerFor(tags));

/** An entity fits by its type too, and a word's features by any one of them. */
const fitsTag = (comparison: Comparison, tag: string) =>
  [tag, tag.replace(/^[BI]-/, ''), ...(tag.includes('=') ? tag.split('|') : [])].some((each) =>
    comparison.fits(each),
  );

/** The first that has a tag which fits. */
export function sourceFor<Source extends Pick<TagSource<never>, 'attribute' | 'tags'>>(
  comparison: Comparison,
  sources: readonly Source[],
): Source | undefined {
  const isMeant = ({ attribute }: Source) =>
    comparison.attribute === 'tag' ? attribute !== 'lemma' : attribute === comparison.attribute;
  return sources.find((each) => isMeant(each) && each.tags.some((tag) => fitsTag(comparison, tag)));
}

/** One search, through any number of files. */
export class Search {
  /** Those of the query's comparisons that no tag has fitted so far. */
  private readonly unmet: Set<Comparison>;
  private readonly seen = new Set<string>();
  private readonly verdicts: Map<Comparison, (value: string) => boolean>;

  constructor(readonly query: Query) {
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

  async matchesIn<Sentence extends { tokens: readonly { text: string }[] }>(
    sentences: readonly Sentence[],
    sources: readonly TagSource<Sentence>[],
  ): Promise<Match[][]> {
    const asked = new Map<TagSource<Sentence>, Tags[]>();
    const tagged = new Map<Comparison, Tags[]>();
    for (const comparison of this.query.comparisons) {
      const source = isOfWords(comparison) ? undefined : sourceFor(comparison, sources);
      if (!source) continue;
      this.unmet.delete(comparison);
      if (!asked.has(source)) asked.set(source, await source.tagsOf(sentences));
      tagged.set(comparison, asked.get(source)!);
    }
    if (this.seen.size === 0) for (const tag of sources[0]?.tags ?? []) this.seen.add(tag);
    return sentences.map(({ tokens }, index) =>
      matchesOf(this.query.pattern, tokens.length, (comparison, at) => {
        const value = isOfWords(comparison)
          ? tokens[at]!.text
          : tagged.get(comparison)?.[index]![at];
        return value !== undefined && this.verdicts.get(comparison)!(value);
      }),
    );
  }

  /** At the end: what to say if the query asks for a tag that nothing had. */
  get doubt(): string | undefined {
    const [first] = this.unmet;
    if (!first || this.seen.size === 0) return undefined;
    const tags = shortened([...this.seen].sort().join(' '), 200);
    return `No tag fits ${first.attribute}="${first.source}", so the pattern may need another model too. The tags are: ${tags}`;
  }
}
