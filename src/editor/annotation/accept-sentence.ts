import { amount } from '../../base/amount';
import { iob2Of, spansOf } from '../../corpus/spans';
import type { Layer, PlacedSentence } from '../../views/tagged-sentence';
import { isWritten } from '../documents/sentence-source';
import { closeHover } from './correct-tag';
import { type Corrector, tagsIn } from './corrector';
import { hint, targetOf } from './target';

/** Past this, a selection is more likely a slip than a review. */
const MOST_SENTENCES = 200;

/** The tags on screen. A word that no span covers is outside, also before there is a model. */
function acceptanceOf(sentence: PlacedSentence, layer: Layer) {
  const { pins, shown } = tagsIn(sentence, layer);
  const isSpans = layer.tagSet.kind === 'spans';
  const final = isSpans ? iob2Of(spansOf(shown), shown.length) : shown;
  const wanted = sentence.tokens.flatMap(({ hidden }, i) => (hidden && !isSpans ? [] : i));
  const changed = wanted.filter((i) => final[i] !== pins[i]);
  const untagged = wanted.filter((i) => final[i] === undefined).length;
  return { sentence, layer, untagged, tags: new Map(changed.map((i) => [i, final[i]])) };
}

/** Confirms all that is shown for the sentence at the cursor, or for the selected sentences. */
export async function acceptSentence(corrector: Corrector, place: unknown): Promise<void> {
  const target = await targetOf(corrector, place);
  if (!target) return;
  const { document, selection, selected, sentence } = target;
  const { layers } = corrector;
  const tagged = corrector.services.documents.get(document)!;
  const sentences = selected
    ? tagged.sentencesIn(target.start + 1, selection.end - 1, layers[0]!)
    : [sentence];
  if (sentences.length > MOST_SENTENCES) {
    return hint(`Select at most ${MOST_SENTENCES} sentences to accept.`);
  }
  const usable = layers.filter((layer) => !isWritten(sentence) || sentence.writtenTags(layer));
  const all = sentences.flatMap((each) => usable.map((layer) => acceptanceOf(each, layer)));
  const corrections = all.filter(({ tags }) => tags.size > 0);
  const untagged = all.reduce((sum, each) => sum + each.untagged, 0);
  const what = sentences.length === 1 ? 'the sentence' : `${sentences.length} sentences`;
  closeHover();
  if (corrections.length > 0) await corrector.retag(document, `accepting ${what}`, corrections);
  if (untagged > 0) hint(`There is no tag yet for ${amount(untagged, 'word')}.`);
  else hint(corrections.length > 0 ? `Accepted ${what}.` : 'Already accepted.');
}
