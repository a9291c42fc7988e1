import type { Cutter } from '../segmentation';
import { sentencesOf } from './block';
import type { TextToken } from '../tokens';
import { blocksOf, cutPage, PAGE_REACH } from './pages';
import type { Region, Scanner } from './scanner';
import { scannerOf, type Syntax } from './syntax';

/**
 * Cuts a document that arrives in chunks into sentences, with offsets from its start. The result
 * is the same however the chunks are cut, and at most a page of text is held back.
 */
export class ProseStream {
  /** While it is set, text is passed over without giving its sentences. */
  skims = false;
  private readonly scanner: Scanner;
  private state: unknown;
  private pending = '';
  /** Where `pending` starts in the document. */
  private offset = 0;

  constructor(
    syntax: Syntax,
    private readonly cutter?: Cutter,
  ) {
    this.scanner = scannerOf(syntax);
    this.state = this.scanner.initial;
  }

  /** The sentences that the chunk finishes. */
  push(chunk: string): TextToken[][] {
    this.pending += chunk;
    const sentences: TextToken[][] = [];
    while (this.pending.length >= PAGE_REACH) this.readPage(sentences);
    return sentences;
  }

  /** The remaining sentences, once the last chunk has been pushed. */
  end(): TextToken[][] {
    const sentences: TextToken[][] = [];
    this.readPage(sentences);
    return sentences;
  }

  private readPage(sentences: TextToken[][]): void {
    const page = cutPage(this.pending.slice(0, PAGE_REACH), this.scanner, this.state);
    const regions: Region[] = [];
    this.state = this.scanner.scan(page, this.state, regions);
    for (const region of this.skims ? [] : regions) {
      for (const block of blocksOf(page, this.offset, region)) {
        sentences.push(...sentencesOf(block, block.start, this.cutter));
      }
    }
    this.offset += page.length;
    this.pending = this.pending.slice(page.length);
  }
}

/** The sentences of a whole document, with offsets from its start. */
export function proseSentences(text: string, syntax: Syntax, cutter?: Cutter): TextToken[][] {
  const stream = new ProseStream(syntax, cutter);
  return stream.push(text).concat(stream.end());
}
