// Every place where a run of words stands in a text, whatever its case.
import type { Span } from '../../document/iob';
import type { AnnotatedText } from '../anchoring/annotated-text';
import { type Retagging, retaggingFor } from './corrections';
import { withoutSpace } from '../store/entry';
import { type PlacedSentence, extentOf } from '../../document/sentence';

export interface Occurrence extends Span {
  sentence: PlacedSentence;
  tags: Retagging;
  /** What the user has said of these words so far: nothing, just this, or something else. */
  state: 'open' | 'done' | 'other';
}

export interface Wanted {
  words: readonly string[];
  label: string;
  layerId: string;
  isSpans: boolean;
}

const folded = (text: string) => withoutSpace(text).normalize().toLowerCase();

/**
 * A pattern that any spelling of the words contains, even one with escapes. Files without it need
 * not be cut.
 */
export function clueOf(words: readonly string[]): RegExp {
  const [longest = ''] = words
    .flatMap((word) => word.match(/[a-z\d]+(?=[^\p{L}\p{M}]|$)/giu) ?? [])
    .sort((a, b) => b.length - a.length);
  return new RegExp(longest || '^[^]', 'gi');
}

export function occurrencesIn(
  annotated: AnnotatedText,
  text: string,
  wanted: Wanted,
): Occurrence[] {
  const { words, label, layerId, isSpans } = wanted;
  const [spelling, clue] = [folded(words.join('')), clueOf(words)];
  const sentences: PlacedSentence[] = [];
  for (const { index, 0: found } of text.matchAll(clue)) {
    const covered = sentences.length > 0 ? extentOf(sentences.at(-1)!).end : -1;
    if (index < covered) continue;
    const end = clue.source.startsWith('^') ? text.length : index + found.length;
    for (const sentence of annotated.sentencesIn(index, end))
      if (extentOf(sentence).start >= covered) sentences.push(sentence);
  }
  return sentences.flatMap((sentence) => {
    const forms = sentence.tokens.map(({ text: form, hidden }) => (hidden ? '\0' : folded(form)));
    const pins = sentence.pins?.get(layerId) ?? [];
    const found: Occurrence[] = [];
    for (let start = 0; start < forms.length; start++) {
      let [end, length] = [start, 0];
      while (
        length < spelling.length &&
        end < forms.length &&
        spelling.startsWith(forms[end]!, length)
      )
        length += forms[end++]!.length;
      if (length < spelling.length) continue;
      const span = { start, end, type: label };
      const tags = retaggingFor(pins, span, isSpans);
      const isDone = [...tags].every(([at, tag]) => pins[at] === tag);
      found.push({
        ...span,
        sentence,
        tags,
        state: isDone ? 'done' : pins.slice(start, end).some(Boolean) ? 'other' : 'open',
      });
      start = end - 1;
    }
    return found;
  });
}
