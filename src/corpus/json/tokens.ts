// Reads records that are cut into tokens: as lists of words and of tags, or as objects.
import type { JSONPath } from 'jsonc-parser';
import { quote, type Collector } from '../collector';
import type { Token } from '../sentence';
import { areSpanTags } from '../tag-shapes';
import { isList, isListOf, isObject, isString, type JsonObject, type JsonRecord } from './records';

/** Each list has the likeliest first. */
const WORD_LISTS = 'tokens words tokenized_text token word sentence text chars'.split(' ');
const TAG_LISTS = 'ner_tags tags labels ner upos pos_tags pos xpos label tag'.split(' ');
const WORD_KEYS = 'text word orth form token'.split(' ');
const TAG_KEYS = 'ner label tag upos pos xpos'.split(' ');
/** What a token may say besides, without being tagged. */
const OTHER_KEYS = /^(?:id|lemma|misc|ws|whitespace|space|spaces_\w+|before|after|originalText)$/;

/** A value of a record, and the way to it. */
type Entry = readonly [value: unknown, path: JSONPath];

const isTag = (value: unknown) => isString(value) || typeof value === 'number';

function addToken(
  out: Collector,
  record: JsonRecord,
  [word, wordPath]: Entry,
  [tag, tagPath]: Entry,
): Token | undefined {
  const { line } = record;
  if (!isString(word) || !(isTag(tag) || tag === null || tag === undefined)) {
    out.fail(
      line,
      record.column,
      `${(isString(word) ? tagPath : wordPath).join('.')} is not a string`,
    );
    return undefined;
  }
  // Hugging Face marks a missing label with -1, and PyTorch with -100.
  const name = !isTag(tag) || (typeof tag === 'number' && tag < 0) ? '' : `${tag}`.trim();
  const place = out.options.locate ? record.placeOf(...wordPath) : undefined;
  const token = out.add(word, name || undefined, line, place?.column ?? record.column);
  if (place) token.places = { word: place, tag: record.placeOf(...tagPath) };
  return token;
}

export const wordListOf = (value: JsonObject) =>
  WORD_LISTS.find(
    (key) => isList(value[key]) && !value[key].some((each) => typeof each === 'object'),
  );

/**
 * The field of a record's tags: found by name, or any list of span tags that is as long as the
 * words.
 */
export function tagListOf(value: JsonObject, wordList: string): string | undefined {
  const { length } = value[wordList] as unknown[];
  const lists = Object.keys(value).filter(
    (key) =>
      key !== wordList &&
      isList(value[key]) &&
      value[key].every((each) => each === null || isTag(each)),
  );
  const named = [...TAG_LISTS, ...lists.filter((key) => /_(?:tags?|labels?)$/.test(key))];
  return (
    named.find((key) => lists.includes(key)) ??
    lists.find(
      (key) => (value[key] as unknown[]).length === length && areSpanTags(value[key] as unknown[]),
    )
  );
}

export function readWordLists(out: Collector, record: JsonRecord): void {
  const { options, detected } = out;
  const { value, line, column } = record;
  const wordList = String(options.wordColumn ?? wordListOf(value) ?? 'tokens');
  const all = value[wordList];
  if (!isList(all)) return out.fail(line, column, `expected ${quote(wordList)}, a list of words`);
  detected.layer ??= options.layer ?? tagListOf(value, wordList);
  const tagList = String(detected.layer ?? '');
  const tags = detected.layer === undefined ? all.map(() => null) : value[tagList];
  if (!isList(tags)) return out.fail(line, column, `expected ${quote(tagList)}, a list of tags`);
  if (tags.length !== all.length)
    return out.fail(line, column, `the line has ${all.length} words but ${tags.length} tags`);
  // BERT's tokenizer marks the later pieces of a word, and frames the sentence.
  const isFramed = all[0] === '[CLS]';
  let last: Token | undefined;
  all.forEach((word, index) => {
    const tag = tags[index];
    const goesOn =
      isFramed || tag === -100 || tag === tags[index - 1] || /^(?:X$|I-)/.test(String(tag));
    if (isFramed && /^\[(?:CLS|SEP|PAD)\]$/.test(String(word))) return;
    if (
      last &&
      goesOn &&
      isString(word) &&
      /^##[\p{L}\p{N}]+$/u.test(word) &&
      !out.options.locate
    ) {
      out.note('word pieces are joined');
      last.text += word.slice('##'.length);
    } else last = addToken(out, record, [word, [wordList, index]], [tag, [tagList, index]]);
  });
}

