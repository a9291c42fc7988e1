import { suggestionsOf } from '../annotation/editing/label-file';
import { wordsOf } from '../suggest/passages';
import { sameItems } from '../base/same-items';
import type { Tagging } from '../views/tagged-sentence';
import type { TextToken } from '../text/tokens';
import type { PlacedSentence } from '../document/sentence';
import type { RequestOptions, Engine } from '../workers/engine';
import type { TagInput } from '../workers/sent';
import type { HostLayer } from './host-layer';
import type { Passage } from './passages';
import { TextCache } from './text-cache';

/** Characters of sentences that are known by their words: a few screens. */
const CACHED_LENGTH = 50_000;

/** A sentence with all that its tags depend on, so that the text may change while they are found. */
export interface Question {
  sentence: PlacedSentence;
  passage?: Passage;
}

/** Where a sentence's tags go. Equal sentences share one. */
interface Slot {
  sent: TagInput;
  passage?: Passage;
  tagging?: Tagging;
  /** The tags of the sentence by itself, until those within its passage are known. */
  draft?: Tagging;
}

/** A layer's tags for the sentences of one document, as far as the engine has been asked. */
export class Taggings {
  /** Each sentence's slot, which goes when the source forgets the sentence. */
  private readonly byTokens = new WeakMap<TextToken[], Slot>();
  /** An edit makes all the tokens of its paragraph anew, but leaves most sentences as they were. */
  private readonly byWords = new TextCache<Slot>(CACHED_LENGTH);

  constructor(
    private readonly layer: HostLayer,
    private readonly engine: Pick<Engine, 'ask'>,
  ) {}

  known(question: Question): Tagging | undefined {
    const { tagging, draft } = this.slotOf(question);
    return tagging ?? draft;
  }

  async draft(questions: readonly Question[], asking?: RequestOptions): Promise<Tagging[]> {
    const slots = questions.map((question) => this.slotOf(question));
    const open = [...new Set(slots.filter(({ tagging, draft }) => !tagging && !draft))];
    if (open.length > 0) {
      const input = { sentences: open.map(({ sent }) => sent) };
      const found = await this.engine.ask('tag', [this.layer], input, asking);
      open.forEach((slot, i) => (slot[slot.passage ? 'draft' : 'tagging'] ??= found[i]));
    }
    return slots.map(({ tagging, draft }) => tagging ?? draft!);
  }

  async find(questions: readonly Question[], asking?: RequestOptions): Promise<Tagging[]> {
    const slots = questions.map((question) => this.slotOf(question));
    const open = [...new Set(slots.filter(({ tagging }) => !tagging))];
    const passages = [...new Set(open.map(({ passage }) => passage))];
    await Promise.all(
      passages.map(async (passage) => {
        const own = open.filter((slot) => slot.passage === passage);
        const input = { sentences: own.map(({ sent }) => sent), passage: passage?.text };
        const found = await this.engine.ask('tag', [this.layer], input, asking);
        own.forEach((slot, i) => (slot.tagging ??= found[i]));
      }),
    );
    return slots.map(({ tagging }) => tagging!);
  }

  private slotOf({ sentence, passage }: Question): Slot {
    const { id, model, terms, tagSet } = this.layer;
    const { tokens } = sentence;
    const pins = sentence.pins?.get(id);
    let slot = this.byTokens.get(tokens);
    if (slot && slot.passage === passage && sameItems(slot.sent.pins, pins)) return slot;
    const fields = model?.info.columns.length ? tokens.map((token) => token.fields) : undefined;
    const sent = { words: wordsOf(sentence), fields, pins };
    const unlearned = () =>
      terms
        ? suggestionsOf(terms, sent.words, pins ?? [], tagSet.kind === 'spans')
        : tokens.map((_, i) => pins?.[i]);
    slot = model
      ? this.byWords.get(JSON.stringify([passage?.serial, sent]), () => ({ sent, passage }))
      : { sent, passage, tagging: { tags: unlearned(), pins } };
    this.byTokens.set(tokens, slot);
    return slot;
  }
}
