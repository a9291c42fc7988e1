import { groupedBy } from '../../base/grouped-by';
import type { PartReader } from '../parts';
import { fromIob2 } from '../schemes';
import { spelledTag } from '../tag-spelling';

/** What the sound sentences at the start of a file show. */
export interface SampleFacts {
  /** The tags as the file spells them. */
  tags: ReadonlySet<string>;
  /** The values of each column. None in word/TAG. */
  columns: { values: ReadonlySet<string>; shapes: ReadonlySet<string> }[];
  /** The tags that a word has had, by the word in small letters. */
  tagsOf(word: string): string[];
}

/** A cell's shape. "B-ORG" is `A-A`, and "12" is `0`. */
export const shapeOf = (value: string): string =>
  value
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/[\p{Ll}\p{Lo}\p{M}]+/gu, 'a')
    .replace(/\p{N}+/gu, '0');

const known = new WeakMap<PartReader, SampleFacts>();

function survey({ sample, detected: { scheme, spelling } }: PartReader): SampleFacts {
  const tokens = sample.flatMap((sentence) => sentence.tokens);
  const tags = sample
    .flatMap((sentence) =>
      fromIob2(
        sentence.tokens.map(({ tag }) => tag),
        scheme,
      ),
    )
    .flatMap((tag) => (tag && spelling ? spelledTag(tag, spelling) : (tag ?? [])));
  const width = tokens.reduce((most, { fields }) => Math.max(most, fields?.length ?? 0), 0);
  const columns = Array.from({ length: width }, (_, at) => {
    const values = new Set(tokens.flatMap(({ fields }) => fields?.[at] ?? []));
    return { values, shapes: new Set([...values].map(shapeOf)) };
  });
  const byWord = groupedBy(tokens, ({ text }) => text.toLowerCase());
  const tagsOf = (word: string) => byWord.get(word.toLowerCase())?.flatMap(({ tag }) => tag ?? []);
  return { tags: new Set(tags), columns, tagsOf: (word) => tagsOf(word) ?? [] };
}

export function factsOf(reader: PartReader): SampleFacts {
  if (!known.has(reader)) known.set(reader, survey(reader));
  return known.get(reader)!;
}
