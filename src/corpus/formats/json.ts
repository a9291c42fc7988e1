import type { JSONPath } from 'jsonc-parser';
import { quote, type Collector } from '../collector';
import { fieldsOf, formatFields, type TextRecord } from '../record';
import { UNTAGGED, type Token } from '../sentence';
import { isSpanTagSet, OUTSIDE } from '../spans';
import { UNIVERSAL_TAGS } from '../tag-shapes';
import { tagsOf, type OpenReader, type OpenWriter } from './format';
import { isList, isObject, recordReader, type JsonObject, type JsonRecord } from './json-records';
import { otherFieldsOf } from './record-writers';

const WORD_FIELDS = ['tokens', 'words'];
/** In order of preference. */
const TAG_FIELDS = ['ner_tags', 'tags', 'labels', 'ner', 'upos', 'pos_tags', 'pos', 'xpos'];

/** A value of a record, and the way to it. */
type Entry = readonly [value: unknown, path: JSONPath];

function addToken(
  out: Collector,
  record: JsonRecord,
  [word, wordPath]: Entry,
  [tag, tagPath]: Entry,
): Token | undefined {
  const { line } = record;
  const isTag = typeof tag === 'string' || typeof tag === 'number';
  if (typeof word !== 'string' || !(isTag || tag === null || tag === undefined)) {
    const path = typeof word === 'string' ? tagPath : wordPath;
    out.fail(line, record.column, `${path.join('.')} is not a string`);
    return undefined;
  }
  // Hugging Face marks a missing label with -1, and PyTorch with -100.
  const name = !isTag || (typeof tag === 'number' && tag < 0) ? '' : `${tag}`.trim();
  const place = out.options.locate ? record.placeOf(...wordPath) : undefined;
  const token = out.add(word, name || undefined, line, place?.column ?? record.column);
  if (place) token.places = { word: place, tag: record.placeOf(...tagPath) };
  return token;
}

export const jsonReader: OpenReader = (out, sample) =>
  recordReader(out, sample, (record) => {
    const { tokens } = record.value;
    if (!isList(tokens) || !tokens.every(isObject)) {
      out.fail(record.line, record.column, 'expected "tokens", a list of objects');
      return;
    }
    tokens.forEach(({ text, tag, start, end }, index) => {
      const path = ['tokens', index];
      const token = addToken(out, record, [text, [...path, 'text']], [tag, [...path, 'tag']]);
      if (token && typeof start === 'number' && typeof end === 'number') {
        token.start = start;
        token.end = end;
      }
    });
  });

function lineOf(ours: object, record: TextRecord | undefined): string {
  if (!record) return `${JSON.stringify(ours)}\n`;
  return `${formatFields(new Map([...otherFieldsOf(record), ...fieldsOf(ours)]))}\n`;
}

export const jsonWriter: OpenWriter = () => ({
  sentence({ tokens, logProbability, wordsLogProbability, kBest, record }) {
    const shown = tokens.map(({ text, tag, p, start, end, marginals }) => {
      return { text, tag, p, start, end, marginals };
    });
    return lineOf({ tokens: shown, logProbability, wordsLogProbability, kBest }, record);
  },
});

const wordFieldOf = (value: JsonObject) => WORD_FIELDS.find((key) => isList(value[key]));

function tagFieldOf(value: JsonObject): string | undefined {
  const others = Object.keys(value).filter((key) => /_(?:tags|labels)$/.test(key));
  return [...TAG_FIELDS, ...others].find((key) => isList(value[key]));
}

export const hfReader: OpenReader = (out, sample) => {
  const { options, detected } = out;
  detected.layer = options.layer;
  return recordReader(out, sample, (record) => {
    const { value, line, column } = record;
    const wordField = String(options.wordColumn ?? wordFieldOf(value) ?? 'tokens');
    const words = value[wordField];
    if (!isList(words)) {
      out.fail(line, column, `expected ${quote(wordField)}, a list of words`);
      return;
    }
    detected.layer ??= tagFieldOf(value);
    const tagField = String(detected.layer ?? '');
    const tags = detected.layer === undefined ? words.map(() => null) : value[tagField];
    if (!isList(tags)) {
      out.fail(line, column, `expected ${quote(tagField)}, a list of tags`);
      return;
    }
    if (tags.length !== words.length) {
      out.fail(line, column, `the line has ${words.length} words but ${tags.length} tags`);
      return;
    }
    if (!options.labels && typeof tags[0] === 'number') {
      out.note('the tags are numbers; give their names as labels');
    }
    words.forEach((word, index) => {
      addToken(out, record, [word, [wordField, index]], [tags[index], [tagField, index]]);
    });
  });
};

export const hfWriter: OpenWriter = (_, sample) => {
  const all = [...tagsOf(sample)].filter((tag) => tag !== OUTSIDE);
  const plainField = all.every((tag) => UNIVERSAL_TAGS.has(tag)) ? 'pos_tags' : 'tags';
  const field = all.length === 0 || isSpanTagSet(all) ? 'ner_tags' : plainField;
  let count = 0;
  return {
    sentence({ tokens, record }) {
      const words = tokens.map(({ text }) => text);
      const tags = tokens.map(({ tag = UNTAGGED }) => tag);
      const id = record?.fields.has('id') ? undefined : `${count++}`;
      return lineOf({ id, tokens: words, [field]: tags }, record);
    },
  };
};
