import { slotOf } from '../../corpus/conllu-block';
import { setTags, type TextEdit } from '../../corpus/edit';
import { type Sentence, type Token, UNTAGGED } from '../../corpus/sentence';
import { syntaxInCells } from '../../corpus/treebank';
import type { Pins } from '../../models/decode';
import type { TagSet } from '../../views/tag-set';
import type { Layer } from '../../views/tagged-sentence';
import type { TextToken } from '../../text/tokens';
import type { LineView } from '../line-source';
import { type SentenceSource, touches, type WrittenSentence } from '../sentence-source';
import { TextCache } from '../text-cache';
import type { Layout } from './layout';

/** A file that does not part its sentences is cut after this many lines. */
const MOST_LINES = 500;
/** A part with more characters gives no sentences: tagging it would be felt. */
const LONGEST_PART = 100_000;
const CACHED_LENGTH = 300_000;

export type CorpusToken = TextToken & Token;

/** Whole lines that hold whole sentences. */
export interface Part {
  /** The number of the first line, from 0. */
  firstLine: number;
  lines: string[];
  /** The offset of each line. */
  starts: number[];
}

/** A corpus file's own sentences. It reads only the lines that are asked for, and keeps no index. */
export class CorpusSource implements SentenceSource {
  private parts = new TextCache<CorpusToken[][]>(CACHED_LENGTH);

  constructor(
    private readonly lines: LineView,
    private current: Layout,
    private readonly layers: () => readonly Layer<unknown>[],
  ) {}

  get layout(): Layout {
    return this.current;
  }

  set layout(layout: Layout) {
    this.current = layout;
    this.parts = new TextCache(CACHED_LENGTH);
  }

  sentencesIn(start: number, end: number): WrittenSentence[] {
    const sentences: WrittenSentence[] = [];
    const lastLine = this.lines.lineOf(end);
    for (let line = this.startOfPart(this.lines.lineOf(start)); line <= lastLine;) {
      const part = this.partFrom(line);
      for (const tokens of this.tokensOf(part)) sentences.push(this.placed(part, tokens));
      line += part.lines.length;
    }
    return sentences.filter((sentence) => touches(sentence, start, end));
  }

  edited(): void {
    // Parts are remembered by their text, so none is out of date.
  }

  partAt(line: number): Part {
    return this.partFrom(this.startOfPart(line));
  }

  /** The part's sentences, with offsets from its start and lines counted from its first. */
  tokensOf({ lines, starts }: Part): CorpusToken[][] {
    const length = starts.at(-1)! - starts[0]! + lines.at(-1)!.length;
    if (length > LONGEST_PART) return [];
    const text = lines.join('\n');
    // The length tells CRLF from LF.
    return this.parts.get(`${length}:${text}`, () =>
      this.layout.reader.read(text).map(({ tokens }) =>
        tokens.map((token) => {
          const { line, column, length: wordLength } = token.places!.word;
          const start = starts[line - 1]! - starts[0]! + column - 1;
          return Object.assign(token, { start, end: start + wordLength });
        }),
      ),
    );
  }

  /**
   * The edits that give the words at these offsets these tags, with lines counted in the file.
   * Undefined if the file has no place for such tags, or an offset is in no word.
   */
  editsFor(
    tagSet: TagSet,
    changes: readonly { offset: number; tag: string | undefined }[],
  ): TextEdit[] | undefined {
    const column = this.layout.columnOf(tagSet);
    if (column === undefined) return undefined;
    const reader = this.layout.readerOf(column);
    const parts = new Map<number, { part: Part; sentences: Sentence[] }>();
    const changed = new Map<Sentence, { part: Part; tags: (string | undefined)[] }>();
    for (const { offset, tag } of changes) {
      const firstLine = this.startOfPart(this.lines.lineOf(offset));
      if (!parts.has(firstLine)) {
        const part = this.partFrom(firstLine);
        parts.set(firstLine, { part, sentences: reader.read(part.lines.join('\n')) });
      }
      const { part, sentences } = parts.get(firstLine)!;
      const isAtOffset = ({ places }: Token) => {
        const start = part.starts[places!.word.line - 1]! + places!.word.column - 1;
        return offset >= start && offset <= start + places!.word.length;
      };
      const sentence = sentences.find(({ tokens }) => tokens.some(isAtOffset));
      if (!sentence) return undefined;
      const tags = changed.get(sentence)?.tags ?? sentence.tokens.map((token) => token.tag);
      tags[sentence.tokens.findIndex(isAtOffset)] = tag;
      changed.set(sentence, { part, tags });
    }
    const edits: TextEdit[] = [];
    for (const [sentence, { part, tags }] of changed) {
      const file = { detected: reader.detected, lineAt: (line: number) => part.lines[line - 1]! };
      const own = setTags(file, sentence, tags);
      if (!own) return undefined;
      edits.push(...own.map((edit) => ({ ...edit, line: edit.line + part.firstLine })));
    }
    return edits;
  }

  private placed({ starts }: Part, tokens: CorpusToken[]): WrittenSentence {
    const { layout } = this;
    const writtenTags = ({ tagSet }: Layer<unknown>) => {
      const column = layout.columnOf(tagSet);
      const tags = column === undefined ? undefined : layout.tagsIn(column, tokens);
      // A treebank without entities is not waiting to have them filled in.
      return column === layout.column || tags?.some(Boolean) ? tags : undefined;
    };
    // Tags guide the model through a sentence's gaps. With no gap, it gives a second opinion.
    const pins = new Map<string, Pins>();
    for (const layer of this.layers()) {
      const tags = writtenTags(layer);
      if (tags?.includes(undefined) && tags.some(Boolean)) pins.set(layer.id, tags);
    }
    const writtenSyntax = () =>
      syntaxInCells(tokens.length, (word, column) => {
        const cell = tokens[word]!.fields?.[slotOf(column).index];
        return cell === UNTAGGED ? undefined : cell;
      });
    const isTreebank = layout.detected.format === 'conllu';
    return { offset: starts[0]!, tokens, pins, writtenTags, ...(isTreebank && { writtenSyntax }) };
  }

  private startOfPart(line: number): number {
    for (let first = line; first > line - MOST_LINES; first--) {
      if (first === 0 || this.layout.reader.endsPart(this.lines.line(first - 1).text)) return first;
    }
    return line - (line % MOST_LINES);
  }

  private partFrom(firstLine: number): Part {
    const part: Part = { firstLine, lines: [], starts: [] };
    const limit = Math.min(this.lines.lineCount, firstLine + MOST_LINES);
    for (let index = firstLine; index < limit; index++) {
      const { start, text } = this.lines.line(index);
      part.lines.push(text);
      part.starts.push(start);
      if (this.layout.reader.endsPart(text)) break;
    }
    return part;
  }
}
