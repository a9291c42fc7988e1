import type { Range } from '../base/range';
import { extentOf, type PlacedSentence } from '../document/sentence';
import { sameItems } from '../base/same-items';
import { type Mark, type MarkOptions, marksOf } from '../views/marks';
import type { Tagging } from '../views/tagged-sentence';
import type { TextToken } from '../text/tokens';
import type { RequestOptions } from '../workers/engine';
import type { HostLayer } from './host-layer';
import { isWritten } from './sentence-source';
import type { TaggedDocument } from './tagged-document';
import { writtenMarksOf } from './written-marks';

/** The marks of a sentence when it stood at `offset`, and what they were made from. */
interface Marked {
  options: MarkOptions;
  taggings: Tagging[];
  noted: string | undefined;
  offset: number;
  marks: Mark[];
}

const marked = new WeakMap<TextToken[], Marked>();

const shifted = ({ start, end, style, color, label }: Mark, by: number): Mark => ({
  start: start + by,
  end: end + by,
  style,
  color,
  label,
});

interface Part extends Range {
  /** A mark that reaches into two stretches belongs to the first, which ends here. */
  covered: number;
  layers: HostLayer[];
  sentences: PlacedSentence[];
}

/** The marks of some stretches, as their tags come in. It holds until the document changes. */
export class Marking {
  private readonly parts: Part[];
  private readonly found = new Map<HostLayer, Map<PlacedSentence, Tagging>>();

  /** The stretches are in order. */
  constructor(
    private readonly tagged: TaggedDocument,
    stretches: readonly Range[],
    layers: readonly HostLayer[],
  ) {
    const ofLines = layers.filter(({ tagSet }) => tagSet.kind === 'lines');
    const groups = [layers.filter((layer) => !ofLines.includes(layer)), ofLines];
    this.parts = stretches.flatMap(({ start, end }, i) =>
      groups.flatMap((own) => {
        if (!own[0]) return [];
        const sentences = tagged.sentencesIn(start, end, own[0]);
        return { start, end, covered: stretches[i - 1]?.end ?? 0, layers: own, sentences };
      }),
    );
  }

  /** Grows a marking of one stretch to whole sentences, and returns that stretch. */
  widen(): Range {
    const part = this.parts[0]!;
    for (const { start, end } of part.sentences.map(extentOf)) {
      part.start = Math.min(part.start, start);
      part.end = Math.max(part.end, end);
    }
    return part;
  }

  async find(layers: readonly HostLayer[], asking?: RequestOptions): Promise<void> {
    await this.collect('taggings', layers, asking);
  }

  /** Gets drafts of the tags: for all sentences, or for those that reach into `within`. */
  async draft(layers: readonly HostLayer[], asking?: RequestOptions, within?: readonly Range[]) {
    await this.collect('drafts', layers, asking, within);
  }

  /** Adds the tags and drafts that are at hand without asking the engine. */
  recall(layers: readonly HostLayer[]): void {
    for (const layer of layers) {
      for (const sentence of this.sentencesOf(layer)) {
        const tagging = this.tagged.knownTagging(sentence, layer);
        if (tagging) this.foundOf(layer).set(sentence, tagging);
      }
    }
  }

  /** The marks of the tags that have come so far. They are cached by the identity of `options`. */
  marks(options: MarkOptions): Mark[] {
    const marks: Mark[] = [];
    for (const { start, end, covered, layers, sentences } of this.parts) {
      for (const sentence of sentences) {
        for (const mark of this.marksOf(sentence, layers, options)) {
          if (mark.end > start && mark.start < end && mark.start >= covered) marks.push(mark);
        }
      }
    }
    return marks;
  }

  private async collect(
    kind: 'taggings' | 'drafts',
    layers: readonly HostLayer[],
    asking?: RequestOptions,
    within?: readonly Range[],
  ): Promise<void> {
    const isWanted = (sentence: PlacedSentence) => {
      const { start, end } = extentOf(sentence);
      return within?.some((stretch) => start <= stretch.end && end >= stretch.start) ?? true;
    };
    await Promise.all(
      layers.map(async (layer) => {
        const sentences = this.sentencesOf(layer).filter(isWanted);
        const taggings = await this.tagged[kind](sentences, layer, asking);
        taggings.forEach((tagging, i) => this.foundOf(layer).set(sentences[i]!, tagging));
      }),
    );
  }

  private sentencesOf(layer: HostLayer): PlacedSentence[] {
    return this.parts.flatMap(({ layers, sentences }) => (layers.includes(layer) ? sentences : []));
  }

  private foundOf(layer: HostLayer): Map<PlacedSentence, Tagging> {
    let found = this.found.get(layer);
    if (!found) this.found.set(layer, (found = new Map<PlacedSentence, Tagging>()));
    return found;
  }

  /** An edit changes one paragraph, so the marks of the others are kept, and moved. */
  private marksOf(sentence: PlacedSentence, layers: HostLayer[], options: MarkOptions): Mark[] {
    const tagged = layers.flatMap((layer) => {
      const tagging = this.found.get(layer)?.get(sentence);
      return tagging
        ? { layer, tagSet: layer.tagSet, tagging, noted: sentence.noted?.get(layer.id) }
        : [];
    });
    const taggings = tagged.map(({ tagging }) => tagging);
    const known = marked.get(sentence.tokens);
    const noted = sentence.noted && JSON.stringify([...sentence.noted]);
    if (
      known?.options === options &&
      known.noted === noted &&
      sameItems(known.taggings, taggings)
    ) {
      const shift = sentence.offset - known.offset;
      return shift === 0 ? known.marks : known.marks.map((mark) => shifted(mark, shift));
    }
    const marks = isWritten(sentence)
      ? writtenMarksOf(sentence, tagged, options)
      : marksOf(sentence, tagged, options);
    marked.set(sentence.tokens, { options, taggings, noted, offset: sentence.offset, marks });
    return marks;
  }
}
