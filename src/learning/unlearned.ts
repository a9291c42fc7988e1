import type { Sentence } from '../corpus/sentence';
import { decode, inputOf } from '../models/decode';
import { inDocuments } from '../models/document-names';
import type { Model } from '../models/model';
import { withIob2 } from './tag-set';

/** A given tag that the model does not reproduce. */
export interface Unlearned {
  /** Indexes into the sentences, and into that sentence's tokens. */
  sentence: number;
  token: number;
  word: string;
  wanted: string;
  got: string;
}

/** Tags the sentences as `marginalia tag` would, and lists where their own tags differ. */
export function unlearnedTags(model: Model, sentences: readonly Sentence[]): Unlearned[] {
  return Array.from(inDocuments(model, sentences), ([within, given], sentence) => {
    const { tags } = decode(within, inputOf(model, given));
    const { tokens } = model.info.scheme === 'iob2' ? withIob2(given) : given;
    return tokens.flatMap(({ text: word, tag: wanted }, token) =>
      wanted === undefined || wanted === tags[token]
        ? []
        : { sentence, token, word, wanted, got: tags[token]! },
    );
  }).flat();
}
