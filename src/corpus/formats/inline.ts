// Entities as elements around their words, in XML or in the SGML of MUC and OntoNotes.
import { Parser } from 'htmlparser2';
import { splitSentences } from '../../text/tokens';
import type { Collector } from '../collector';
import { lose } from '../losses';
import { readSpannedText, sentencesByLine, spanAnnotations } from '../spanned-text';
import type { Span } from '../../document/iob';
import { byLine, filledLines, type Format, type OpenReader, type Sample } from '../format';

const named = (list: string) => new RegExp(`^(?:${list.replaceAll(' ', '|')})$`, 'i');

const ENTITY = named(
  'enamex timex[23]? numex ne ent entity em mention rs persName placeName orgName geogName',
);
const USUAL_TYPE = /^(?:PER(?:SON)?|LOC(?:ATION)?|ORG(?:ANI[SZ]ATION)?|MISC|GPE)$/;
const SENTENCE = named('s sent sentence seg');
const DOCUMENT = named('doc document article');
const BLOCK = named(
  'p text txt body div line head headline title root corpus data docs documents sentences xml',
);
/** Elements whose text is about the document, and no part of it. */
const METADATA = named('docno docid doctype date_time teiHeader');
/** Elements that mark tokens, or hold offsets into a text that is elsewhere. */
const UNREAD = named('w wf word tok token t terminal annotation infon');
const HTML = named(
  'html head body title meta link script style div span p a b i u em strong code pre tt kbd var br hr img h[1-6] ul ol li dl dt dd table thead tbody tr td th sub sup small font center blockquote details summary section article header footer nav main',
);
const TYPE_ATTRIBUTE = named('type label class categ category tag');
const START_TAG = /<([a-z][\w:.-]*)(\s[^<>]*)?>/gi;
/** Matches an element that has text of its own. */
const AROUND_TEXT = /<([a-z][\w:.-]*)(\s[^<>]*)?(?<!\/)>\s*[^\s<>][^<>]*<\/\1>/gi;

const isStructure = (name: string) =>
  [SENTENCE, DOCUMENT, BLOCK, METADATA].some((kind) => kind.test(name));
const elementsOf = (text: string) => [
  ...new Set(Array.from(text.matchAll(START_TAG), (match) => match[1]!)),
];

function recognises({ lines }: Sample): boolean {
  const filled = filledLines(lines);
  const text = filled.join('\n');
  const marks = [...text.matchAll(AROUND_TEXT)].filter(
    ([, name = '', attributes]) =>
      !isStructure(name) &&
      (!HTML.test(name) || (ENTITY.test(name) && /categ=/i.test(attributes ?? ''))),
  );
  // Unlike a record's field, an entity has running text beside it.
  const isInText = ({ 0: all, index }: RegExpExecArray) =>
    /[^\s>] *$/.test(text.slice(Math.max(0, index - 4), index)) ||
    /^ *[^\s<]/.test(text.slice(index + all.length, index + all.length + 4));
  const inText = marks.filter(isInText);
  const elements = elementsOf(text);
  if (inText.length * 2 < marks.length || elements.some((name) => UNREAD.test(name))) return false;
  if (inText.some(([, name]) => ENTITY.test(name!) || USUAL_TYPE.test(name!)))
    return inText.length * 30 >= filled.length;
  const isAccountedFor = (name: string) =>
    isStructure(name) || marks.some((mark) => mark[1] === name);
  return inText.length * 4 >= filled.length && inText.length > 0 && elements.every(isAccountedFor);
}

/** The first element that cannot be read, in a file of markup other than HTML. */
export function unreadElementOf(lines: readonly string[]): string | undefined {
  const text = filledLines(lines).join('\n');
  if (!/^\s*<[?!a-z]/i.test(text) || !/<\/|\/>/.test(text)) return undefined;
  const elements = elementsOf(text);
  const others = elements.filter((name) => !HTML.test(name));
  if (others.length * 2 < elements.length) return undefined;
  return others.find((name) => !isStructure(name)) ?? others[0];
}

