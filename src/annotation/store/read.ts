// Reads a store. It throws at the first fault, since writing back what was half understood would lose work.
import * as v from 'valibot';
import { memoised } from '../../base/memo';
import { range } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { describeIssue } from '../../base/schema-issue';
import { finish, type Steps } from '../../base/steps';
import { CONLLU_LAYERS } from '../../corpus/conllu-block';
import { isList, isObject, parseObject } from '../../corpus/json/records';
import type { Piece, Row, StoredSentence, StoredWord } from './entry';
import { isFormat1, parseFormat1 } from './format-1';
import { hashOf } from './ids';
import { migrated } from './migrate';
import { asRevision } from './revisions';
import { type Header, type PathMapping, Store, type StoreFile } from './store';
import { VERSION } from './write';

const [text, flag] = [v.optional(v.string()), v.optional(v.boolean())];
const ids = v.optional(v.array(v.string()));
const count = (least: number) => v.pipe(v.number(), v.integer(), v.minValue(least));

const HeaderLine = v.object({
  marginalia: count(VERSION),
  layer: v.picklist(CONLLU_LAYERS),
  model: text,
});

const form = v.pipe(v.string(), v.regex(/\S/));
const Word = v.union([
  form,
  v.object({
    text: form,
    source: text,
    markup: text,
    hidden: flag,
    multiword: v.optional(count(2)),
  }),
]);
const SentenceLine = v.object({
  words: v.pipe(v.array(Word), v.minLength(1)),
  before: v.optional(v.string(), ''),
  after: v.optional(v.string(), ''),
  copy: v.optional(v.tuple([count(1), count(1)])),
  repeated: v.optional(v.array(count(1))),
  former: flag,
  file: v.string(),
  id: v.string(),
  version: v.optional(count(0), 1),
});

const ON_WORDS = ['tag', 'span', 'review', 'sentence', 'cut', 'record'] as const;
const ON_ENDS = ['link', 'attribute', 'note', 'label'] as const;
const Edges = v.object({ joins: flag, inset: v.optional(v.tuple([v.number(), v.number()])) });
const RowLine = v.object({
  kind: v.picklist([...ON_WORDS, ...ON_ENDS, 'file', 'declaration', 'setting']),
  label: v.optional(v.string(), ''),
  deleted: flag,
  text,
  value: text,
  layer: text,
  at: v.optional(v.array(v.tuple([v.string(), count(1), count(0), v.optional(Edges)]))),
  ends: v.optional(v.pipe(v.array(v.tuple([v.string(), v.string()])), v.minLength(1))),
  with: ids,
  record: v.optional(
    v.object({
      fields: v.pipe(
        v.string(),
        v.check((json) => !!parseObject(json)),
      ),
      name: text,
      isLaidOut: flag,
      isOpen: flag,
      padding: v.optional(v.tuple([v.string(), v.string()])),
    }),
  ),
  source: v.optional(v.tuple([v.string(), v.string()])),
  order: v.optional(v.number()),
  id: text,
  rev: text,
  was: ids,
  by: text,
});

const LINES_PER_STEP = 64;

type Fail = (cause: string) => never;

function checked<Schema extends v.GenericSchema>(schema: Schema, value: unknown, fail: Fail) {
  const { issues, output } = v.safeParse(schema, value, { abortEarly: true });
  if (issues) fail(`"${v.getDotPath(issues[0]) ?? ''}" ${describeIssue(issues[0])}`);
  return output;
}

// A large store says the same things many times, and holds each of them once.
const SHARED = 50_000;
const shared = memoised(SHARED, (said: string) => said);
const allIndexes = memoised(SHARED, range);
/** Null if the word is blank. */
const plainWord = memoised(SHARED, (written: string): StoredWord | null => {
  const form = written.trim();
  return form ? { form, spaceAfter: written.endsWith(' ') } : null;
});

function wordOf(word: v.InferOutput<typeof Word>): StoredWord {
  if (typeof word === 'string') return plainWord(word)!;
  const { text: written, ...more } = word;
  return { ...plainWord(written)!, ...more };
}

const isPlainWord = (word: unknown) => typeof word === 'string' && plainWord(word) !== null;
/** The same line, where all words are plain. It is several times quicker to check. */
const PlainSentenceLine = v.object({
  ...SentenceLine.entries,
  words: v.custom<string[]>((all) => isList(all) && all.length > 0 && all.every(isPlainWord)),
});

function sentenceOf(value: unknown, fail: Fail): StoredSentence {
  const plain = v.safeParse(PlainSentenceLine, value, { abortEarly: true });
  const { words, copy, repeated, former, before, after, file, id, version } = plain.success
    ? plain.output
    : checked(SentenceLine, value, fail);
  const indexes = allIndexes(words.length);
  return {
    before,
    after,
    file,
    id,
    version,
    words: words.map(wordOf),
    copy: copy && { number: copy[0], of: copy[1] },
    unique: repeated ? indexes.filter((index) => !repeated.includes(index + 1)) : indexes,
    isFormer: former,
  };
}

function pieceOf(written: NonNullable<v.InferOutput<typeof RowLine>['at']>[number]): Piece {
  const piece = { sentence: written[0], start: written[1] - 1, end: written[2] };
  return written[3] ? { ...piece, ...written[3] } : piece;
}

