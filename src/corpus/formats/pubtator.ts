import { type Collector, quote } from '../collector';
import { isSameText } from '../json/span-items';
import { lose } from '../losses';
import { fieldsOf } from '../record';
import { readSpannedText, sentencesByLine, spanAnnotations } from '../spanned-text';
import type { Span } from '../../document/iob';
import { CodePoints } from '../standoff';
import { byLine, filledLines, type Format, type OpenReader } from '../format';

const PASSAGE = /^([^\s|]+)\|([ta])\|(.*)$/s;
const MENTION = /^([^\t]+)\t(\d+)\t(\d+)\t([^\t]*)\t([^\t]+)/;

interface Article {
  id: string;
  line: number;
  passages: string[];
  mentions: (Span & { line: number; quoted: string })[];
}

function readArticle(out: Collector, { id, line, passages, mentions }: Article): void {
  const text = passages.join(' ');
  const points = new CodePoints(text);
  const spans = mentions.map((mention) => ({
    ...mention,
    start: points.toUnits(mention.start),
    end: points.toUnits(mention.end),
  }));
  // Quotes in the text are often spaces in the mention.
  const fits = ({ start, end, quoted }: (typeof spans)[number]) =>
    start < end &&
    isSameText(quoted.replaceAll('"', ' '), text.slice(start, end).replaceAll('"', ' '));
  const doubtful = spans.filter((span) => !fits(span));
  for (const { start, end, quoted, line: own } of doubtful)
    out.report(own, 1, `the text has ${quote(text.slice(start, end))} there, not ${quote(quoted)}`);
  const article = {
    text,
    annotations: spanAnnotations(spans.filter(fits)),
    doc: { fields: fieldsOf({ id }) },
    sentences: sentencesByLine(passages.join('\n')),
  };
  out.startsDocument = true;
  readSpannedText(out, article, (token) => {
    if (doubtful.some(({ start, end }) => start < token.end && end > token.start)) out.leaveOut();
    return out.add(token.text, token.tag, token.start < passages[0]!.length ? line : line + 1, 1);
  });
}

const read: OpenReader = (out) => {
  let article: Article | undefined;
  const finish = () => {
    if (article) readArticle(out, article);
    article = undefined;
  };
  return byLine((row, line) => {
    const [, id, kind, passage = ''] = PASSAGE.exec(row) ?? [];
    const [, owner, start, end, quoted = '', type = ''] = MENTION.exec(row) ?? [];
    if (id !== undefined) {
      if (kind === 't' || id !== article?.id) finish();
      (article ??= { id, line, passages: [], mentions: [] }).passages.push(passage);
    } else if (article && owner === article.id) {
      article.mentions.push({
        start: Number(start),
        end: Number(end),
        type: type.trim(),
        line,
        quoted,
      });
    } else if (article && row.startsWith(`${article.id}\t`) && !/^[^\t]+\t\d/.test(row)) {
      lose(out.losses, 'relations');
    } else if (row.trim() !== '') {
      out.report(
        line,
        1,
        "expected the article's id, a start, an end, the text and its type, parted by tabs",
      );
    }
  }, finish);
};

export const pubtator = {
  title: 'PubTator',
  extension: '.txt',
  recognises({ lines }) {
    const [first = '', second = ''] = filledLines(lines);
    const [, id, kind] = PASSAGE.exec(first) ?? [];
    return kind === 't' && (PASSAGE.test(second) || MENTION.exec(second)?.[1] === id);
  },
  read,
  ofWholeTexts: true,
} satisfies Format;
