import type { Pins } from '../../models/decode';
import { type Mark, type MarkOptions, marksOf } from '../../views/marks';
import {
  type Layer,
  type PlacedSentence,
  type PlacedToken,
  type Tagging,
  tagSentence,
} from '../../views/tagged-sentence';
import { isWritten, type SentenceSource } from './sentence-source';
import { writtenMarksOf } from './written-marks';

export interface TokenPlace {
  sentence: PlacedSentence;
  index: number;
  /** Offsets in the document. */
  start: number;
  end: number;
}

const samePins = (a: Pins | undefined, b: Pins | undefined) =>
  a === b || (!!a && !!b && a.every((pin, i) => pin === b[i]));

/** A document's sentences and their tags, worked out only where they are asked for. */
export class TaggedDocument {
  /** Weak both ways: tags go when the source forgets a sentence, or a layer is replaced. */
  private readonly taggings = new WeakMap<Layer, WeakMap<PlacedToken[], Tagging>>();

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

  /** The marks that overlap the range. */
  marksIn(start: number, end: number, layers: readonly Layer[], options: MarkOptions): Mark[] {
    // While the models load, the text can be cut, which shortens the first painting.
    if (layers.length === 0) this.sentences.sentencesIn(start, end);
    return [this.sentences, this.lines].flatMap((source) => {
      const own = layers.filter((layer) => this.sourceOf(layer) === source);
      if (own.length === 0) return [];
      return source.sentencesIn(start, end).flatMap((sentence) => {
        const taggings = own.map((layer) => ({
          layer,
          tagSet: layer.tagSet,
          tagging: this.tagging(sentence, layer),
        }));
        const marks = isWritten(sentence)
          ? writtenMarksOf(sentence, taggings, options)
          : marksOf(sentence, taggings, options);
        return marks.filter((mark) => mark.end > start && mark.start < end);
      });
    });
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

  private sourceOf({ tagSet }: Layer): SentenceSource {
    return tagSet.kind === 'lines' ? this.lines : this.sentences;
  }

  /** The tags as they are shown: the model's, under the pins. */
  tagging(sentence: PlacedSentence, layer: Layer): Tagging {
    let known = this.taggings.get(layer);
    if (!known) this.taggings.set(layer, (known = new WeakMap<PlacedToken[], Tagging>()));
    let tagging = known.get(sentence.tokens);
    if (!tagging || !samePins(tagging.pins, sentence.pins?.get(layer.id))) {
      known.set(sentence.tokens, (tagging = tagSentence(sentence, layer)));
    }
    return tagging;
  }
}
