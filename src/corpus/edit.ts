import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import { aboutFormat } from './formats';
import { lineTag } from './formats/lines';
import { isObject, parseObject } from './json/records';
import { spanFieldOf, spanOf, textFieldOf } from './json/span-items';
import type { Detected } from './options';
import { fromIob2, toIob2 } from './schemes';
import { UNTAGGED, type Place, type Sentence, type Token } from './sentence';
import { CodePoints, markedSpans } from './standoff';
import { spelledTag } from './tag-spelling';

/** Replace what stands at this place by `text`. */
export interface TextEdit extends Place {
  text: string;
}

/** A corpus file as it was when it was read with `locate`. */
export interface EditedFile {
  detected: Detected;
  /** The text of a line, counted from 1, without its line end. */
  lineAt(line: number): string;
}

type Tags = readonly (string | undefined)[];

/** The edits that give one token another tag, or with undefined none. See `setTags`. */
export function setTag(
  file: EditedFile,
  sentence: Sentence,
  index: number,
  tag: string | undefined,
): TextEdit[] | undefined {
  return setTags(file, sentence, sentence.tokens.map((token) => token.tag).with(index, tag));
}

/**
 * The edits that give a sentence these tags, in the file's own format and span scheme. Span tags
 * are given as IOB2; a neighbour's tag changes too where the scheme needs it.
 * Undefined where the file has no place for them, as in brat or in indented JSON.
 */
export function setTags(file: EditedFile, sentence: Sentence, tags: Tags): TextEdit[] | undefined {
  const { format, scheme } = file.detected;
  const { tokens } = sentence;
  const wanted = toIob2(tags, scheme === 'none' ? scheme : 'iob2');
  const changes = (index: number) => wanted[index] !== tokens[index]?.tag;
  if (!wanted.some((_, index) => changes(index))) return [];
  if (aboutFormat(format).ofWholeTexts) return spanListEdits(file, sentence, wanted);

  const written = fromIob2(wanted, scheme);
  const edits: TextEdit[] = [];
  for (const [index, token] of tokens.entries()) {
    const isNeighbour = scheme !== 'none' && (changes(index - 1) || changes(index + 1));
    if (!changes(index) && !(isNeighbour && token.tag !== undefined)) continue;
    const edit = tagEdit(file, token, written[index]);
    if (!edit) return undefined;
    if (edit.text !== textAt(file, edit)) edits.push(edit);
  }
  return edits;
}

const textAt = (file: EditedFile, { line, column, length }: Place) =>
  file.lineAt(line).slice(column - 1, column - 1 + length);

/** The edit that writes a tag, given in the file's span scheme, and changes no other. */
export function tagEdit(file: EditedFile, { places }: Token, tag?: string): TextEdit | undefined {
  if (!places) return undefined;
  if (places.tag) {
    const text = spelling(file.detected, tag, textAt(file, places.tag));
    return text === undefined ? undefined : { ...places.tag, text };
  }
  const { line, column, length } = places.word;
  const { format } = file.detected;
  if (format === 'lines') return { line, column, length: 0, text: `<${lineTag(tag)}>` };
  if (format !== 'json') return undefined;
  const key = JSON.stringify(file.detected.layer ?? 'tag');
  return {
    line,
    column: column + length,
    length: 0,
    text: `,${key}:${JSON.stringify(tag ?? null)}`,
  };
}

function spelling(detected: Detected, name: string | undefined, old: string): string | undefined {
  const { format, labels, spelling: own } = detected;
  if (labels && name !== undefined && !labels.includes(name)) return undefined;
  const tag = name && String(labels?.indexOf(name) ?? (own ? spelledTag(name, own) : name));
  const about = aboutFormat(format);
  if (about.spell) return about.spell(tag, old, detected);
  if (!/^-?\d/.test(old)) return JSON.stringify(tag ?? null);
  return tag === undefined ? '-1' : /^\d+$/.test(tag) ? tag : undefined;
}

/** Rewrites the record's list of spans. Those that do not change keep all their fields. */
function spanListEdits(file: EditedFile, sentence: Sentence, tags: Tags): TextEdit[] | undefined {
  const { tokens } = sentence;
  const line = tokens[0]?.places?.word.line;
  const source = line === undefined ? '' : file.lineAt(line);
  const record = parseObject(source);
  const written = record?.[textFieldOf(record) ?? ''];
  if (line === undefined || !record || typeof written !== 'string') return undefined;
  const field = String(file.detected.layer ?? spanFieldOf(record) ?? 'spans');
  const items = (record[field] ?? []) as unknown[];
  // New spans are written with `label`, which a file that calls it otherwise would not read.
  if (items.some((item) => !spanOf(item) || (isObject(item) && !('label' in item))))
    return undefined;
  const points = new CodePoints(written, file.detected.unit);
  const startOf = (index: number) => points.fromUnits(tokens[index]!.start!);
  const endOf = (index: number) => points.fromUnits(tokens[index]!.end!);
  const own = Array.isArray(record.tokens) ? record.tokens.filter(isObject) : [];

  const retagged = { tokens: tokens.map((token, index) => ({ ...token, tag: tags[index] })) };
  const fresh = markedSpans(retagged).map(({ start: first, end: after, type: label }) => {
    const [start, end] = [startOf(first), endOf(after - 1)];
    const same = items.find((item) => {
      const span = spanOf(item);
      return span?.start === start && span.end === end && span.type === label;
    });
    if (same) return same;
    const model = items[0] ?? (field.startsWith('label') ? [] : {});
    if (!isObject(model)) return [start, end, label];
    if ('start_offset' in model) return { label, start_offset: start, end_offset: end };
    if (own.length === 0) return { start, end, label };
    const token_start = own.findIndex((token) => Number(token.end) > start);
    const token_end = own.findLastIndex((token) => Number(token.start) < end);
    return { start, end, token_start, token_end, label };
  });
  const before = items.filter((item) => spanOf(item)!.end <= startOf(0));
  const after = items.filter((item) => spanOf(item)!.start >= endOf(tokens.length - 1));
  const text = JSON.stringify([...before, ...fresh, ...after]);

  const tree = parseTree(source)!;
  const replace = (path: (string | number)[], by: string): TextEdit[] => {
    const node = findNodeAtLocation(tree, path);
    return node ? [{ line, column: node.offset + 1, length: node.length, text: by }] : [];
  };
  // The tags that our own files put on tokens have to follow.
  const tokenEdits = tokens.flatMap(({ tag }, index) => {
    if (tag === tags[index]) return [];
    const at = own.findIndex((token) => token.start === startOf(index));
    return replace(['tokens', at, 'tag'], JSON.stringify(tags[index] ?? UNTAGGED));
  });
  if (field in record) return [...tokenEdits, ...replace([field], text)];
  const column = source.lastIndexOf('}') + 1;
  return [...tokenEdits, { line, column, length: 0, text: `,${JSON.stringify(field)}:${text}` }];
}
