import type { Stretch } from '../../annotation/entry';
import { sameItems } from '../../base/same-items';
import { Slices } from '../../base/slices';
import { type Mark, type MarkOptions, marksOf } from '../../views/marks';
import type { Layer, PlacedSentence, PlacedToken, Tagging } from '../../views/tagged-sentence';
import { isWritten, type SentenceSource } from './sentence-source';
import { Taggings } from './taggings';
import { writtenMarksOf } from './written-marks';

export interface TokenPlace {
  sentence: PlacedSentence;
  index: number;
  /** Offsets in the document. */
  start: number;
  end: number;
}

/** The marks of a sentence when it stood at `offset`, and what they were made from. */
interface Marked {
  look: string;
  taggings: Tagging[];
  offset: number;
  marks: Mark[];
}

const shifted = ({ start, end, style, color, label }: Mark, by: number): Mark => ({
  start: start + by,
  end: end + by,
  style,
  color,
  label,
});

/** A document's sentences and their tags, worked out only where they are asked for. */
export class TaggedDocument {
  /** Tags go when their layer is replaced. */
  private readonly taggings = new WeakMap<Layer, Taggings>();
  private readonly marks = new WeakMap<PlacedToken[], Marked>();

  constructor(
    private readonly sentences: SentenceSource,
    private readonly lines: SentenceSource,
  ) {}

  edited(offset: number): void {
    this.sentences.edited(offset);
    this.lines.edited(offset);
  }

  prepare(offset: number): boolean {
    return this.sentences.prepare?.(offset) ?? true;
  }

  /** The marks that overlap the stretches, which are in order. The text is read before any pause. */
  async marksIn(
    stretches: readonly Stretch[],
    layers: readonly Layer[],
    options: MarkOptions,
    slices = new Slices(),
  ): Promise<Mark[]> {
    // While the models load, the text can be cut, which shortens the first painting.
    if (layers.length === 0)
      for (const { start, end } of stretches) this.sentences.sentencesIn(start, end);
    const passages = stretches.flatMap(({ start, end }, i) =>
      [this.sentences, this.lines].flatMap((source) => {
        const own = layers.filter((layer) => this.sourceOf(layer) === source);
        // A mark that reaches into two stretches belongs to the first.
        const covered = stretches[i - 1]?.end ?? 0;
        return own.length > 0
          ? { start, end, covered, own, sentences: source.sentencesIn(start, end) }
          : [];
      }),
    );
    const look = JSON.stringify([[...options.only], options.doubtBelow]);
    const found: Mark[] = [];
    for (const { start, end, covered, own, sentences } of passages) {
      for (const sentence of sentences) {
        if (slices.isOver) await slices.pause();
        for (const mark of this.marksOf(sentence, own, options, look)) {
          if (mark.end > start && mark.start < end && mark.start >= covered) found.push(mark);
        }
      }
    }
    return found;
  }

  /** The shown token nearest to the offset, within `reach` characters. A start beats an end. */
  tokenNear(offset: number, layer: Layer, reach = 0): TokenPlace | undefined {
    let nearest: TokenPlace | undefined;
    let least = reach;
    const source = this.sourceOf(layer);
    for (const sentence of source.sentencesIn(Math.max(0, offset - reach), offset + reach)) {
      for (const [index, token] of sentence.tokens.entries()) {
        const [start, end] = [sentence.offset + token.start, sentence.offset + token.end];
        const distance = Math.max(start - offset, offset - end, 0);
        if (token.hidden || distance > least) continue;
        least = distance;
        nearest = { sentence, index, start, end };
      }
    }
    return nearest;
  }

  /** The sentences that touch the range, in the units that the layer tags. */
  sentencesIn(start: number, end: number, layer: Layer): PlacedSentence[] {
    return this.sourceOf(layer).sentencesIn(start, end);
  }

  /** A keystroke changes one paragraph, so the marks of the others are kept, and moved. */
  private marksOf(
    sentence: PlacedSentence,
    layers: readonly Layer[],
    options: MarkOptions,
    look: string,
  ): Mark[] {
    const taggings = layers.map((layer) => this.tagging(sentence, layer));
    const known = this.marks.get(sentence.tokens);
    if (known?.look === look && sameItems(known.taggings, taggings)) {
      const shift = sentence.offset - known.offset;
      return shift === 0 ? known.marks : known.marks.map((mark) => shifted(mark, shift));
    }
    const tagged = layers.map((layer, i) => ({
      layer,
      tagSet: layer.tagSet,
      tagging: taggings[i]!,
    }));
    const marks = isWritten(sentence)
      ? writtenMarksOf(sentence, tagged, options)
      : marksOf(sentence, tagged, options);
    this.marks.set(sentence.tokens, { look, taggings, offset: sentence.offset, marks });
    return marks;
  }

  private sourceOf({ tagSet }: Layer): SentenceSource {
    return tagSet.kind === 'lines' ? this.lines : this.sentences;
  }

  /** The tags as they are shown: the model's, under the pins. */
  tagging(sentence: PlacedSentence, layer: Layer): Tagging {
    let known = this.taggings.get(layer);
    if (!known) this.taggings.set(layer, (known = new Taggings(layer)));
    return known.of(sentence);
  }
}
