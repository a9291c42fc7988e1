// Learns a model from a tag set's annotations.
import type { Sentence } from '../corpus/sentence';
import { OUTSIDE } from '../corpus/spans';
import { trainModel } from '../learning/train';
import { decode, inputOf } from '../models/decode';
import type { Model } from '../models/model';
import type { Entry } from './entry';
import { type Store, tagsOf } from './store-format';

/** With fewer sentences, suggestions would be guesses. */
export const FEWEST_SENTENCES = 3;
const FOLDS = 3;
/** A word that a model of the other sentences gives less chance of being outside is left open. */
const SURELY_OUTSIDE = 0.5;

export const hasTags = ({ words }: Entry): boolean => words.some(({ notes }) => notes.tag);

/** Whether there is enough to learn from. */
export function isTrainable({ entries, layer, model }: Store): boolean {
  const tagged = entries.filter(hasTags);
  const tags = new Set(tagged.flatMap(({ words }) => words.flatMap((w) => w.notes.tag ?? [])));
  if (layer === 'ner') tags.add(OUTSIDE);
  return tagged.length >= FEWEST_SENTENCES && (!!model || tags.size > 1);
}

const shapeOf = (word: string) => word.toLowerCase().replace(/\d+/g, '0');
const isInside = (tag: string | undefined) => tag !== undefined && tag !== OUTSIDE;
const isPartial = ({ tokens }: Sentence) => tokens.some(({ tag, hidden }) => !tag && !hidden);

/**
 * Someone who has marked a few spans and accepted nothing has shown no word that is outside, and a
 * model of that would mark every word. So the other words of a sentence with a span count as
 * outside, except those that look like spans themselves: words that are marked elsewhere, and
 * words that a model of the other sentences would suggest.
 */
function withOutsideAssumed(sentences: readonly Sentence[], tags: string[]): Sentence[] {
  const marked = new Set(
    sentences.flatMap(({ tokens }) =>
      tokens.flatMap((t) => (isInside(t.tag) ? shapeOf(t.text) : [])),
    ),
  );
  const assume = (sentence: Sentence, isDoubted: (index: number) => boolean): Sentence => ({
    ...sentence,
    tokens: sentence.tokens.map((token, index) => {
      const isOpen = marked.has(shapeOf(token.text)) || isDoubted(index);
      return token.tag || isOpen ? token : { ...token, tag: OUTSIDE };
    }),
  });
  const assumed = sentences.map((sentence) => assume(sentence, () => false));
  const judges: Model[] = [];
  return sentences.map((sentence, at) => {
    if (!isPartial(sentence)) return assumed[at]!;
    const others = () => assumed.filter((_, other) => other % FOLDS !== at % FOLDS);
    const judge = (judges[at % FOLDS] ??= trainModel(others(), { heldOut: 0 }, { tags }));
    const { marginals } = decode(judge, inputOf(judge, sentence), { marginals: true });
    const [count, outside] = [judge.info.tags.length, judge.info.tags.indexOf(OUTSIDE)];
    return assume(sentence, (index) => marginals![index * count + outside]! < SURELY_OUTSIDE);
  });
}

/** Trains on a store that `isTrainable`, onward from `base` if it corrects a model. */
export function trainOnStore(store: Store, name: string, base?: Model): Model {
  const sentences = store.entries.filter(hasTags).map(({ words }) => ({
    file: name,
    tokens: words.map(({ form, hidden, notes }) => ({ text: form, hidden, tag: notes.tag })),
  }));
  const tags = tagsOf(store);
  if (base) return trainModel(sentences, {}, { base, tags });
  const examples = store.layer === 'ner' ? withOutsideAssumed(sentences, tags) : sentences;
  return trainModel(examples, {}, { tags });
}
