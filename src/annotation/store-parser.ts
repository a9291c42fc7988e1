// Reads a store. It throws at the first fault, since writing back what was half understood would lose work.
import { InputError } from '../base/problem';
import { attributeIn, commentOf, slotOf, withAttribute } from '../corpus/conllu-block';
import { parseCorpus } from '../corpus/read';
import { type Sentence, UNTAGGED } from '../corpus/sentence';
import { type Entry, newId, type Notes, sentenceText, withoutSpace, type Word } from './entry';
import { LAYERS, type Store } from './store';
import { BLANK_ROW, FORM, HEADER, MISC, OUR_ATTRIBUTES, PLACEHOLDER_ID } from './store-format';
import { isStoreText, setTag, UNWRITTEN, VERSION, writtenAs } from './store-format';
import { ENTRY_KEYS, MARK_KEY, untangle } from './untangle';

const HEADER_LINE = /^#\s*marginalia\..*\n?/gm;
const ENDING_MARK = new RegExp(`(?<=[\\t|])${MARK_KEY}=\\w+$`);

type Fail = (cause: string) => never;
type Row = Omit<Word, 'form'>;

function parseRow(line: string, layer: Store['layer'], fail: Fail): Row {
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
  setTag(cells, layer, undefined);
  const row = [UNTAGGED, UNTAGGED, ...cells.slice(FORM + 1)].join('\t');
  const notes: Notes = {
    tag,
    fixed: token === 'Fixed' || undefined,
    sentence: sentence === 'Starts' ? 'starts' : sentence === 'Continues' ? 'continues' : undefined,
    row: row === BLANK_ROW ? undefined : row,
  };
  if (words && !/^(?:[2-9]|[1-9]\d+)$/.test(words)) fail(`"Words=${words}" is not a number from 2`);
  return {
    source: source === UNWRITTEN ? '' : source,
    markup,
    spaceAfter: space !== 'No',
    hidden: !!hidden || undefined,
    multiword: words ? Number(words) : undefined,
    notes,
  };
}

const failAt =
  (file: string, line: number): Fail =>
  (cause) => {
    throw new InputError({ file, line, column: 1, cause });
  };

const lineAt = (text: string, offset: number) => text.slice(0, offset).split('\n').length;

function parseHeader(text: string, file: string): Omit<Store, 'entries'> {
  const lines = [...text.matchAll(HEADER_LINE)];
  const read = (name: string) => {
    const own = lines.filter(([line]) => commentOf(line)[0] === HEADER + name);
    const values = own.map(([line]) => commentOf(line)[1]);
    return { values, value: values[0], fail: failAt(file, lineAt(text, own[0]?.index ?? 0)) };
  };
  const [format, layer] = [read('format'), read('layer')];
  const newest = Math.max(...format.values.map(Number));
  if (newest > VERSION)
    format.fail(`format ${newest} needs a newer Marginalia; this one reads ${VERSION}`);
  if (newest !== VERSION) format.fail(`expected "# ${HEADER}format = ${VERSION}"`);
  if (new Set(layer.values).size > 1)
    layer.fail('two tag sets of different kinds have been merged');
  return {
    layer:
      LAYERS.find((name) => name === layer.value) ??
      layer.fail(`expected "# ${HEADER}layer = " and one of ${LAYERS.join(', ')}`),
    // A merge keeps the line of each side.
    labels: [...new Set(read('labels').values.join(' ').match(/\S+/g))],
    model: read('model').value,
    encoder: read('encoder').value,
  };
}

const indexesIn = (numbers: string | undefined) =>
  numbers === undefined
    ? undefined
    : [...new Set(numbers.match(/\d+/g))].map((each) => Number(each) - 1).sort((a, b) => a - b);

/** Sentences without a header. */
export function parseEntries(text: string, layer: Store['layer'], file: string): Entry[] {
  const options = {
    file,
    format: 'conllu',
    layer: FORM + 1,
    scheme: 'none',
    strict: true,
  } as const;
  const ids = new Set<string>();
  // Most rows differ only in their number, word and mark, so the rest is parsed once.
  const rows = new Map<string, Row>();

  const entryOf = ({ tokens, conllu }: Sentence): Entry | [] => {
    const [values, comments, words] = [new Map<string, string>(), [] as string[], [] as Word[]];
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
    const id = given && !ids.has(given) ? given : newId(document + spelled, ids);
    ids.add(id);
    const entry = {
      id,
      document,
      before: values.get('before') ?? '',
      after: values.get('after') ?? '',
      copy: number ? { number: Number(number), of: Number(of) } : undefined,
      unique: indexesIn(values.get('unique')),
      words,
      comments: comments.length > 0 ? comments : undefined,
    };
    if (id === given && said !== undefined)
      writtenAs.set(entry, { layer, text: `${conllu!.lines}\n\n` });
    return entry;
  };
  return parseCorpus(text, options).sentences.flatMap(entryOf);
}

/** An editor may have saved it as UTF-16. Bytes that are neither are never guessed at. */
export function decodeStore(bytes: Uint8Array, file: string): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    return isStoreText(text)
      ? failAt(file, lineAt(text, text.indexOf('\ufffd')))('this is not UTF-8')
      : text;
  }
}

export function parseStore(written: string, file: string): Store {
  const text = written.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const conflict = text.search(/^(?:<{7}|={7}|>{7}|\|{7})(?: |$)/m);
  if (conflict >= 0) failAt(file, lineAt(text, conflict))('there is a merge conflict here');
  const header = parseHeader(text, file);
  // Blank lines stand in for the header, so that the others keep their numbers.
  const body = text.replace(HEADER_LINE, '\n');
  try {
    return { ...header, entries: parseEntries(body, header.layer, file) };
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    try {
      const lines = text.replace(HEADER_LINE, '').split('\n');
      return { ...header, entries: parseEntries(untangle(lines), header.layer, file) };
    } catch {
      throw fault;
    }
  }
}
