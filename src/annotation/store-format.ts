// A tag set and its annotations as one CoNLL-U file: see docs/annotating.md.
import { InputError } from '../base/problem';
import { attributeIn, slotOf, withAttribute } from '../corpus/conllu-block';
import { UNTAGGED } from '../corpus/sentence';
import { OUTSIDE } from '../corpus/spans';
import { type Entry, newId, type Notes, sentenceText, type Word } from './entry';

const VERSION = 1;
const LAYERS = ['upos', 'xpos', 'ner'] as const;

export interface Store {
  /** Where the tags stand. With `ner` they mark spans. */
  layer: (typeof LAYERS)[number];
  labels: readonly string[];
  /** The model that the annotations correct. Without one, the tag set is the user's own. */
  model?: string;
  /** For a tag set of the user's own: `none`, or the encoder that it learns with. */
  encoder?: string;
  entries: readonly Entry[];
}

const [FORM, MISC] = [1, 9];
const HEADER = 'marginalia.';
const ENTRY_KEYS = ['sent_id', 'document', 'before', 'after', 'copy', 'text'];
const OUR_ATTRIBUTES = ['Token', 'Sentence', 'Markup', 'Source', 'Hidden', 'SpaceAfter'];
const BLANK_ROW = new Array<string>(MISC + 1).fill(UNTAGGED).join('\t');

export const isStoreText = (text: string): boolean => /^\ufeff?#\s*marginalia\./m.test(text);

export const labelOf = (tag: string, layer: Store['layer']): string =>
  layer === 'ner' ? tag.slice(2) : tag;

/** The declared labels, and any other that a sentence uses. */
export function labelsOf({ labels, layer, entries }: Store): string[] {
  const all = new Set(labels);
  for (const { words } of entries) {
    for (const { notes } of words) if (notes.tag) all.add(labelOf(notes.tag, layer));
  }
  all.delete('');
  return [...all];
}

/** How many spans each label has, or else how many words. */
export function labelCountsOf(store: Store): Map<string, number> {
  const counts = new Map(labelsOf(store).map((label) => [label, 0]));
  for (const { words } of store.entries) {
    for (const { tag } of words.map(({ notes }) => notes)) {
      if (!tag || (store.layer === 'ner' && !tag.startsWith('B-'))) continue;
      const label = labelOf(tag, store.layer);
      counts.set(label, counts.get(label)! + 1);
    }
  }
  return counts;
}

/** The tags that a model of the tag set chooses from. */
export function tagsOf(store: Store): string[] {
  const labels = labelsOf(store);
  if (store.layer !== 'ner') return labels;
  return [OUTSIDE, ...labels.flatMap((label) => [`B-${label}`, `I-${label}`])];
}

function setTag(cells: string[], layer: Store['layer'], tag: string | undefined): void {
  const { index, keys } = slotOf(layer);
  cells[index] = keys ? withAttribute(cells[index]!, keys, tag) : (tag ?? UNTAGGED);
}

function rowOf(word: Word, index: number, layer: Store['layer']): string {
  const { tag, fixed, sentence, row = BLANK_ROW } = word.notes;
  const cells = [`${index + 1}`, word.form, ...row.split('\t').slice(FORM + 1)];
  setTag(cells, layer, tag);
  const values = [
    fixed && 'Fixed',
    sentence && (sentence === 'starts' ? 'Starts' : 'Continues'),
    word.markup,
    word.source,
    word.hidden && 'Yes',
    !word.spaceAfter && 'No',
  ];
  values.forEach((value, at) => {
    if (value) cells[MISC] = withAttribute(cells[MISC]!, [OUR_ATTRIBUTES[at]!], value);
  });
  return cells.join('\t');
}

const commentLines = (comments: Record<string, string | number | undefined>) =>
  Object.entries(comments).flatMap(([key, value]) => (value ? `# ${key} = ${value}\n` : []));

/** A correction changes one entry, so the others are not formatted again. */
const formatted = new WeakMap<Entry, { layer: string; text: string }>();

function formatEntry(entry: Entry, layer: Store['layer']): string {
  const known = formatted.get(entry);
  if (known?.layer === layer) return known.text;
  const { id, document, before, after, copy, words, comments = [] } = entry;
  const text = [
    ...commentLines({ sent_id: id, document, before, after }),
    ...commentLines({ copy: copy && `${copy.number} of ${copy.of}`, text: sentenceText(words) }),
    ...comments.map((line) => `${line}\n`),
    ...words.map((word, index) => `${rowOf(word, index, layer)}\n`),
    '\n',
  ].join('');
  formatted.set(entry, { layer, text });
  return text;
}

export function formatStore({ layer, labels, model, encoder, entries }: Store): string {
  const header = commentLines({
    [`${HEADER}format`]: VERSION,
    [`${HEADER}layer`]: layer,
    [`${HEADER}labels`]: labels.join(' '),
    [`${HEADER}model`]: model,
    [`${HEADER}encoder`]: encoder,
  });
  const byDocument = entries.toSorted(
    (a, b) => Number(a.document > b.document) - Number(a.document < b.document),
  );
  return [...header, ...byDocument.map((entry) => formatEntry(entry, layer))].join('');
}

type Fail = (cause: string) => never;

