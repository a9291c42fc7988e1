// A tag set and its annotations as one CoNLL-U file: see docs/annotating.md.
import { concatenated } from '../base/bytes';
import { slotOf, withAttribute } from '../corpus/conllu-block';
import { UNTAGGED } from '../corpus/sentence';
import { entriesByDocument, type Entry, sentenceText, type Word } from './entry';
import type { Store } from './store';
import { MARK_KEY, markOf } from './untangle';

export const VERSION = 1;
export const [FORM, MISC] = [1, 9];
export const HEADER = 'marginalia.';
export const OUR_ATTRIBUTES = [
  'Token',
  'Sentence',
  'Markup',
  'Source',
  'Hidden',
  'SpaceAfter',
  'Words',
  MARK_KEY,
];
/** The `Source` of a word that has no letters of its own in the text. */
export const UNWRITTEN = '_';
export const BLANK_ROW = new Array<string>(MISC + 1).fill(UNTAGGED).join('\t');
/** CoNLL-U has no place for comments without a sentence, so an empty store has this one. */
export const PLACEHOLDER_ID = 'no-annotations-yet';
const PLACEHOLDER = `# sent_id = ${PLACEHOLDER_ID}\n1${BLANK_ROW.slice(1)}\n\n`;

export const isStoreText = (text: string): boolean => /^\ufeff?#\s*marginalia\./m.test(text);

export function setTag(cells: string[], layer: Store['layer'], tag: string | undefined): void {
  const { index, keys } = slotOf(layer);
  cells[index] = keys ? withAttribute(cells[index]!, keys, tag) : (tag ?? UNTAGGED);
}

function rowOf(word: Word, index: number, layer: Store['layer'], mark: string): string {
  const { tag, fixed, sentence, row = BLANK_ROW } = word.notes;
  const cells = [`${index + 1}`, word.form, ...row.split('\t').slice(FORM + 1)];
  setTag(cells, layer, tag);
  const values = [
    fixed && 'Fixed',
    sentence && (sentence === 'starts' ? 'Starts' : 'Continues'),
    word.markup,
    word.source === '' ? UNWRITTEN : word.source,
    word.hidden && 'Yes',
    !word.spaceAfter && 'No',
    word.multiword && `${word.multiword}`,
    mark,
  ];
  values.forEach((value, at) => {
    if (value) cells[MISC] = withAttribute(cells[MISC]!, [OUR_ATTRIBUTES[at]!], value);
  });
  return cells.join('\t');
}

const commentLines = (comments: Record<string, string | number | undefined>) =>
  Object.entries(comments).flatMap(([key, value]) => (value ? `# ${key} = ${value}\n` : []));

/** An entry that has not changed is written as it was read, which keeps diffs and merges small. */
export const writtenAs = new WeakMap<Entry, { layer: string; text: string }>();

export function formatEntry(entry: Entry, layer: Store['layer']): string {
  const known = writtenAs.get(entry);
  if (known?.layer === layer) return known.text;
  const { id, document, before, after, copy, unique = [], words, comments = [] } = entry;
  const mark = markOf(
    id,
    words.map(({ form }) => form),
  );
  const text = [
    ...commentLines({ sent_id: id, document, before, after }),
    ...commentLines({
      copy: copy && `${copy.number} of ${copy.of}`,
      unique: unique.map((index) => index + 1).join(' '),
      text: sentenceText(words),
    }),
    ...comments.map((line) => `${line}\n`),
    ...words.map((word, index) => `${rowOf(word, index, layer, mark)}\n`),
    '\n',
  ].join('');
  writtenAs.set(entry, { layer, text });
  return text;
}

function formatHeader({ layer, labels, model, encoder }: Omit<Store, 'entries'>): string {
  return commentLines({
    [`${HEADER}format`]: VERSION,
    [`${HEADER}layer`]: layer,
    // An imported label with a space in it is known from the sentences that use it.
    [`${HEADER}labels`]: labels.filter((label) => !/\s/.test(label)).join(' '),
    [`${HEADER}model`]: model,
    [`${HEADER}encoder`]: encoder,
  }).join('');
}

const utf8 = new TextEncoder();
/** By layer and line end. A correction changes one document, so the others are not encoded again. */
const encoded = new WeakMap<readonly Entry[], { manner: string; bytes: Uint8Array }>();

export function encodeStore(store: Store, lineEnd = '\n', spare?: ArrayBufferLike): Uint8Array {
  const { layer, entries } = store;
  const encode = (text: string) =>
    utf8.encode(lineEnd === '\n' ? text : text.replaceAll('\n', lineEnd));
  const [byDocument, manner] = [entriesByDocument(entries), layer + lineEnd];
  const chunks = [...byDocument.keys()].sort().map((document) => {
    const own = byDocument.get(document)!;
    if (encoded.get(own)?.manner !== manner)
      encoded.set(own, {
        manner,
        bytes: encode(own.map((entry) => formatEntry(entry, layer)).join('')),
      });
    return encoded.get(own)!.bytes;
  });
  return concatenated(
    [encode(formatHeader(store) + (entries.length > 0 ? '' : PLACEHOLDER)), ...chunks],
    spare,
  );
}

export const ATTRIBUTES_FILE = '.gitattributes';

/** That file of the store's folder, with the line that lets branches merge; undefined if it has it. */
export function withMergeRule(attributes: string, fileName: string): string | undefined {
  const pattern = /\s/.test(fileName) ? JSON.stringify(fileName) : fileName;
  const lines = attributes.split(/\r?\n/).map((line) => line.trim());
  if (lines.some((line) => line.startsWith(`${pattern} `))) return undefined;
  const head =
    '# Git keeps both sides of a merge. Marginalia shows where they disagree.\n.gitattributes merge=union\n';
  return `${attributes.replace(/[^\n]$/, '$&\n') || head}${pattern} merge=union\n`;
}
