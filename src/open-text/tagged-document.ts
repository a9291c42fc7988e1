import { type PlacedSentence, placeOf } from '../document/sentence';
import { openGuessesOf, withGuesses } from '../suggest/guesses';
import type { Tagging } from '../views/tagged-sentence';
import type { RequestOptions, Engine } from '../workers/engine';
import { plainSentence, type SentSentence } from '../workers/sent';
import type { HostLayer } from './host-layer';
import { Passages } from './passages';
import { isWritten, type SentenceSource } from './sentence-source';
import { type Question, Taggings } from './taggings';

export interface TokenPlace {
  sentence: PlacedSentence;
  index: number;
  /** Offsets in the document. */
  start: number;
  end: number;
}

export function placeOfWord(sentence: PlacedSentence, index: number): TokenPlace {
  return { sentence, index, ...placeOf(sentence, sentence.tokens[index]!) };
}

/**
 * A word's place, as an argument of a command. How a command is told of a word. Its start alone
 * would mean a word without letters before it.
 */
export function pointerTo({ sentence, index, start, end }: TokenPlace): {
  offset: number;
  end?: number;
} {
  const before = sentence.tokens[index - 1];
  return before && before.start === before.end ? { offset: start, end } : { offset: start };
}

/** Whether a sentence's tags depend on the other sentences of its passage. */
export const readsPassages = ({ model }: HostLayer): boolean => !!model?.info.agreement;

/** A layer's tags with other models' suggestions in their place. */
function asShown(sentence: PlacedSentence, { id, tagSet }: HostLayer, tagging: Tagging): Tagging {
  const guesses = openGuessesOf(sentence, id);
  return guesses.length > 0 ? withGuesses(tagging, guesses, tagSet.kind === 'spans') : tagging;
}

/** A document's sentences and their tags, worked out only where they are asked for. */
export class TaggedDocument {
  /** Tags go when their layer is replaced. */
  private readonly byLayer = new WeakMap<HostLayer, Taggings>();
  private readonly passages: Passages;

  constructor(
    private readonly sentences: SentenceSource,
    private readonly lines: SentenceSource,
    private readonly engine: Pick<Engine, 'ask'>,
  ) {
    this.passages = new Passages(sentences);
  }

  /** Forgets tags because the sentences may have changed. With `editedAt`, the text has. */
  changed(editedAt?: number): void {
    this.passages.forget();
    if (editedAt === undefined) return;
    this.sentences.edited(editedAt);
    this.lines.edited(editedAt);
  }

  prepare(offset: number): boolean {
    return this.sentences.prepare?.(offset) ?? true;
  }

  /**
   * The shown token nearest to the offset, within `reach` characters. A start beats an end. A word
   * with no letters of its own is found only by a cursor, and then beats both.
   */
  tokenNear(offset: number, layer: HostLayer, reach = 0, isCursor = false): TokenPlace | undefined {
    let nearest: TokenPlace | undefined;
    let least = reach;
    for (const sentence of this.sentencesIn(Math.max(0, offset - reach), offset + reach, layer)) {
      for (const [index, token] of sentence.tokens.entries()) {
        const [start, end] = [sentence.offset + token.start, sentence.offset + token.end];
        const distance = Math.max(start - offset, offset - end, 0);
        if (token.hidden || distance > least) continue;
        if (start === end && isCursor && distance === 0) return { sentence, index, start, end };
        if (start === end) continue;
        least = distance;
        nearest = { sentence, index, start, end };
      }
    }
    return nearest;
  }

  /** The sentences that touch the range, in the units that the layer tags; without one, of words. */
  sentencesIn(start: number, end: number, layer?: HostLayer): PlacedSentence[] {
    return (layer?.tagSet.kind === 'lines' ? this.lines : this.sentences).sentencesIn(start, end);
  }

  /** The tags as they are shown: the model's, under the pins. The text is read before any pause. */
  taggings(
    sentences: readonly PlacedSentence[],
    layer: HostLayer,
    asking?: RequestOptions,
  ): Promise<Tagging[]> {
    return this.askTaggings('find', sentences, layer, asking);
  }

  /** Tags sentences as `taggings` does, but each alone, without waiting for its passage to be read. */
  drafts(
    sentences: readonly PlacedSentence[],
    layer: HostLayer,
    asking?: RequestOptions,
  ): Promise<Tagging[]> {
    return this.askTaggings('draft', sentences, layer, asking);
  }

  async tagging(sentence: PlacedSentence, layer: HostLayer): Promise<Tagging> {
    return (await this.taggings([sentence], layer))[0]!;
  }

  knownTagging(sentence: PlacedSentence, layer: HostLayer): Tagging | undefined {
    const known = this.taggingsOf(layer).known(this.questionOf(sentence, [layer]));
    return known && asShown(sentence, layer, known);
  }

  /** The sentence for a task of the engine's, which then agrees with the tags that are shown. */
  sent(sentence: PlacedSentence, ...layers: HostLayer[]): SentSentence {
    const { passage } = this.questionOf(sentence, layers);
    return { sentence: plainSentence(sentence), passage: passage?.text };
  }

  private askTaggings(
    how: 'find' | 'draft',
    sentences: readonly PlacedSentence[],
    layer: HostLayer,
    asking?: RequestOptions,
  ): Promise<Tagging[]> {
    const questions = sentences.map((sentence) => this.questionOf(sentence, [layer]));
    const asked = this.taggingsOf(layer)[how](questions, asking);
    return asked.then((all) => all.map((each, at) => asShown(sentences[at]!, layer, each)));
  }

  private questionOf(sentence: PlacedSentence, layers: readonly HostLayer[]): Question {
    // The neighbours of a sentence in a corpus need not be from its document.
    const isInPassage = layers.some(readsPassages) && !isWritten(sentence);
    return { sentence, passage: isInPassage ? this.passages.around(sentence) : undefined };
  }

  private taggingsOf(layer: HostLayer): Taggings {
    let known = this.byLayer.get(layer);
    if (!known) this.byLayer.set(layer, (known = new Taggings(layer, this.engine)));
    return known;
  }
}