function rowOf(value: Record<string, unknown>, line: string, fail: Fail): Row {
  const own = checked(RowLine, value, fail);
  const { kind, label, deleted, at, ends, source, id, record } = own;
  const has = (kinds: readonly string[]) => !deleted && kinds.includes(kind);
  if (has(ON_WORDS) !== !!at) fail(`a ${kind} ${at ? 'has no' : 'needs'} "at"`);
  if (has(ON_ENDS) !== !!ends) fail(`a ${kind} ${ends ? 'has no' : 'needs'} "ends"`);
  if (has(['record']) && !record) fail('a record needs "record"');
  const unknown = Object.keys(value).filter((key) => !(key in RowLine.entries));
  return asRevision({
    kind,
    label,
    deleted,
    value: own.value,
    layer: own.layer,
    with: own.with,
    record,
    order: own.order,
    was: own.was,
    by: own.by && shared(own.by),
    rev: own.rev ?? '',
    id: id ?? hashOf(line),
    at: at?.map(pieceOf),
    ends: ends?.map(([role, end]) => ({ role, id: end })),
    source: source && { format: source[0], written: source[1] },
    more:
      unknown.length > 0 ? Object.fromEntries(unknown.map((key) => [key, value[key]])) : undefined,
  });
}

function* parseLines(lines: readonly string[], failAt: (line: number) => Fail): Steps<StoreFile> {
  const [sentences, rows] = [[] as StoredSentence[], [] as Row[]];
  /** The numbers of their lines. */
  const [ofSentences, ofRows] = [[] as number[], [] as number[]];
  let header: Header | undefined;
  let number = 0;
  const fail: Fail = (cause) => failAt(number)(cause);
  for (const line of lines) {
    if (++number % LINES_PER_STEP === 0) yield;
    if (line.trim() === '') continue;
    const value = parseObject(line) ?? fail('this is not a JSON object on one line');
    if ('marginalia' in value) {
      if (Number(value.marginalia) > VERSION)
        fail(
          `format ${Number(value.marginalia)} needs a newer Marginalia; this one reads ${VERSION}`,
        );
      const { layer, model } = checked(HeaderLine, value, fail);
      if (header && header.layer !== layer)
        fail('two tag sets of different kinds have been merged');
      header ??= { layer, model };
    } else if ('words' in value) {
      sentences.push(sentenceOf(value, fail));
      ofSentences.push(number);
    } else {
      rows.push(rowOf(value, line, fail));
      ofRows.push(number);
    }
  }
  const files = new Set(rows.filter(({ kind }) => kind === 'file').map(({ id }) => id));
  const lengths = new Map<string, number>();
  sentences.forEach(({ id, file, words }, at) => {
    if (!files.has(file!))
      failAt(ofSentences[at]!)(`no line of the kind "file" has the id "${file!}"`);
    lengths.set(id, words.length);
  });
  yield;
  rows.forEach((row, at) => {
    for (const { sentence, start, end } of row.at ?? []) {
      const length = lengths.get(sentence) ?? Infinity;
      if (start > end || start >= length || end > length)
        failAt(ofRows[at]!)(`its sentence has no words ${start + 1} to ${end}`);
    }
  });
  return {
    header: header ?? failAt(1)(`expected {"marginalia":${VERSION},"layer":"ner"} or the like`),
    sentences,
    rows,
  };
}

/** A tool that sorts keys puts the header's others first. */
const HEADER = /^\ufeff?\s*\{\s*(?:"(?:layer|model)"\s*:\s*"[^"\n]*"\s*,\s*)*"marginalia"\s*:.*/m;

export function isStoreText(start: string): boolean {
  const header = HEADER.exec(start)?.[0].replace('\ufeff', '');
  return (!!header && isObject(parseObject(header))) || isFormat1(start);
}

const lineAt = (whole: string, offset: number) => whole.slice(0, offset).split('\n').length;

/**
 * A store's text. An editor may have saved it as UTF-16. Bytes that are neither are never guessed
 * at.
 */
export function decodeStore(bytes: Uint8Array, file: string): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const damaged = new TextDecoder(encoding).decode(bytes);
    if (!isStoreText(damaged)) return damaged;
    const line = lineAt(damaged, damaged.indexOf('\ufffd'));
    throw new InputError({ file, line, column: 1, cause: 'this is not UTF-8' });
  }
}

export function* parseStoreFile(written: string, file: string): Steps<StoreFile> {
  const whole = written.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const failAt = (line: number) => (cause: string) => {
    throw new InputError({ file, line, column: 1, cause });
  };
  yield;
  const conflict = whole.search(/^(?:<{7}|={7}|>{7}|\|{7})(?: |$)/m);
  if (conflict >= 0) failAt(lineAt(whole, conflict))('there is a merge conflict here');
  yield;
  return isFormat1(whole)
    ? migrated(parseFormat1(whole, file))
    : yield* parseLines(whole.split('\n'), failAt);
}

/** One store of a tag set's files. The first one's kind counts. */
export function* storeOf(files: readonly StoreFile[], paths?: PathMapping): Steps<Store> {
  const store = new Store(files[0]!.header, paths);
  for (const file of files) yield* store.writing(file, true);
  return store;
}

export const parseStore = (written: string, file: string, paths?: PathMapping): Store =>
  finish(storeOf([finish(parseStoreFile(written, file))], paths));
