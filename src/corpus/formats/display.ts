import { gapAfter, layOut } from '../layout';
import type { Sentence } from '../sentence';
import type { Span } from '../../document/iob';
import { markedSpans } from '../standoff';
import type { Format, OpenWriter } from '../format';

/** The sentence's text with `mark` around each span. All text goes through `escape`. */
function marked(
  sentence: Sentence,
  escape: (text: string) => string,
  mark: (inner: string, span: Span) => string,
): string {
  const layout = layOut(sentence);
  const last = sentence.tokens.length - 1;
  const pieces = sentence.tokens.flatMap(({ text }, index) => [
    escape(text.replace(/[\n\r]/g, ' ')),
    index < last ? escape(gapAfter(layout, sentence, index)) : '',
  ]);
  for (const span of markedSpans(sentence)) {
    const [from, to] = [2 * span.start, 2 * span.end - 1];
    const inner = pieces.slice(from, to).join('');
    pieces.fill('', from, to)[from] = mark(inner, span);
  }
  return pieces.join('');
}

const textWriter: OpenWriter = () => ({
  sentence: (sentence) => `${layOut(sentence).text}\n`,
});

const escapeBrackets = (text: string) => text.replace(/[[\]\\]/g, '\\$&');

const bracketsWriter: OpenWriter = () => ({
  sentence: (sentence) =>
    `${marked(sentence, escapeBrackets, (inner, { type }) => `[${escapeBrackets(type)} ${inner}]`)}\n`,
});

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

/** A tag's hue. The same tag has the same hue on every page. */
function hueOf(tag: string): number {
  let hash = 0;
  for (let i = 0; i < tag.length; i++) hash = (hash * 31 + tag.charCodeAt(i)) % 9973;
  return Math.round(hash * 137.508) % 360;
}

const STYLE = `
:root { color-scheme: light dark; }
body { font: 1.1rem/2.4 system-ui, sans-serif; max-width: 48rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2 { font-size: 1.3rem; line-height: 1.4; overflow-wrap: anywhere; }
p { margin: 0 0 0.8rem; white-space: pre-wrap; }
mark { color: inherit; background: hsl(var(--hue) 70% 55% / 0.25); border-radius: 0.25em; padding: 0.15em 0.25em; margin: 0 1px; }
mark::after { content: attr(data-tag); font-size: 0.65em; font-weight: 600; margin-left: 0.4em; }
`;

const htmlWriter: OpenWriter = ({ title = 'Tagged text', unit }) => ({
  head: `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeHtml(title)}</h1>
`,
  sentence(sentence) {
    const paragraph = (part: Sentence) => {
      const html = marked(part, escapeHtml, (inner, { start, end, type }) => {
        const least = part.tokens.slice(start, end).reduce((low, { p = 2 }) => Math.min(low, p), 2);
        const hint = escapeHtml(least > 1 ? type : `${type} ${Math.round(least * 100)}%`);
        const tag = escapeHtml(type);
        return `<mark data-tag="${tag}" title="${hint}" style="--hue:${hueOf(type)}">${inner}</mark>`;
      });
      return `<p dir="auto">${html}</p>\n`;
    };
    if (unit !== 'line') return paragraph(sentence);
    return sentence.tokens.map((token) => paragraph({ tokens: [token] })).join('');
  },
  tail: '</body>\n</html>\n',
});

export const plainText = {
  title: 'plain text',
  extension: '.txt',
  writesText: true,
  write: textWriter,
} satisfies Format;

export const brackets = {
  title: 'bracketed entities',
  extension: '.txt',
  hint: '[LOC Wall Street]',
  writesText: true,
  write: bracketsWriter,
  writesApart: true,
} satisfies Format;

export const htmlPage = {
  title: 'HTML page',
  extension: '.html',
  hint: 'For reading and sharing',
  writesText: true,
  write: htmlWriter,
  heading: (file) => `<h2>${escapeHtml(file)}</h2>\n`,
  writesApart: true,
  showsProbability: true,
} satisfies Format;
