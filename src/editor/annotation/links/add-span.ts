// Marks a span that leaves the others as they are: inside, around or across them, or in pieces.
import { ChangeList } from '../../../annotation/editing/changes';
import { declaring, setting } from '../../../annotation/editing/relabel';
import { isLabelled } from '../../../annotation/store/entry';
import { hullOf, overlap, sameRange } from '../../../base/range';
import { extentOf, placeOf } from '../../../document/sentence';
import { corpusSourceOf } from '../../corpus';
import { closeHover, hint } from '../../ui/hint';
import type { Corrector } from '../corrector';
import { deselect, targetsOf } from '../labelling';
import { quoted } from '../../../views/quoted';
import { pickName } from './pick-name';

/** Adds a span. A place may have the `label`, as the hover's suggestions do. */
export const addSpan = (corrector: Corrector, place: unknown): Promise<void> =>
  corrector.at(place, async (selections) => {
    const { document } = selections;
    const targets = (await targetsOf(corrector, selections)).sort((a, b) => a.start - b.start);
    if (!targets[0]) return undefined;
    const layer = corrector.mainOf(
      corrector.layersOf(document).filter(({ tagSet }) => tagSet.kind === 'spans'),
    );
    if (corpusSourceOf(document) || !layer)
      return () => hint('Add Span needs a text that shows a tag set of spans.');
    const pieces = targets.map((each) => ({
      ...each,
      words: each.selected ?? { start: each.index, end: each.index + 1 },
    }));
    const name = pieces.map((each) => quoted(each, each.words)).join(' … ');
    const known = layer.tagSet.labels.map((each) => ({ name: each }));
    const { label: given } = (place ?? {}) as { label?: string };
    const label =
      given ?? (await pickName(`Add a span: ${name}`, 'Pick its label, or type a new one', known));
    if (!label) return undefined;
    return () => {
      closeHover();
      const { file, text, origin } = corrector.services.annotated.open(document);
      const placed = pieces.map(({ sentence, words }) => {
        const moved = { ...sentence, offset: origin + sentence.offset };
        const own = sentence.tokens.slice(words.start, words.end).map((t) => placeOf(moved, t));
        return { at: hullOf(own), sentence: extentOf(moved) };
      });
      const at = placed.map((each) => each.at);
      if (at.some((piece, index) => index > 0 && overlap(piece, at[index - 1]!)))
        return hint('The pieces of a span cannot share a word.');
      const ranges = placed.map(({ sentence }) => sentence);
      const isThere = text
        .excerpt(layer.id, ranges)
        .agreed.filter((each) => isLabelled(each) && each.label === label)
        .some(
          (each) => each.at.length === at.length && each.at.every((p, i) => sameRange(p, at[i]!)),
        );
      if (isThere) return hint(`${name} is a ${label} already.`);
      const tagSet = corrector.writableTagSet(layer.id, text.path);
      const store = tagSet.store!;
      corrector.layerId = layer.id;
      deselect(targets[0]!);
      corrector.apply(
        [
          { tagSet, draft: store.setting('overlap') ? {} : setting('overlap', 'true') },
          {
            tagSet,
            draft: { put: layer.tagSet.labels.includes(label) ? [] : declaring(store, [label]) },
          },
          {
            ...{ tagSet, text, ranges, isUnsaved: file.isDirty },
            changes(excerpt, newId) {
              const list = new ChangeList(excerpt, newId);
              list.add({ kind: 'span', label }, at);
              return list.changes;
            },
          },
        ],
        { title: `${label} for ${name}`, place: { path: text.path, offset: at[0]!.start } },
      );
    };
  });
