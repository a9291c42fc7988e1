// The shapes in which tools keep a record. Each is turned into one of three plain ones.
import { areSpanTags, looksTagged } from '../tag-shapes';
import type { Context } from './context';
import { plainTask, taskOfMin } from './label-studio';
import { fromArgilla, fromBioc, fromDenotations, fromWordPieces } from './other-tools';
import { fieldOf, isList, isListOf, isObject, isString, type JsonObject } from './records';
import { spanFieldOf, spanOf, textFieldOf } from './span-items';
import { withTokenSpans } from './token-spans';
import { tagKeyOf, tagListOf, tokenListOf, wordKeyOf, wordListOf } from './tokens';

/** A text and its spans, lists of words and of tags, or an object for each token. */
export type Kind = 'spans' | 'hf' | 'json';

export interface Shape {
  kind: Kind;
  /** The format that writes it, if not the one that is named as the kind. */
  format?: string;
  /** A name to show, where the format's title would mislead. */
  name?: string;
  /** The record as one of its kind, or undefined if it has another shape. */
  plain(value: unknown, context: Context): JsonObject | undefined;
  /** The record as a task of Label Studio, where it is one. */
  task?(value: JsonObject): JsonObject | undefined;
  /** The shape fits records without annotations too, so it says little about a file. */
  isBare?: boolean;
}

const ofObjects =
  (plain: (value: JsonObject, context: Context) => JsonObject | false | undefined) =>
  (value: unknown, context: Context) =>
    (isObject(value) && plain(value, context)) || undefined;

const where = (test: (value: JsonObject) => unknown) =>
  ofObjects((value) => !!test(value) && value);

/** `[text, {"entities": [...]}]`, or `[text, [...]]`. */
function fromPair(value: unknown): JsonObject | undefined {
  const [text, second] = isList(value) && value.length === 2 ? value : [];
  if (!isString(text)) return undefined;
  if (isList(second)) return second.every(spanOf) ? { text, entities: second } : undefined;
  return isObject(second) && isList(second.entities) ? { text, ...second } : undefined;
}

/** `{"label": {TYPE: {WORDS: [[start, end]]}}}`, as in CLUENER. */
function fromLabelDictionary({ label, ...others }: JsonObject): JsonObject | false {
  if (!isObject(label) || !isString(others.text) || !Object.values(label).every(isObject))
    return false;
  const spans = Object.entries(label).flatMap(([type, mentions]) =>
    Object.entries(mentions as JsonObject).flatMap(([text, places]) =>
      (isListOf(places, isList) ? places : [[]]).map(([start, end]) => ({
        start,
        end,
        label: type,
        text,
      })),
    ),
  );
  return { ...others, spans };
}

/** `{"annotation": [{"label": [TYPE], "points": [...]}]}`. A point's end is its last character. */
function fromDataturks({ annotation, ...others }: JsonObject): JsonObject | false {
  if (!isListOf(annotation, isObject) || !annotation.some(({ points }) => points)) return false;
  const spans = annotation.flatMap(({ label, points }) =>
    (isListOf(points, isObject) ? points : [{}]).map((point) => ({
      ...point,
      end: Number(point.end) + 1,
      label,
    })),
  );
  return { ...others, annotation: spans };
}

/** Reads a list of tokens as a record. Stanza's sentences are lists of tokens. */
function fromTokenList(tokens: unknown): JsonObject | undefined {
  if (!isListOf(tokens, isObject) || !tokens.every(wordKeyOf)) return undefined;
  const areWords = tokens.every(
    (token) => !/\s\S+\s/.test(token[wordKeyOf(token)!] as string) && !spanFieldOf(token),
  );
  return areWords && tagKeyOf(tokens) ? { tokens } : undefined;
}

/** NLTK's `[[word, tag], ...]`, and `[words, tags]`. */
function fromTuples(value: unknown): JsonObject | undefined {
  const isStrings = (each: unknown) => isListOf(each, isString);
  if (!isListOf(value, isStrings) || value.length === 0) return undefined;
  const [first, second] = value;
  if (value.length === 2 && areSpanTags(second!)) return { tokens: first, tags: second };
  if (!value.every(({ length }) => length === first!.length && length > 1 && length < 5))
    return undefined;
  return { tokens: value.map(([word]) => word), tags: value.map((row) => row.at(-1)) };
}

