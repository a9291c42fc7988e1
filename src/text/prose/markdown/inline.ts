import { type InlineParser, type MarkdownParser, parser, Strikethrough } from '@lezer/markdown';
import { classAt, matchEnd, WORD_PART } from '../../characters';
import { addressEnd, startsUrl } from '../../tokenizer/addresses';
import type { Draft } from '../draft';
import { decodeEntity } from '../../escapes';
import { nextMatch } from '../scanner';

/** Text without any of this needs no parsing. */
const MAY_BE_MARKUP = /[*_`[<\\~$&{]|:\/\/|www\./;
/** Pairing these costs the square of their number, so a flood of them is parsed in pieces. */
const PAIRED_MARK = /[*_`[\]<~$]/g;
const MARKS_PER_PIECE = 400;

/**
 * Matches math as Pandoc does: no space inside the dollar signs and no digit after them, unlike $5
 * and $10.
 */
const MATH = /\$\$[^$]{1,500}\$\$|\$[^\s$](?:[^$\n]{0,300}[^\s$\\])?\$(?!\d)/y;
/** Template expressions, doc comments' {@link x}, and HTML elements that hold code. */
const EMBEDDED = /\{\{[^{}]{0,200}\}\}|\{@[^{}]{1,200}\}|<(code|kbd|samp|tt|c)>[^<]{1,200}<\/\1>/y;
const FOOTNOTE = /\[\^[^\]\s]{1,40}\]/y;

/** A kind of inline element that starts with one of `firsts` and ends where `endOf` says. */
function element(name: string, firsts: string, endOf: (text: string, index: number) => number) {
  const codes = Array.from(firsts, (first) => first.charCodeAt(0));
  const inline: InlineParser = {
    name,
    before: 'Escape',
    parse(context, next, position) {
      if (!codes.includes(next)) return -1;
      const end = endOf(context.text, position - context.offset);
      return end > 0 ? context.addElement(context.elt(name, position, context.offset + end)) : -1;
    },
  };
  return { defineNodes: [name], parseInline: [inline] };
}

function bareUrlEnd(text: string, index: number): number {
  const isUrl = !(classAt(text, index - 1) & WORD_PART) && startsUrl(text, index);
  return isUrl ? addressEnd(text, index, text.length) : 0;
}

let inlineParser: MarkdownParser | undefined;

/**
 * A parser of inline Markdown only. Blocks are found by our own scanner, which can resume in the
 * middle of a document.
 */
function createInlineParser(): MarkdownParser {
  const blockParsers = `LinkReference IndentedCode FencedCode Blockquote HorizontalRule BulletList
    OrderedList ATXHeading HTMLBlock SetextHeading`;
  return parser.configure([
    { remove: blockParsers.split(/\s+/) },
    Strikethrough,
    element('Math', '$', (text, index) => matchEnd(MATH, text, index)),
    element('Embedded', '{<', (text, index) => matchEnd(EMBEDDED, text, index)),
    element('Footnote', '[', (text, index) => matchEnd(FOOTNOTE, text, index)),
    element('BareUrl', 'hwf', bareUrlEnd),
  ]);
}

function maskPiece(draft: Draft, text: string, origin: number): void {
  inlineParser ??= createInlineParser();
  inlineParser.parse(text).iterate({
    enter({ name, from, to, node }) {
      const start = origin + from;
      const end = origin + to;
      switch (name) {
        case 'InlineCode': {
          const { firstChild, lastChild } = node;
          draft.hide(origin + firstChild!.to, origin + lastChild!.from);
          return true;
        }
        case 'Math':
        case 'Embedded':
        case 'BareUrl':
        case 'Autolink':
          draft.hide(start, end);
          return false;
        case 'Escape':
        case 'HardBreak':
          draft.blank(start, start + 1);
          return false;
        case 'Entity':
          draft.decode(start, end, decodeEntity(text.slice(from, to)));
          return false;
        case 'LinkMark':
          // Brackets that lead nowhere are punctuation: [sic], [1].
          if (node.parent!.getChildren(name).length > 2 || node.parent!.getChild('LinkLabel')) {
            draft.blank(start, end);
          }
          return false;
        default:
          if (!MARKUP_NODES.has(name)) return true;
          draft.blank(start, end);
          return false;
      }
    },
  });
}

const MARKUP_NODES = new Set(
  `CodeMark EmphasisMark StrikethroughMark URL LinkTitle LinkLabel Image Footnote HTMLTag Comment
   ProcessingInstruction`.split(/\s+/),
);

/** Masks emphasis, links, images and HTML tags, and hides code, formulas and addresses. */
export function maskInlineMarkdown(draft: Draft): void {
  const { text } = draft;
  if (!MAY_BE_MARKUP.test(text)) return;
  for (let start = 0; start < text.length;) {
    let end = start;
    for (let marks = 0; marks < MARKS_PER_PIECE && end < text.length; marks++) {
      end = (nextMatch(PAIRED_MARK, text, end)?.index ?? text.length - 1) + 1;
    }
    maskPiece(draft, text.slice(start, end), start);
    start = end;
  }
}
