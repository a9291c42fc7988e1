// A record of tokens as a document, where it has more than its words and their tags.
import type { TokenMarks } from '../sentence';
import { fieldsOf } from '../record';
import { isList, isListOf, isObject, isString, type JsonObject } from './records';
import { UNNAMED_LINK } from '../relations';

/** What we write beside a sentence's tokens ourselves. */
const SCORES = ['logProbability', 'wordsLogProbability', 'kBest'];

export function tokenRelations({ relations }: JsonObject): TokenMarks['relations'] | undefined {
  const isRelation = (item: unknown): item is JsonObject =>
    isObject(item) && typeof item.head === 'number' && typeof item.tail === 'number';
  if (!isListOf(relations, isRelation)) return undefined;
  return relations.map(({ head, tail, type }) => ({
    from: Number(head),
    to: Number(tail),
    label: isString(type) && type !== '' ? type : UNNAMED_LINK,
  }));
}

/** The fields that say nothing of single words, and how many other lists have an item for each. */
export function fieldsBeside(value: JsonObject, read: readonly string[], length: number) {
  const entries = Object.entries(value).filter(
    ([key]) => !read.includes(key) && !SCORES.includes(key),
  );
  const own = entries.filter(
    ([key, field]) => key !== 'text' && !(isList(field) && field.length === length),
  );
  const layers = entries.filter(([, field]) => isList(field) && field.length === length).length;
  return { fields: fieldsOf(Object.fromEntries(own)), layers };
}