/** The text and spans since the last place where a sentence had to end. */
class Stretch {
  text = '';
  readonly spans: (Span & { line: number })[] = [];
  constructor(readonly line: number) {}
}

class InlineReader {
  line = 1;
  private stretch = new Stretch(1);
  private readonly open: { name: string; span?: Span & { line: number } }[] = [];

  /** With `byLines`, each line is a paragraph; otherwise lines are wrapped. */
  constructor(
    private readonly out: Collector,
    private readonly byLines: boolean,
  ) {}

  onopentag(name: string, attributes: Record<string, string>): void {
    if (isStructure(name)) {
      this.flush();
      this.out.startsDocument ||= DOCUMENT.test(name);
      this.open.push({ name });
      return;
    }
    const typed = Object.entries(attributes).find(([key]) => TYPE_ATTRIBUTE.test(key));
    const type =
      (ENTITY.test(name) || /^(?:name|span|e)$/i.test(name) ? typed?.[1] : undefined) ?? name;
    const { length } = this.stretch.text;
    this.open.push({ name, span: { start: length, end: length, type, line: this.line } });
  }

  ontext(text: string): void {
    if (this.open.some(({ name }) => METADATA.test(name))) return;
    if (this.stretch.text === '' && text.trim() === '') this.stretch = new Stretch(this.line + 1);
    else this.stretch.text += text;
  }

  onclosetag(_: string, isImplied: boolean): void {
    const { name = '', span } = this.open.pop() ?? {};
    if (!span) return this.flush(SENTENCE.test(name));
    const { text, spans } = this.stretch;
    if (text.slice(span.start).trim() === '') this.out.note(`<${name}> without text is not read`);
    else if (isImplied) this.out.fail(span.line, 1, `<${name}> is never closed`);
    else if (this.open.some((outer) => outer.span)) lose(this.out.losses, 'nested');
    else spans.push({ ...span, end: text.length });
  }

  /** Ends the stretch at the end of a line, unless an element says where it ends. */
  endLine(isBlank: boolean): void {
    if (isBlank) this.abandonEntities();
    const isInside = this.open.some(({ name, span }) => span ?? SENTENCE.test(name));
    if ((isBlank || this.byLines) && !isInside) this.flush();
  }

  flush(isOneSentence = false): void {
    this.abandonEntities();
    const { text, spans, line } = this.stretch;
    const cut = this.byLines && !isOneSentence ? sentencesByLine(text) : splitSentences(text);
    const first = Math.min(line, this.line);
    readSpannedText(
      this.out,
      { text, annotations: spanAnnotations(spans), sentences: isOneSentence ? [cut.flat()] : cut },
      first,
    );
    this.out.end();
    this.stretch = new Stretch(this.line);
  }

  private abandonEntities(): void {
    for (const element of this.open) {
      if (!element.span || element.span.start === this.stretch.text.length) continue;
      this.out.fail(element.span.line, 1, `<${element.name}> is never closed`);
      delete element.span;
    }
  }
}

const read: OpenReader = (out, sample) => {
  const texts = filledLines(sample.map((line) => line.replace(/<[^<>]*>/g, '')));
  const goesOn = texts.filter((line) => /^\s*\p{Ll}/u.test(line)).length;
  const hasStops = texts.some((line) => /[.!?]\s+\p{Lu}|[.!?]\s*$/u.test(line));
  const reader = new InlineReader(out, goesOn * 5 < texts.length || !hasStops);
  const parser = new Parser(reader, { xmlMode: true });
  return byLine(
    (row, line) => {
      reader.line = line;
      // A bare less-than sign would swallow the text up to the next tag.
      parser.write(`${row.replace(/<(?![a-z/!?])/gi, '&lt;')}\n`);
      reader.endLine(row.trim() === '');
    },
    () => {
      parser.end();
      reader.flush();
    },
  );
};

export const inline = {
  title: 'inline XML',
  extension: '.xml',
  recognises,
  read,
  ofWholeTexts: true,
} satisfies Format;
