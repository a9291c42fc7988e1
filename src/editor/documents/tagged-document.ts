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

/** The marks of a sentence when it stood at `offset`, and what they were made from. */
interface Marked {
  look: string;
  taggings: Tagging[];
  offset: number;
  marks: Mark[];
}

const sameItems = <Item>(a: readonly Item[] | undefined, b: readonly Item[] | undefined) =>
  a === b || (!!a && a.length === b?.length && a.every((item, i) => item === b[i]));

/** A document's sentences and their tags, worked out only where they are asked for. */
export class TaggedDocument {
  /** Weak both ways: tags go when the source forgets a sentence, or a layer is replaced. */
  private readonly taggings = new WeakMap<Layer, WeakMap<PlacedToken[], Tagging>>();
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

  /** The marks that overlap the range. */
  marksIn(start: number, end: number, layers: readonly Layer[], options: MarkOptions): Mark[] {
    // While the models load, the text can be cut, which shortens the first painting.
    if (layers.length === 0) this.sentences.sentencesIn(start, end);
    const look = JSON.stringify([[...options.only], options.doubtBelow]);
    const found: Mark[] = [];
    for (const source of [this.sentences, this.lines]) {
      const own = layers.filter((layer) => this.sourceOf(layer) === source);
      if (own.length === 0) continue;
      for (const sentence of source.sentencesIn(start, end)) {
        const { offset, marks } = this.marked(sentence, own, options, look);
        const shift = sentence.offset - offset;
        for (const mark of marks) {
          const [from, to] = [mark.start + shift, mark.end + shift];
          if (to <= start || from >= end) continue;
          found.push({
            start: from,
            end: to,
            style: mark.style,
            color: mark.color,
            label: mark.label,
          });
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

  /** A keystroke changes one paragraph, so the marks of the others are kept. */
  private marked(
    sentence: PlacedSentence,
    layers: readonly Layer[],
    options: MarkOptions,
    look: string,
  ): Marked {
    const taggings = layers.map((layer) => this.tagging(sentence, layer));
    const known = this.marks.get(sentence.tokens);
    if (known?.look === look && sameItems(known.taggings, taggings)) return known;
    const tagged = layers.map((layer, i) => ({
      layer,
      tagSet: layer.tagSet,
      tagging: taggings[i]!,
    }));
    const marks = isWritten(sentence)
      ? writtenMarksOf(sentence, tagged, options)
      : marksOf(sentence, tagged, options);
    const marked = { look, taggings, offset: sentence.offset, marks };
    this.marks.set(sentence.tokens, marked);
    return marked;
  }

  private sourceOf({ tagSet }: Layer): SentenceSource {
    return tagSet.kind === 'lines' ? this.lines : this.sentences;
  }

  /** The tags as they are shown: the model's, under the pins. */
  tagging(sentence: PlacedSentence, layer: Layer): Tagging {
    let known = this.taggings.get(layer);
    if (!known) this.taggings.set(layer, (known = new WeakMap<PlacedToken[], Tagging>()));
    let tagging = known.get(sentence.tokens);
    if (!tagging || !sameItems(tagging.pins, sentence.pins?.get(layer.id))) {
      known.set(sentence.tokens, (tagging = tagSentence(sentence, layer)));
    }
    return tagging;
  }
}
