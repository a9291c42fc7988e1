import { ProseIndex, sentencesOf, type Syntax } from '../text/prose';
import type { TextToken } from '../text/tokens';
import type { Cutter } from '../text/segmentation';
import { inShares } from '../text/shares';
import type { PlacedSentence } from '../document/sentence';
import { type SentenceSource, touches } from './sentence-source';
import type { TextView } from '../text/text-view';
import { TextCache } from './text-cache';

/** Characters of paragraphs whose tokens, and so whose tags, are kept: some thirty screens. */
const CACHED_LENGTH = 200_000;

/** The sentences of a document's prose. A paragraph keeps its tokens when it merely moves. */
export class ProseSource implements SentenceSource {
  private readonly index: ProseIndex;
  private readonly paragraphs = new TextCache<TextToken[][]>(CACHED_LENGTH);
  /** The paragraph being typed in. Were each of its versions kept, the host would have to collect them. */
  private readonly draft = new TextCache<TextToken[][]>(0);
  private editedAt = -1;
  private readonly cutter: Cutter | undefined;

  constructor(text: TextView, syntax: Syntax, cutter?: Cutter) {
    this.cutter = cutter && inShares(cutter);
    this.index = new ProseIndex(text, syntax);
  }

  sentencesIn(start: number, end: number): PlacedSentence[] {
    return this.index.blocksIn(start, end).flatMap((block) => {
      const hidden = block.hidden.map((range) => `${range.start}-${range.end}`).join();
      const isDraft = this.editedAt >= block.start && this.editedAt <= block.end;
      return (isDraft ? this.draft : this.paragraphs)
        .get(`${hidden}:${block.text}`, () => sentencesOf(block, 0, this.cutter))
        .map((tokens) => ({ offset: block.start, tokens }))
        .filter((sentence) => touches(sentence, start, end));
    });
  }

  edited(offset: number): void {
    this.editedAt = offset;
    this.index.edited(offset);
  }

  prepare(offset: number): boolean {
    return this.index.scanTowards(offset);
  }
}
