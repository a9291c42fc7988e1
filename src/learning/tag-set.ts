import { MAX_TAGS } from '../base/limits';
import { InputError } from '../base/problem';
import type { Sentence } from '../corpus/sentence';
import { isSpanTagSet, OUTSIDE } from '../document/iob';

export interface TagSet {
  tags: string[];
  scheme: 'iob2' | 'none';
}

/** `first` keeps its order, and the sentences' other tags follow it, sorted. */
export function tagSetOf(
  sentences: readonly Sentence[],
  first: readonly string[],
  others: Iterable<string>,
): TagSet {
  const found = new Set([...first, ...others]);
  for (const { tokens, file } of sentences) {
    for (const { tag, line, column = 1 } of tokens) {
      if (tag === undefined || found.add(tag).size <= MAX_TAGS) continue;
      const cause = `there are more than ${MAX_TAGS} different tags ("${tag}" is one too many): is the right column read as the tag?`;
      throw new InputError(file && line ? { file, line, column, cause } : cause);
    }
  }
  const isSpans = isSpanTagSet([...found]);
  // Every sentence needs a legal path, so a span tag set has O, and a B- for each I-.
  for (const tag of isSpans ? [...found] : [])
    found.add(tag.startsWith('I') ? `B${tag.slice(1)}` : OUTSIDE);
  for (const tag of first) found.delete(tag);
  const tags = [...first, ...[...found].sort()];
  if (tags.length > MAX_TAGS)
    throw new InputError(`There are ${tags.length} different tags; the limit is ${MAX_TAGS}.`);
  return { tags, scheme: isSpans ? 'iob2' : 'none' };
}

/** Makes a span that begins with I-, as in IOB1, begin with B-. Readers have done so already. */
export function withIob2(sentence: Sentence): Sentence {
  const begins = (tag: string | undefined, position: number): tag is string => {
    const before = position === 0 ? OUTSIDE : sentence.tokens[position - 1]!.tag;
    return tag?.startsWith('I') === true && ![undefined, tag, `B${tag.slice(1)}`].includes(before);
  };
  if (!sentence.tokens.some(({ tag }, position) => begins(tag, position))) return sentence;
  const tokens = sentence.tokens.map((token, position) =>
    begins(token.tag, position) ? { ...token, tag: `B${token.tag.slice(1)}` } : token,
  );
  return { ...sentence, tokens };
}
