import { extentOf, type PlacedSentence } from '../../document/sentence';
import { amount } from '../../base/amount';
import { iob2Of, spansOf } from '../../document/iob';
import type { Tagging } from '../../views/tagged-sentence';
import { isWritten } from '../../open-text/sentence-source';
import type { HostLayer } from '../../open-text/host-layer';
import { type Selections, type Commit, type Corrector, tagsIn } from './corrector';
import { closeHover, hint } from '../ui/hint';
import { othersOf, targetOf } from './target';

/** A selection of more sentences is more likely a slip than a review. */
const MOST_SENTENCES = 200;

/** The tags on screen. A word that no span covers is outside, also before there is a model. */
function acceptanceOf(sentence: PlacedSentence, layer: HostLayer, tagging: Tagging) {
  const { pins, shown } = tagsIn(sentence, layer, tagging);
  const isSpans = layer.tagSet.kind === 'spans';
  const final = isSpans ? iob2Of(spansOf(shown), shown.length) : shown;
  const wanted = sentence.tokens.flatMap(({ hidden }, i) => (hidden && !isSpans ? [] : i));
  const changed = wanted.filter((i) => final[i] !== pins[i]);
  const untagged = wanted.filter((i) => final[i] === undefined).length;
  return { sentence, layer, untagged, tags: new Map(changed.map((i) => [i, final[i]])) };
}

async function planOf(
  corrector: Corrector,
  selections: Selections,
  onDone?: () => void,
): Promise<Commit | undefined> {
  const target = await targetOf(corrector, selections);
  if (!target) return undefined;
  const { document, sentence } = target;
  const layers = corrector.layersOf(document);
  const tagged = corrector.services.documents.get(document)!;
  const reached = [target, ...othersOf(corrector, selections)].flatMap(
    ({ selected, start, selection, ...each }) =>
      selected ? tagged.sentencesIn(start + 1, selection.end - 1, layers[0]) : [each.sentence],
  );
  const sentences = [...new Map(reached.map((each) => [extentOf(each).start, each])).values()];
  if (sentences.length > MOST_SENTENCES) {
    return () => hint(`Select at most ${MOST_SENTENCES} sentences to accept.`);
  }
  const usable = layers.filter((layer) => !isWritten(sentence) || sentence.writtenTags(layer));
  const taggings = await Promise.all(usable.map((layer) => tagged.taggings(sentences, layer)));
  const all = sentences.flatMap((each, i) =>
    usable.map((layer, at) => acceptanceOf(each, layer, taggings[at]![i]!)),
  );
  const corrections = all.filter(({ tags }) => tags.size > 0);
  const untagged = all.reduce((sum, each) => sum + each.untagged, 0);
  const what = sentences.length === 1 ? 'the sentence' : `${sentences.length} sentences`;
  return async () => {
    closeHover();
    if (corrections.length > 0) await corrector.retag(document, `accepting ${what}`, corrections);
    if (untagged === 0) onDone?.();
    if (untagged > 0) hint(`There is no tag yet for ${amount(untagged, 'word')}.`);
    else hint(corrections.length > 0 ? `Accepted ${what}.` : 'Already accepted.');
  };
}

/** Confirms all that is shown for the sentence at the cursor, or for the selected sentences. */
export const acceptSentence = (
  corrector: Corrector,
  place: unknown,
  onDone?: () => void,
): Promise<void> => corrector.at(place, (selections) => planOf(corrector, selections, onDone));
