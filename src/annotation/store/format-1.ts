// Reads a store of format 1: CoNLL-U, with a tag on each word.
import { InputError } from '../../base/problem';
import {
  attributeIn,
  commentOf,
  CONLLU_LAYERS,
  slotOf,
  withAttribute,
} from '../../corpus/conllu-block';
import { parseCorpus } from '../../corpus/read';
import { type Sentence, UNTAGGED } from '../../corpus/sentence';
import { sentenceText, type StoredSentence, type StoredWord, withoutSpace } from './entry';
import { type Header } from './store';
import { ENTRY_KEYS, MARK_KEY, untangle } from './untangle';

interface TaggedWord extends StoredWord {
  tag?: string;
  /** The user's own bounds. */
  cuts: string[];
  /** The columns after the form, where someone has filled in some that are not ours. */
  columns?: string;
}

export interface Format1Sentence extends Omit<StoredSentence, 'version'> {
  document: string;
  words: TaggedWord[];
  /** The sentence's comment lines, except those that locate it. */
  comments: string[];
}

export interface Format1 {
  header: Header;
  labels: string[];
  encoder?: string;
  sentences: Format1Sentence[];
}

const [FORM, MISC] = [1, 9];
const HEADER = 'marginalia.';
const OUR_ATTRIBUTES = [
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
const UNWRITTEN = '_';
/** The id of the only sentence in an empty store. */
const PLACEHOLDER_ID = 'no-annotations-yet';

export const isFormat1 = (text: string): boolean => /^\ufeff?#\s*marginalia\./m.test(text);

const HEADER_LINE = /^#\s*marginalia\..*\n?/gm;
const ENDING_MARK = new RegExp(`(?<=[\\t|])${MARK_KEY}=\\w+$`);

type Fail = (cause: string) => never;
type Cells = Omit<TaggedWord, 'form'>;

function parseRow(line: string, layer: Header['layer'], fail: Fail): Cells {
  const cells = line.split('\t').map((cell) => cell.trim());
  if (cells.includes('')) fail('a column is empty; write _ to leave it blank');
  const { index, keys } = slotOf(layer);
  const cell = keys ? attributeIn(cells[index]!, keys) : cells[index];
  const tag = cell === UNTAGGED ? undefined : cell;
  if (keys && tag && !/^(?:O$|[BI]-.)/u.test(tag)) fail(`"${tag}" is not O, B-LABEL or I-LABEL`);
  const [token, sentence, markup, source, hidden, space, words] = OUR_ATTRIBUTES.map((key) => {
    const value = attributeIn(cells[MISC]!, [key]);
    if (value) cells[MISC] = withAttribute(cells[MISC]!, [key]);
    return value;
  });
  cells[index] = keys ? withAttribute(cells[index]!, keys) : UNTAGGED;
  const others = cells.slice(FORM + 1);
  if (words && !/^(?:[2-9]|[1-9]\d+)$/.test(words)) fail(`"Words=${words}" is not a number from 2`);
  return {
    source: source === UNWRITTEN ? '' : source,
    markup,
    spaceAfter: space !== 'No',
    hidden: !!hidden || undefined,
    multiword: words ? Number(words) : undefined,
    tag,
    cuts: [
      ...(token === 'Fixed' ? ['word'] : []),
      ...(sentence === 'Starts' || sentence === 'Continues' ? [sentence.toLowerCase()] : []),
    ],
    columns: others.every((other) => other === UNTAGGED) ? undefined : others.join('\t'),
  };
}

const failAt =
  (file: string, line: number): Fail =>
  (cause) => {
    throw new InputError({ file, line, column: 1, cause });
  };

const lineAt = (text: string, offset: number) => text.slice(0, offset).split('\n').length;

function parseHeader(text: string, file: string): Omit<Format1, 'sentences'> {
  const lines = [...text.matchAll(HEADER_LINE)];
  const read = (name: string) => {
    const own = lines.filter(([line]) => commentOf(line)[0] === HEADER + name);
    const values = own.map(([line]) => commentOf(line)[1]);
    return { values, value: values[0], fail: failAt(file, lineAt(text, own[0]?.index ?? 0)) };
  };
  const [format, layer] = [read('format'), read('layer')];
  if (format.values.length === 0 || format.values.some((value) => value !== '1'))
    format.fail(`expected "# ${HEADER}format = 1"`);
  if (new Set(layer.values).size > 1)
    layer.fail('two tag sets of different kinds have been merged');
  return {
    header: {
      layer:
        CONLLU_LAYERS.find((name) => name === layer.value) ??
        layer.fail(`expected "# ${HEADER}layer = " and one of ${CONLLU_LAYERS.join(', ')}`),
      model: read('model').value,
    },
    // A merge keeps the line of each side.
    labels: [...new Set(read('labels').values.join(' ').match(/\S+/g))],
    encoder: read('encoder').value,
  };
}

const indexesIn = (numbers: string | undefined) =>
  numbers === undefined
    ? undefined
    : [...new Set(numbers.match(/\d+/g))].map((each) => Number(each) - 1).sort((a, b) => a - b);

/** Sentences without a header. */
function parseSentences(text: string, layer: Header['layer'], file: string): Format1Sentence[] {
  const options = {
    file,
    format: 'conllu',
    layer: FORM + 1,
    scheme: 'none',
    strict: true,
  } as const;
  const ids = new Set<string>();
  // Most rows differ only in their number, word and mark, so the rest is parsed once.
  const rows = new Map<string, Cells>();

  const sentenceOf = ({ tokens, conllu }: Sentence): Format1Sentence | [] => {
    const [values, comments, words] = [
      new Map<string, string>(),
      [] as string[],
      [] as TaggedWord[],
    ];
    for (const line of conllu!.lines.split('\n')) {
      if (line.startsWith('#')) {
        const [key, value] = commentOf(line);
        // After a merge, each side has its own list.
        if (key === 'unique') values.set(key, `${values.get(key) ?? ''} ${value}`);
        else if (ENTRY_KEYS.includes(key)) values.set(key, value);
        else comments.push(line);
        continue;
      }
      const { text: form, line: at = 0 } = tokens[words.length] ?? tokens.at(-1)!;
      const afterNumber = line.indexOf('\t');
      if (Number(line.slice(0, afterNumber)) !== words.length + 1)
        failAt(
          file,
          at - 1,
        )(`expected word ${words.length + 1}, not "${line.slice(0, afterNumber)}"`);
      const rest = line.slice(line.indexOf('\t', afterNumber + 1)).replace(ENDING_MARK, '');
      let row = rows.get(rest);
      if (!row) rows.set(rest, (row = parseRow(line, layer, failAt(file, at))));
      words.push({ form, ...row });
    }
    const given = values.get('sent_id');
    if (given === PLACEHOLDER_ID && !values.has('document')) return [];
    const fail = failAt(file, tokens[0]!.line!);
    const document = values.get('document') ?? fail('the sentence has no "# document = "');
    const [said, spelled] = [values.get('text'), sentenceText(words)];
    if (said !== undefined && said !== spelled && withoutSpace(said) !== withoutSpace(spelled))
      fail('these rows do not spell the sentence of the "# text = " above them');
    const [, number, of] = /^(\d+) of (\d+)$/.exec(values.get('copy') ?? '') ?? [];
    // Two versions of a sentence come with one id.
    let id = given ?? document + spelled;
    while (ids.has(id)) id += '+';
    ids.add(id);
    return {
      id,
      document,
      before: values.get('before') ?? '',
      after: values.get('after') ?? '',
      copy: number ? { number: Number(number), of: Number(of) } : undefined,
      unique: indexesIn(values.get('unique')),
      words,
      comments,
    };
  };
  return parseCorpus(text, options).sentences.flatMap(sentenceOf);
}

/** Parses a store of format 1. `text` has Unix line ends. */
export function parseFormat1(text: string, file: string): Format1 {
  const head = parseHeader(text, file);
  // Blank lines stand in for the header, so that the others keep their numbers.
  const body = text.replace(HEADER_LINE, '\n');
  try {
    return { ...head, sentences: parseSentences(body, head.header.layer, file) };
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    try {
      const lines = text.replace(HEADER_LINE, '').split('\n');
      return { ...head, sentences: parseSentences(untangle(lines), head.header.layer, file) };
    } catch {
      throw fault;
    }
  }
}
