// Reads JSON of any known shape, and refuses the rest.
import type { JSONPath } from 'jsonc-parser';
import { weaklyMemoised } from '../../base/memo';
import { quote, type Collector } from '../collector';
import type { Format, LineReader, OpenReader } from '../format';
import { exactValue } from '../exact-json';
import { lose } from '../losses';
import { withoutOverlaps } from '../standoff';
import { areSpanTags } from '../tag-shapes';
import type { Context } from './context';
import { JoinedRecords } from './joined-records';
import { isList, isObject, isString, type JsonObject, JsonRecord } from './records';
import { jsonLinesOf, recordReader, sampledValues } from './records';
import { type Kind, sentencesIn, shapeOf } from './shapes';
import { fieldsBeside } from './token-records';
import { spanItemsOf, textFieldOf } from './span-items';
import { TextReader } from './texts';
import { readTokenObjects, readWordLists, tokenListOf, unreadKeyOf, wordListOf } from './tokens';

/** spaCy's documents have paragraphs, which have sentences. */
const DEEPEST = 6;
const MOST_NAMED = 8;
/** A record may well be cut short by a sample of this length. */
const LONG_SAMPLE = 60_000;
const OF_ANNOTATIONS = /entit|annot|span|mention|^(?:ner|ents|labels?|tags)$/i;

const isAnnotated = (value: unknown) => !(shapeOf(value)?.shape ?? { isBare: true }).isBare;

/** The lists inside a value that hold annotated records, or things that hold them. */
function listsIn(value: unknown, path: JSONPath = [], depth = 0): [JSONPath, unknown[]][] {
  if (depth > DEEPEST) return [];
  const sentences = isObject(value) ? sentencesIn(value) : undefined;
  if (sentences?.some(isAnnotated)) return [[[...path, ''], sentences]];
  if (isObject(value))
    return Object.keys(value).flatMap((key) => listsIn(value[key], [...path, key], depth + 1));
  const holds = (item: unknown) => isAnnotated(item) || listsIn(item, [], depth + 1).length > 0;
  return isList(value) && value.some(holds) ? [[path, value]] : [];
}

/** The records that a file's first values are or hold. */
function recordsIn(values: readonly unknown[]): unknown[] {
  return values.flatMap((value) => {
    if (isAnnotated(value)) return [value];
    const inner = listsIn(value).flatMap(([, list]) => recordsIn(list));
    return inner.length > 0 ? inner : value;
  });
}

/** The first records, and the shape of the first that has annotations, or else of any. */
export const surveyJson = weaklyMemoised((lines: readonly string[]) => {
  const records = recordsIn(sampledValues(lines));
  const shapes = records.flatMap((record) => shapeOf(record)?.shape ?? []);
  return { records, shape: shapes.find(({ isBare }) => !isBare) ?? shapes[0] };
});

/** Whether `format` is the one that writes the shape of these lines. */
function isJsonOf(format: string, lines: readonly string[]): boolean {
  const { records, shape } = surveyJson(lines);
  if (shape) return (shape.format ?? shape.kind) === format;
  const start = records.length === 1 ? lines.join('') : '';
  return format === 'spans' && start.length > LONG_SAMPLE && /"(?:start\w*|text)"\s*:/.test(start);
}

export function unknownRecord(value: unknown): string {
  const keys = isObject(value) ? Object.keys(value) : [];
  const seen =
    keys.length === 0
      ? 'this JSON'
      : `JSON with ${keys.slice(0, MOST_NAMED).map(quote).join(', ')}${keys.length > MOST_NAMED ? ' and more' : ''}`;
  return `${seen} has no known shape of a text and its spans, or of words and their tags`;
}

/** Whether there are span tags anywhere in the value, or what could be offsets. */
function hasMarks(value: unknown, depth = 0): boolean {
  if (depth > DEEPEST || !(isList(value) || isObject(value))) return false;
  const keys = Object.keys(value).join(' ');
  if (isList(value) ? areSpanTags(value) : /start|begin/i.test(keys) && /end|length/i.test(keys))
    return true;
  return Object.values(value).some((each) => hasMarks(each, depth + 1));
}

/** A field that seems to hold annotations, in a record from which none were read. */
function unreadFieldOf(value: JsonObject, isBare: boolean): string | undefined {
  const list = tokenListOf(value);
  const length = (field: unknown) => (isList(field) ? field.length : NaN);
  const words = isList(value.tokens) ? value.tokens : value.words;
  const isNested = (field: unknown) =>
    (isList(field) || isObject(field)) &&
    Object.values(field).some((each) => isObject(field) || typeof each === 'object');
  const isUnread = ([key, field]: [string, unknown]) =>
    field !== words &&
    ((OF_ANNOTATIONS.test(key) && isNested(field)) ||
      (isBare && (hasMarks(field) || length(field) === length(words))));
  const unread = Object.entries(value).find(isUnread)?.[0];
  return unread ?? (isBare && list ? unreadKeyOf(value[list] as JsonObject[]) : undefined);
}

/** Reads values of JSON, wherever they came from. A record of no known shape is taken for `usual`. */
export class JsonValues {
  private readonly texts: TextReader;
  private readonly context: Context;
  private readonly joined: JoinedRecords;
  private hasAnnotations = false;

