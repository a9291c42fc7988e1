import { sameItems } from '../../base/same-items';
import {
  type Layer,
  type PlacedSentence,
  type PlacedToken,
  type Tagging,
  tagSentence,
} from '../../views/tagged-sentence';
import { TextCache } from './text-cache';

/** Characters of sentences that are known by their words: a few screens. */
const CACHED_LENGTH = 50_000;

/** A layer's tags for the sentences of one document. */
export class Taggings {
  /** These go when the source forgets a sentence. */
  private readonly byTokens = new WeakMap<PlacedToken[], Tagging>();
  /** An edit makes all the tokens of its paragraph anew, but leaves most sentences as they were. */
  private readonly byWords = new TextCache<Tagging>(CACHED_LENGTH);

  constructor(private readonly layer: Layer) {}

  of(sentence: PlacedSentence): Tagging {
    const { layer } = this;
    const { tokens } = sentence;
    const pins = sentence.pins?.get(layer.id);
    const known = this.byTokens.get(tokens);
    if (known && sameItems(known.pins, pins)) return known;
    const tag = () => tagSentence(sentence, layer);
    const tagging = layer.model?.info.columns.length
      ? tag()
      : this.byWords.get(JSON.stringify([tokens.map(({ text }) => text), pins]), tag);
    this.byTokens.set(tokens, tagging);
    return tagging;
  }
}
