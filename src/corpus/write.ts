import { bratWriter } from './formats/brat';
import { conllWriter } from './formats/conll';
import { conlluWriter } from './formats/conllu';
import { csvWriter } from './formats/csv';
import { bracketsWriter, htmlWriter, textWriter } from './formats/display';
import type { OpenWriter, SentenceWriter, WriteOptions } from './formats/format';
import { hfWriter, jsonWriter } from './formats/json';
import { linesWriter } from './formats/lines';
import { slashWriter } from './formats/slash';
import { doccanoWriter, spansWriter } from './formats/span-json';
import type { Sentence } from './sentence';

const WRITERS = {
  slash: { open: slashWriter('/'), extension: '.txt', title: 'word/TAG' },
  underscore: { open: slashWriter('_'), extension: '.txt', title: 'word_TAG' },
  conll: { open: conllWriter, extension: '.conll', title: 'CoNLL columns' },
  conllu: { open: conlluWriter, extension: '.conllu', title: 'CoNLL-U' },
  csv: { open: csvWriter(','), extension: '.csv', title: 'CSV' },
  tsv: { open: csvWriter('\t'), extension: '.tsv', title: 'TSV' },
  json: { open: jsonWriter, extension: '.jsonl', title: 'JSON Lines of tokens' },
  spans: { open: spansWriter, extension: '.jsonl', title: 'JSON Lines of spans' },
  doccano: { open: doccanoWriter, extension: '.jsonl', title: 'doccano JSON Lines' },
  hf: { open: hfWriter, extension: '.jsonl', title: 'Hugging Face JSON Lines' },
  brat: { open: bratWriter, extension: '.ann', title: 'brat standoff' },
  lines: { open: linesWriter, extension: '.txt', title: 'tagged lines' },
  brackets: { open: bracketsWriter, extension: '.txt', title: 'bracketed entities' },
  html: { open: htmlWriter, extension: '.html', title: 'HTML page' },
  text: { open: textWriter, extension: '.txt', title: 'plain text' },
} satisfies Record<string, { open: OpenWriter; extension: string; title: string }>;

export type OutputFormat = keyof typeof WRITERS;
export const OUTPUT_FORMATS = Object.keys(WRITERS) as OutputFormat[];

/** A format's name for people, and the usual extension of its files. */
export const aboutFormat = (format: OutputFormat): { title: string; extension: string } =>
  WRITERS[format];

export type OpenedWriter = Required<Omit<SentenceWriter, 'writesRecords'>>;

/** For output in pieces. `sample` is the first sentences, from which the writer learns the tags. */
export function openWriter(
  format: OutputFormat,
  options: WriteOptions,
  sample: readonly Sentence[],
): OpenedWriter {
  const writer = WRITERS[format].open(options, sample);
  return {
    head: writer.head ?? '',
    tail: writer.tail ?? '',
    sentence(sentence) {
      const shown = withoutHidden(sentence);
      return shown.tokens.length > 0 || writer.writesRecords ? writer.sentence(shown) : '';
    },
  };
}

/** For `brat` this is the .ann file; the `text` format gives its .txt. */
export function formatCorpus(
  sentences: readonly Sentence[],
  format: OutputFormat,
  options: WriteOptions = {},
): string {
  const writer = openWriter(format, options, sentences);
  return (
    writer.head + sentences.map((sentence) => writer.sentence(sentence)).join('') + writer.tail
  );
}

function withoutHidden(sentence: Sentence): Sentence {
  const { tokens, kBest } = sentence;
  if (!tokens.some(({ hidden }) => hidden)) return sentence;
  const isShown = (_: unknown, index: number) => !tokens[index]!.hidden;
  const shown = tokens.filter(isShown);
  // A span whose first token is hidden must not come out as a stray inside tag.
  shown.forEach((token, index) => {
    const type = token.tag?.startsWith('I-') ? token.tag.slice(2) : undefined;
    if (type && shown[index - 1]?.tag?.slice(2) !== type)
      shown[index] = { ...token, tag: `B-${type}` };
  });
  return {
    ...sentence,
    tokens: shown,
    kBest: kBest?.map((path) => ({ ...path, tags: path.tags.filter(isShown) })),
  };
}