function parseRow(line: string, layer: Store['layer'], fail: Fail): Omit<Word, 'form'> {
  const cells = line.split('\t').map((cell) => cell.trim());
  if (cells.length !== MISC + 1) {
    fail(`expected ${MISC + 1} columns parted by tabs, but the line has ${cells.length}`);
  }
  if (cells.includes('')) fail('a column is empty; write _ to leave it blank');
  const { index, keys } = slotOf(layer);
  const cell = keys ? attributeIn(cells[index]!, keys) : cells[index];
  const tag = cell === UNTAGGED ? undefined : cell;
  if (keys && tag && !/^(?:O$|[BI]-.)/u.test(tag)) fail(`"${tag}" is not O, B-LABEL or I-LABEL`);
  const [token, sentence, markup, source, hidden, space] = OUR_ATTRIBUTES.map((key) => {
    const value = attributeIn(cells[MISC]!, [key]);
    if (value) cells[MISC] = withAttribute(cells[MISC]!, [key]);
    return value;
  });
  setTag(cells, layer, undefined);
  const row = [UNTAGGED, UNTAGGED, ...cells.slice(FORM + 1)].join('\t');
  const notes: Notes = {
    tag,
    fixed: token === 'Fixed' || undefined,
    sentence: sentence === 'Starts' ? 'starts' : sentence === 'Continues' ? 'continues' : undefined,
    row: row === BLANK_ROW ? undefined : row,
  };
  return { source, markup, spaceAfter: space !== 'No', hidden: !!hidden || undefined, notes };
}

/** Most rows differ only in their number and word, so the rest is parsed once. */
function wordParser(layer: Store['layer']) {
  const known = new Map<string, Omit<Word, 'form'>>();
  return (line: string, number: number, fail: Fail): Word => {
    const [, id = '', form = '', rest = line] =
      /^ *(\S*) *\t *([^\t]*?) *\t(.*)$/s.exec(line) ?? [];
    const row = (form && known.get(rest)) || parseRow(line, layer, fail);
    known.set(rest, row);
    if (id !== `${number}`) fail(`expected word ${number}, not "${id}"`);
    return { form, ...row };
  };
}

function commentOf(line: string): [key: string, value: string] {
  const [, key = '', value = ''] = /^#([^=]*)=?(.*)$/s.exec(line) ?? [];
  return [key.trim(), value.trim()];
}

function parseHeader(lines: readonly string[], failAt: (line: number) => Fail) {
  const read = (name: string) => {
    const at = lines.findIndex((line) => line[0] === '#' && commentOf(line)[0] === HEADER + name);
    return { value: at < 0 ? undefined : commentOf(lines[at]!)[1], fail: failAt(Math.max(0, at)) };
  };
  const [format, layer] = [read('format'), read('layer')];
  if (Number(format.value) > VERSION) {
    format.fail(`format ${format.value!} needs a newer Marginalia; this one reads ${VERSION}`);
  }
  if (Number(format.value) !== VERSION) format.fail(`expected "# ${HEADER}format = ${VERSION}"`);
  return {
    layer:
      LAYERS.find((name) => name === layer.value) ??
      layer.fail(`expected "# ${HEADER}layer = " and one of ${LAYERS.join(', ')}`),
    labels: [...new Set(read('labels').value?.match(/\S+/g))],
    model: read('model').value,
    encoder: read('encoder').value,
  };
}

/** Throws at the first fault, since writing back what was half understood would lose work. */
export function parseStore(text: string, file: string): Store {
  const lines = text.replace(/^\ufeff/, '').split(/\r\n|[\r\n]/);
  const failAt = (line: number) => (cause: string) => {
    throw new InputError({ file, line: line + 1, column: 1, cause });
  };
  const conflict = lines.findIndex((line) => /^(?:<{7}|={7}|>{7}|\|{7})(?: |$)/.test(line));
  if (conflict >= 0) failAt(conflict)('there is a merge conflict here');
  const header = parseHeader(lines, failAt);

  const parseWord = wordParser(header.layer);
  const entries: Entry[] = [];
  const ids = new Set<string>();
  let [values, comments, words] = [new Map<string, string>(), [] as string[], [] as Word[]];
  const finish = (at: number) => {
    const document =
      values.get('document') ?? failAt(at - words.length)('the sentence has no "# document = "');
    const [, number, of] = /^(\d+) of (\d+)$/.exec(values.get('copy') ?? '') ?? [];
    // Keeping both sides of a conflict repeats an id.
    const given = values.get('sent_id');
    const id = given && !ids.has(given) ? given : newId(document + sentenceText(words), ids);
    ids.add(id);
    entries.push({
      id,
      document,
      before: values.get('before') ?? '',
      after: values.get('after') ?? '',
      copy: number ? { number: Number(number), of: Number(of) } : undefined,
      words,
      comments: comments.length > 0 ? comments : undefined,
    });
    [values, comments, words] = [new Map<string, string>(), [], []];
  };
  [...lines, ''].forEach((line, at) => {
    if (line.trim() !== '' && line[0] !== '#') {
      words.push(parseWord(line.trimEnd(), words.length + 1, failAt(at)));
      return;
    }
    if (words.length > 0) finish(at);
    const [key, value] = commentOf(line);
    if (ENTRY_KEYS.includes(key)) values.set(key, value);
    else if (line[0] === '#' && !key.startsWith(HEADER)) comments.push(line);
  });
  return { ...header, entries };
}