  constructor(
    private readonly out: Collector,
    private usual: Kind,
    first: readonly unknown[],
  ) {
    const { textField, records, locate } = out.options;
    this.joined = new JoinedRecords((record) => this.read(record), !records && !locate);
    this.texts = new TextReader(out);
    this.context = { textField, note: (text) => this.hasAnnotations && out.note(text) };
    for (const value of first) {
      const { shape, plain } = shapeOf(value, this.context) ?? {};
      if (shape?.kind === 'spans') this.texts.preview(plain!);
      if (!shape || shape.isBare || this.hasAnnotations) continue;
      this.hasAnnotations = true;
      this.usual = shape.kind;
      out.detected.dialect ??= shape.name;
    }
  }

  /** Reads a record. Some are held back until the end: see `finishing`. */
  add(record: JsonRecord<unknown>): void {
    this.joined.add(record);
  }

  /** The reader of the lines that the records come from, and then the end of the records. */
  finishing(reader: LineReader): LineReader {
    return {
      line: reader.line.bind(reader),
      finish: () => {
        reader.finish();
        this.joined.finish();
      },
    };
  }

  private read(record: JsonRecord<unknown>): void {
    const { out } = this;
    const { value, line, column } = record;
    this.context.marks = undefined;
    const found = shapeOf(value, this.context);
    const isBare = !found || !!found.shape.isBare;
    const lists = isBare ? listsIn(value) : [];
    for (const [path, list] of lists)
      for (const item of record.itemsAt(path, list)) if (item.value !== null) this.add(item);
    if (lists.length > 0) return;

    const plain = found?.plain ?? value;
    const kind = found?.shape.kind ?? this.usual;
    if (!isObject(plain)) out.fail(line, column, unknownRecord(value));
    else if (this.isAccountedFor(plain, record, isBare, kind)) {
      this.hasAnnotations ||= !isBare;
      const own = new JsonRecord(plain, plain === value ? record.source : '', line, column);
      if (kind === 'spans') this.texts.read(own, record, found?.shape);
      else {
        (kind === 'hf' ? readWordLists : readTokenObjects)(out, own);
        this.endTokens(record, plain);
      }
    }
    out.end();
  }

  /** Ends the sentence of a record of tokens, which is a document if it says more than their tags. */
  private endTokens({ value, source, line, column }: JsonRecord<unknown>, plain: JsonObject): void {
    const { out, context } = this;
    const sentence = out.end();
    if (!sentence || !isObject(value)) return;
    const { spans = [], relations: all = [], keys = [] } = context.marks ?? {};
    const relations = all.filter(({ from, to, label }) => {
      if (spans[from] && spans[to]) return true;
      out.report(
        line,
        column,
        `the relation ${quote(label)} names a span that is missing, and is left out`,
      );
      return false;
    });
    if (out.options.marks && context.marks) sentence.marks = { spans, relations };
    if (!out.options.records) {
      if (sentence.marks) return;
      lose(out.losses, 'nested', spans.length - withoutOverlaps(spans).length);
      return lose(out.losses, 'relations', relations.length);
    }
    const words =
      out.options.wordColumn ??
      wordListOf(value) ??
      tokenListOf(value) ??
      textFieldOf(value) ??
      'tokens';
    const read = [
      ...keys,
      ...(plain === value ? [] : Object.keys(plain)),
      `${words}`,
      `${out.detected.layer}`,
    ];
    if (isString(value.text)) sentence.text = value.text;
    const { length } = sentence.tokens;
    const { fields, layers } = fieldsBeside(exactValue(source, value), read, length);
    lose(out.losses, 'layers', layers * length);
    const marks = context.marks && { spans, relations };
    if (fields.size > 0 || marks) out.tokenRecords.set(sentence, { fields, marks });
  }

  private isAccountedFor(
    value: JsonObject,
    { line, column }: JsonRecord<unknown>,
    isBare: boolean,
    kind: Kind,
  ): boolean {
    const { out } = this;
    const isEmpty = isBare || (kind === 'spans' && spanItemsOf(value).length === 0);
    const field =
      isEmpty && out.options.layer === undefined ? unreadFieldOf(value, isBare) : undefined;
    if (field === undefined) return true;
    const seen = `${quote(field)} seems to hold annotations, but in no known shape`;
    if (this.hasAnnotations) out.fail(line, column, seen);
    else if (out.options.retags || this.context.textField) out.note(seen);
    else
      out.doubt(
        line,
        `${seen}. Name the field of spans or tags with --layer, or read the texts alone with --text-field`,
      );
    return !this.hasAnnotations;
  }
}

const jsonReader =
  (usual: Kind): OpenReader =>
  (out, sample) => {
    const values = new JsonValues(out, usual, surveyJson(sample).records);
    const [first] = sampledValues(sample);
    const opensList = /^\s*\[/.test(jsonLinesOf(sample)[0] ?? '');
    const ofItems = opensList && !isAnnotated(first);
    return values.finishing(recordReader(out, sample, ofItems, (record) => values.add(record)));
  };

/** What the formats that are JSON have in common. */
export const jsonFormat = (name: string, kind: Kind) =>
  ({
    recognises: ({ lines }) => isJsonOf(name, lines),
    read: jsonReader(kind),
    ofWholeTexts: kind === 'spans',
  }) satisfies Partial<Format>;
