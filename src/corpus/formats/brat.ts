import { quote, type Collector } from '../collector';
import { spansOfTokens } from '../json/record-writers';
import { fieldsOf } from '../record';
import { readSpannedText, sentencesByLine } from '../spanned-text';
import type { Span } from '../../document/iob';
import { CodePoints, standoffOf } from '../standoff';
import { filledLines, onOneLine, share, textFileOf } from '../format';
import type { Format, OpenReader, OpenWriter, Sample } from '../format';

const TEXT_BOUND = /^T\S*\t(\S+)\s(\d+\s\d+(?:;\d+\s\d+)*)(?:\t(.*))?$/s;
/** Relations, events, attributes, normalisations, notes and equivalences mark no text. */
const OTHER_ANNOTATION = /^(?:[REAMN#]\S*|\*)\t/;

interface Annotation {
  line: number;
  fragments: Span[];
  covered: string | undefined;
}

function recognises(sample: Sample): boolean {
  if (sample.extension === 'ann') return true;
  const lines = filledLines(sample.lines);
  const isAnnotation = (line: string) => TEXT_BOUND.test(line) || OTHER_ANNOTATION.test(line);
  return lines.some((line) => TEXT_BOUND.test(line)) && share(lines, isAnnotation) >= 0.8;
}

/** One way of counting offsets: the text as counted, and the way from its offsets to UTF-16. */
class Counting {
  private readonly points: CodePoints;

  constructor(
    readonly text: string,
    private readonly shift = 0,
    inUnits = false,
  ) {
    this.points = new CodePoints(text, inUnits ? 'utf-16' : 'code-points');
  }

  spans({ fragments, line }: Annotation) {
    const convert = (offset: number) => this.points.toUnits(offset - this.shift);
    return fragments.map(({ start, end, type }) => ({
      start: convert(start),
      end: convert(end),
      type,
      line,
    }));
  }

  covered(annotation: Annotation): string {
    return this.spans(annotation)
      .map(({ start, end }) => this.text.slice(start, end))
      .join(' ');
  }

  fits(annotation: Annotation): boolean {
    const spaced = (text: string) => text.normalize().replace(/\s+/g, ' ').trim();
    const inText = ({ start, end }: Span) => start >= 0 && start < end && end <= this.text.length;
    if (!this.spans(annotation).every(inText)) return false;
    return !annotation.covered || spaced(annotation.covered) === spaced(this.covered(annotation));
  }
}

/** brat counts code points, but line ends change on the way, and other tools count otherwise. */
function bestCounting(text: string, annotations: readonly Annotation[]): Counting {
  const unix = text.replaceAll('\r\n', '\n');
  const windows = unix.replaceAll('\n', '\r\n');
  const countings = [
    ...[text, unix, windows].map((variant) => new Counting(variant)),
    new Counting(text, 1),
    new Counting(text, 0, true),
  ];
  const scores = countings.map((counting) => share(annotations, (each) => counting.fits(each)));
  return countings[scores.indexOf(Math.max(...scores))]!;
}

function readDocument(out: Collector, source: string, annotations: readonly Annotation[]): void {
  const counting = bestCounting(source, annotations);
  const { text } = counting;
  const doubtful: Span[] = [];
  const sound = annotations.filter((annotation) => {
    if (counting.fits(annotation)) return true;
    const found = quote(counting.covered(annotation));
    out.report(
      annotation.line,
      1,
      `the text has ${found} there, not ${quote(annotation.covered ?? '')}`,
    );
    for (const span of counting.spans(annotation)) doubtful.push(span);
    return false;
  });
  const spans = sound.flatMap((annotation) => counting.spans(annotation));
  doubtful.sort((a, b) => b.start - a.start);
  out.startsDocument = true;
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf('\n');
  const file = textFileOf(out.options.file);
  const id = /[^\\/]*$/.exec(file)![0];
  // As in brat's own display, a line end also ends a sentence.
  const document = { text, spans, sentences: sentencesByLine(text) };
  out.record({ text, fields: fieldsOf({ id }) }, () => {
    const sentences = readSpannedText(out, document, ({ text: word, tag, start, end }) => {
      for (; lineEnd >= 0 && lineEnd < start; line++) {
        lineStart = lineEnd + 1;
        lineEnd = text.indexOf('\n', lineStart);
      }
      for (; (doubtful.at(-1)?.start ?? Infinity) < end; doubtful.pop()) out.leaveOut();
      return out.add(word, tag, line, start - lineStart + 1);
    });
    for (const sentence of sentences) sentence.file = file;
  });
}

const read: OpenReader = (out) => {
  const source =
    out.options.text ?? out.refuse(1, 'brat annotations need their .txt file beside them');
  const annotations: Annotation[] = [];
  return {
    line(text, start, end, line) {
      const row = text.slice(start, end);
      const [, type, offsets, covered] = TEXT_BOUND.exec(row) ?? [];
      if (type !== undefined && offsets !== undefined) {
        const fragments = offsets.split(';').map((pair) => {
          const [from = 0, to = 0] = pair.split(/\s/).map(Number);
          return { start: from, end: to, type };
        });
        if (fragments.length > 1)
          out.note('each part of a discontinuous span is a span of its own');
        annotations.push({ line, fragments, covered });
      } else if (OTHER_ANNOTATION.test(row)) out.note('only text-bound annotations are read');
      else if (row.trim() !== '') {
        out.report(line, 1, 'expected an ID, a tab, "TYPE START END", a tab and the text');
      }
    },
    finish: () => readDocument(out, source, annotations),
  };
};

const lineOf = (number: number, { start, end, type }: Span, text: string) =>
  `T${number}\t${type.replace(/\s/g, '_')} ${start} ${end}\t${onOneLine(text)}\n`;

/** The .ann file. Its offsets point into what the `text` format writes for the same sentences. */
const write: OpenWriter = () => {
  let offset = 0;
  let count = 0;
  return {
    sentence(sentence) {
      const { length, spans } = standoffOf(sentence);
      const lines = spans.map(({ start, end, label, text }) =>
        lineOf(++count, { start: offset + start, end: offset + end, type: label }, text),
      );
      offset += length + 1;
      return lines.join('');
    },
  };
};

export const brat = {
  title: 'brat standoff',
  extension: '.ann',
  hint: 'An .ann file and its text',
  recognises,
  read,
  write,
  ofWholeTexts: true,
  standoff(text, tokens) {
    const points = new CodePoints(text);
    const lines = spansOfTokens(tokens).map(({ start, end, type }, at) => {
      const span = { start: points.fromUnits(start), end: points.fromUnits(end), type };
      return lineOf(at + 1, span, text.slice(start, end));
    });
    return lines.join('');
  },
} satisfies Format;
