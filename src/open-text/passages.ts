import { NAMES_PASSAGE_LENGTH, passageNumberOf, wordsOf } from '../suggest/passages';
import type { PlacedSentence } from '../document/sentence';
import type { PassageText } from '../workers/sent';
import type { SentenceSource } from './sentence-source';
import { TextCache } from './text-cache';

const MOST_PASSAGES = 8;
/**
 * The cache's size in characters. As JSON, words take nearly twice the room that they do in the
 * text.
 */
const CACHED_LENGTH = MOST_PASSAGES * 2 * NAMES_PASSAGE_LENGTH;

/** The sentences among which a name keeps its type. It stays the same object while they do. */
export interface Passage {
  serial: number;
  text: PassageText;
}

/** A document's passages, read where they are asked for. */
export class Passages {
  private readonly byNumber = new Map<number, Passage>();
  private readonly byText = new TextCache<Passage>(CACHED_LENGTH);
  private count = 0;

  constructor(private readonly source: SentenceSource) {}

  around(sentence: PlacedSentence): Passage {
    const number = passageNumberOf(sentence);
    let passage = this.byNumber.get(number);
    if (passage) return passage;
    const start = number * NAMES_PASSAGE_LENGTH;
    const sentences = this.source
      .sentencesIn(start, start + NAMES_PASSAGE_LENGTH)
      .filter((each) => passageNumberOf(each) === number);
    const text = JSON.stringify(sentences.map(wordsOf));
    passage = this.byText.get(text, () => ({ serial: ++this.count, text }));
    if (this.byNumber.size >= MOST_PASSAGES) this.forget();
    this.byNumber.set(number, passage);
    return passage;
  }

  /** Forgets the passages, since the sentences may have changed. */
  forget(): void {
    this.byNumber.clear();
  }
}