export const wordKeyOf = (token: JsonObject) => WORD_KEYS.find((key) => isString(token[key]));
export const tokenListOf = (value: JsonObject) =>
  ['tokens', 'words'].find((key) => isListOf(value[key], isObject));

/** spaCy writes a dash for a missing tag. */
const isFilled = (tag: unknown) => isTag(tag) && tag !== '-' && tag !== '';

/** Our own `tag`, or else span tags under any name, or else tags under a usual one. */
export function tagKeyOf(tokens: readonly JsonObject[]): string | undefined {
  if (tokens.some((token) => 'text' in token && 'tag' in token)) return 'tag';
  const keys = [...new Set(tokens.flatMap(Object.keys))];
  const filled = keys.filter((key) => tokens.some((token) => isFilled(token[key])));
  const marksSpans = (key: string) =>
    !WORD_KEYS.includes(key) && areSpanTags(tokens.map((token) => token[key]).filter(isFilled));
  return filled.find(marksSpans) ?? TAG_KEYS.find((key) => filled.includes(key));
}

/** A field of untagged tokens that may hold tags after all. */
export const unreadKeyOf = (tokens: readonly JsonObject[]) =>
  tokens
    .flatMap((token) =>
      Object.keys(token).filter((key) => isString(token[key]) && isFilled(token[key])),
    )
    .find((key) => !WORD_KEYS.includes(key) && !OTHER_KEYS.test(key));

/** Stanza lists a contraction, as with the id [1, 2], before its words. The ones with tags count. */
function isPassedOver(tokens: readonly JsonObject[], index: number, key: string): boolean {
  const { id, [key]: tag } = tokens[index]!;
  if (isList(id) && id.length > 1) return tag === undefined;
  const whole = tokens.slice(Math.max(0, index - 8), index).findLast((each) => isList(each.id));
  return whole?.[key] !== undefined && Number(id) <= Number((whole.id as unknown[])[1]);
}

export function readTokenObjects(out: Collector, record: JsonRecord): void {
  const { value, line, column } = record;
  const { detected, options } = out;
  const list = tokenListOf(value) ?? 'tokens';
  const tokens = value[list];
  if (!isListOf(tokens, isObject))
    return out.fail(line, column, 'expected "tokens", a list of objects');
  // A layer may also be meant for the output, as in a conversion to CoNLL-U.
  const named = tokens.some((token) => `${options.layer}` in token) ? options.layer : undefined;
  const key = String(named ?? detected.layer ?? tagKeyOf(tokens) ?? 'tag');
  if (key !== 'tag') detected.layer = key;
  // spaCy's tokens have only their offsets.
  const characters = isString(value.text) ? Array.from(value.text) : undefined;
  tokens.forEach((each, index) => {
    if (isPassedOver(tokens, index, key)) return;
    const { start, end } = each;
    const isPlaced = typeof start === 'number' && typeof end === 'number';
    const wordKey = wordKeyOf(each) ?? 'text';
    const word = each[wordKey] ?? (isPlaced ? characters?.slice(start, end).join('') : undefined);
    const tag = wordKey === 'orth' && !isFilled(each[key]) ? undefined : each[key];
    const token = addToken(out, record, [word, [list, index, wordKey]], [tag, [list, index, key]]);
    if (token && isPlaced) Object.assign(token, { start, end });
  });
}
