import { aboutFormat, FORMATS, type OutputFormat } from './formats';
import type { SentenceWriter, WriteOptions } from './format';
import { withContractions } from './layout';
import type { Sentence } from './sentence';

export type OpenedWriter = Required<Omit<SentenceWriter, 'writesRecords'>>;

/** For output in pieces. `sample` is the first sentences, from which the writer learns the tags. */
export function openWriter(
  format: OutputFormat,
  options: WriteOptions,
  sample: readonly Sentence[],
): OpenedWriter {
  const writer: SentenceWriter = FORMATS[format].write(options, sample);
  const isOfText = aboutFormat(format).ofWholeTexts ?? aboutFormat(format).writesText;
  return {
    head: writer.head ?? '',
    tail: writer.tail ?? '',
    sentence(sentence) {
      const shown = withoutHidden(isOfText ? withContractions(sentence) : sentence);
      return shown.tokens.length > 0 || writer.writesRecords ? writer.sentence(shown) : '';
    },
  };
}

/** For a standoff format these are the annotations; the `text` format gives their text. */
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