/** A text with a tag for each of its words or characters, in a list or with spaces between. */
function fromSpacedWords(value: JsonObject, context: Context): JsonObject | false {
  const key = textFieldOf(value) ?? ['tokens', 'words'].find((each) => isString(value[each]));
  const text = fieldOf(value, key);
  if (!isString(text)) return false;
  const words = text.trim().split(/\s+/);
  for (const [name, field] of Object.entries(value)) {
    const tags = isString(field) ? field.trim().split(/\s+|,(?=\S)/) : field;
    if (name === key || !isList(tags) || tags.length === 0) continue;
    const pairs = words.map((word, at) => [word, String(tags[at])] as const);
    const fits =
      words.length > 2 &&
      tags.length === words.length &&
      /tags?$|pos$/i.test(name) &&
      looksTagged(pairs, Infinity);
    if (!fits && !areSpanTags(tags) && name !== context.tagField) continue;
    context.tagField = name;
    const characters = Array.from(text);
    return { tokens: tags.length === characters.length ? characters : words, [name]: tags };
  }
  return false;
}

const hasTagList = (value: JsonObject) => {
  const list = wordListOf(value);
  return list && tagListOf(value, list);
};
const tokensOf = (value: JsonObject) =>
  fieldOf(value, tokenListOf(value)) as JsonObject[] | undefined;

const hasSentences = ({ sentences }: JsonObject) =>
  isListOf(sentences, isObject) && sentences.some((each) => tagKeyOf(tokensOf(each) ?? []));

/** The shapes of records. The first that fits a record reads it. */
const SHAPES: readonly Shape[] = [
  { kind: 'spans', format: 'label-studio', plain: ofObjects(plainTask), task: (value) => value },
  { kind: 'spans', format: 'spacy', plain: fromPair },
  {
    kind: 'spans',
    name: 'JSON with a dictionary of labels',
    plain: ofObjects(fromLabelDictionary),
  },
  { kind: 'spans', name: 'Dataturks JSON', plain: ofObjects(fromDataturks) },
  { kind: 'spans', name: 'PubAnnotation JSON', plain: ofObjects(fromDenotations) },
  { kind: 'spans', name: 'BioC', plain: ofObjects(fromBioc) },
  { kind: 'spans', name: 'Argilla JSON', plain: ofObjects(fromArgilla) },
  { kind: 'spans', name: 'JSON of tagged word pieces', plain: ofObjects(fromWordPieces) },
  { kind: 'hf', name: 'JSON of tokens and spans', plain: ofObjects(withTokenSpans) },
  { kind: 'hf', plain: where(hasTagList) },
  {
    kind: 'spans',
    format: 'label-studio',
    name: 'Label Studio JSON-MIN',
    plain: ofObjects((value, context) => plainTask(taskOfMin(value) ?? {}, context)),
    task: taskOfMin,
  },
  {
    kind: 'spans',
    name: 'Rasa JSON',
    plain: where(({ text, intent, entities }) => text && intent && entities),
  },
  {
    kind: 'spans',
    plain: where(
      (value) => textFieldOf(value) && (spanFieldOf(value) ?? value.answer) && !hasSentences(value),
    ),
  },
  { kind: 'json', plain: where((value) => tagKeyOf(tokensOf(value) ?? [])) },
  { kind: 'json', name: 'JSON lists of tokens', plain: fromTokenList },
  { kind: 'hf', name: 'JSON lists of words and tags', plain: fromTuples },
  { kind: 'hf', name: 'JSON of texts and their tags', plain: ofObjects(fromSpacedWords) },
  { kind: 'json', isBare: true, plain: where((value) => tokensOf(value)?.length) },
  {
    kind: 'hf',
    isBare: true,
    plain: where((value) => isList(value.tokens ?? value.words) && wordListOf(value)),
  },
  { kind: 'spans', isBare: true, plain: where(textFieldOf) },
];

export function shapeOf(value: unknown, context: Context = {}) {
  for (const shape of SHAPES) {
    const plain = shape.plain(value, context);
    if (plain) return { shape, plain };
  }
  return undefined;
}

/** The sentences of an object whose lists have an item for each, as in DyGIE's documents. */
export function sentencesIn(value: JsonObject): JsonObject[] | undefined {
  const isSentences = (field: unknown) =>
    isListOf(field, isList) && field.length > 0 && field.every((each) => isListOf(each, isString));
  const key = ['sentences', 'tokens', 'words'].find((each) => isSentences(value[each]));
  const sentences = fieldOf(value, key) as string[][] | undefined;
  if (!sentences) return undefined;
  const lists = Object.entries(value).filter(
    (entry): entry is [string, unknown[][]] =>
      entry[0] !== key && isListOf(entry[1], isList) && entry[1].length === sentences.length,
  );
  let before = 0;
  return sentences.map((tokens, at) => {
    // Their spans count from the document's start, and end at their last token.
    const moved = (item: unknown) => {
      const span = isList(item) && item.length === 3 ? spanOf(item) : undefined;
      return span
        ? { ...span, token_start: span.start - before, token_end: span.end - before }
        : item;
    };
    const fields = lists.map(([name, list]) => [name, list[at]!.map(moved)] as const);
    before += tokens.length;
    return { ...Object.fromEntries(fields), tokens };
  });
}
