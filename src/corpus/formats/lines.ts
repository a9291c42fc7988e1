import { UNTAGGED } from '../sentence';
import {
  filledLines,
  share,
  type Format,
  type OpenReader,
  type OpenWriter,
  type Sample,
} from '../format';

const TAG = /^<([^<>\s/!?][^<>]{0,255})>/;
/** Parts documents, since a blank line is a line like any other. */
const PAGE_BREAK = '\f';

function recognises(sample: Sample): boolean {
  const lines = filledLines(sample.lines);
  const tags = lines.map((line) => TAG.exec(line)?.[1]);
  const closed = (tag?: string) => lines.some((line) => line.includes(`</${tag ?? ''}>`));
  const names = [...new Set(tags)].slice(0, 20);
  const isName = (tag?: string) => tag !== undefined && !/[="@/]/.test(tag);
  const recur = lines.length < 20 || new Set(tags).size * 4 < lines.length;
  // A line that is all in brackets is a note, and several pairs of them are keys or markup.
  const hasText = (line: string) => /^<[^<>]*>\s*[^\s<]/.test(line);
  if (!recur || share(lines, hasText) < 0.3) return false;
  return share(tags, isName) >= 0.6 && share(names, closed) < 0.3;
}

export const lineTag = (tag: string = UNTAGGED) => tag.replace(/[<>\n\r]|^[\s/!?]/g, '_');

const read: OpenReader = (out) => {
  /** Empty lines count only once a later line shows that they are inside the document. */
  let lastLine = 0;
  return {
    line(text, start, end, line) {
      const row = text.slice(start, end);
      if (row === PAGE_BREAK) {
        this.finish();
        return;
      }
      if (row.trim() === '') return;
      while (out.isOpen && ++lastLine < line) out.add('', undefined, lastLine, 1);
      lastLine = line;
      const [prefix = '', tag] = TAG.exec(row) ?? [];
      // The sequence is the whole document, which one line should not cost.
      if (tag === undefined) out.report(line, 1, 'the line has no <tag>, and is kept untagged');
      const column = prefix.length + 1;
      const token = out.add(row.slice(prefix.length), tag, line, column);
      if (!out.options.locate) return;
      token.places = { word: { line, column, length: token.text.length } };
      if (tag !== undefined) token.places.tag = { line, column: 2, length: tag.length };
    },
    finish() {
      out.startsDocument = true;
      out.end();
    },
  };
};

const write: OpenWriter = () => {
  let count = 0;
  return {
    sentence: ({ tokens }) =>
      (count++ > 0 ? `${PAGE_BREAK}\n` : '') +
      tokens.map(({ text, tag }) => `<${lineTag(tag)}>${text.replace(/[\n\r]/g, ' ')}\n`).join(''),
  };
};

export const taggedLines = {
  title: 'tagged lines',
  extension: '.txt',
  hint: 'For models that tag lines',
  heading: () => '',
  recognises,
  read,
  write,
  spell: (tag) => lineTag(tag),
} satisfies Format;
