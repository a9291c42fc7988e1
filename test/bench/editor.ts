// Measures the extension host of a real editor on large documents, and prints a Markdown table.
// `npm run bench editor` runs the first case; this file takes `[--quick] [--profile] [text|markdown|treebank ...]`.
// `--profile` also writes a CPU profile of each step to .cache/bench/editor.
// `--quick` gives a rough idea: it has less text, fewer keys and a tiny corpus.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { dataPath, readData } from '../../scripts/data';

const ROOT = join(__dirname, '../..');
const FOLDER = join(ROOT, '.cache/bench/editor');
const DOCUMENT_LENGTH = 10_000_000;
const QUICK_LENGTH = 300_000;
/** A case types and rests for minutes, and then trains a model on a whole treebank. */
const LIMIT_MS = 20 * 60_000;

/** A time is by the clock, and then, where the system tells, the CPU time of the host's thread. */
type Figures = Record<string, number | [clock: number, cpu: number | null] | undefined>;

const ROWS: [key: string, title: string, unit: string, target?: number][] = [
  ['activation', 'Activation', 'ms', 50],
  ['firstTags', 'First screen tagged, from the command', 'ms', 800],
  ['allTags', 'First entity drawn', 'ms'],
  ['keyOffMedian', 'Keystroke with tags off, median', 'ms'],
  ['keyOff', 'Keystroke with tags off, 99th percentile', 'ms'],
  ['keyMedian', 'Keystroke, median', 'ms'],
  ['key', 'Keystroke, 99th percentile', 'ms', 5],
  ['pause', 'A pause in typing, median', 'ms'],
  ['blockOff', 'Longest block: typing with tags off', 'ms'],
  ['blockLoading', 'Longest block: loading code and models', 'ms', 50],
  ['blockTyping', 'Longest block: typing', 'ms', 50],
  ['blockJump', 'Longest block: jumping to the end', 'ms', 50],
  ['blockTraining', 'Longest block: training', 'ms', 50],
  ['models', 'Resident memory added by tagging', 'MB', 300],
  ['learning', 'The same, after typing, adapting and the side bar', 'MB', 300],
  ['opened', 'Heap taken by the open, tagged document', 'MB'],
  ['left', 'Heap left over once it is closed', 'MB'],
];

/** Paragraphs of five treebank sentences, each of which `dress` may mark up. */
async function prose(dress: (paragraph: string, index: number) => string): Promise<string> {
  const sentences = (await readData('gum/train.conllu')).map(({ text }) => text ?? '');
  let text = '';
  for (let index = 0; text.length < DOCUMENT_LENGTH; index++) {
    const first = (5 * index) % sentences.length;
    text += `${dress(sentences.slice(first, first + 5).join(' '), index)}\n\n`;
  }
  return text;
}

function asMarkdown(paragraph: string, index: number): string {
  const marked = paragraph.replace(/ (\w{6}) /, ' *$1* ').replace(/ (\w{7}) /, ' `$1` ');
  if (index % 50 === 0) return `## Part ${index / 50}\n\n${marked}`;
  return index % 20 === 10 ? `${marked}\n\n\`\`\`\nlet part = ${index};\n\`\`\`` : marked;
}

const CASES: Record<string, { title: string; name: string; text(): string | Promise<string> }> = {
  text: { title: '10 MB of text', name: 'large.txt', text: () => prose((plain) => plain) },
  markdown: { title: '10 MB of Markdown', name: 'large.md', text: () => prose(asMarkdown) },
  treebank: {
    title: '14 MB of CoNLL-U',
    name: 'large.conllu',
    text: () => readFileSync(dataPath('ewt/train.conllu'), 'utf8'),
  },
};

async function measure(
  name: string,
  { profile, quick }: Record<'profile' | 'quick', boolean>,
): Promise<Figures> {
  const document = join(FOLDER, CASES[name]!.name);
  const result = join(FOLDER, `${name}.json`);
  const text = await CASES[name]!.text();
  writeFileSync(document, quick ? text.slice(0, text.lastIndexOf('\n\n', QUICK_LENGTH)) : text);
  const script = pathToFileURL(join(ROOT, 'scripts/editor/host-tests.mjs')).href;
  const { runInHost } = (await import(script)) as {
    runInHost: (entry: string, options: object, limitMs: number) => Promise<void>;
  };
  const options = {
    quick,
    document,
    corpus: quick ? join(ROOT, 'media/samples/recipes.tagged') : dataPath('ewt/train.conllu'),
    result,
    profiles: profile ? join(FOLDER, name) : undefined,
  };
  await runInHost('test/bench/editor-probe.cjs', options, LIMIT_MS);
  return JSON.parse(readFileSync(result, 'utf8')) as Figures;
}

function cellOf(figure: Figures[string]): string {
  const rounded = (value: number) => value.toFixed(value < 20 ? 1 : 0);
  if (figure === undefined) return '';
  if (typeof figure === 'number') return rounded(figure);
  return figure[1] === null ? rounded(figure[0]) : `${rounded(figure[0])} (${rounded(figure[1])})`;
}

async function main(): Promise<void> {
  const flag = { type: 'boolean', default: false } as const;
  const options = { profile: flag, quick: flag };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const names = positionals.length > 0 ? positionals : ['text'];
  if (!names.every((name) => Object.hasOwn(CASES, name))) {
    throw new Error(`The cases are ${Object.keys(CASES).join(', ')}.`);
  }
  mkdirSync(FOLDER, { recursive: true });
  const results: Figures[] = [];
  for (const name of names) results.push(await measure(name, values));
  const table = [
    [
      'In the extension host',
      'Target',
      ...names.map((name) => (values.quick ? name : CASES[name]!.title)),
    ],
    ['---', '--:', ...names.map(() => '--:')],
    ...ROWS.map(([key, title, unit, target]) => [
      `${title} (${unit})`,
      `${target ?? ''}`,
      ...results.map((figures) => cellOf(figures[key])),
    ]),
  ];
  console.log(`\n${table.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
  console.log('\nTimes are by the clock; in brackets, the CPU time of the host’s thread.');
}

// An unanswered request for desktop VS Code may still hold a socket open.
void main().then(() => process.exit(0));
