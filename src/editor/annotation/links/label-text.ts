// Labels and notes of a whole text: a file, or the line or record at the cursor.
import { ChangeList } from '../../../annotation/editing/changes';
import { extentOf } from '../../../document/sentence';
import type { Operation } from '../../../project/project';
import { corpusSourceOf } from '../../corpus';
import { hint } from '../../ui/hint';
import type { Corrector } from '../corrector';
import { targetOf } from '../target';
import { actionsFor, chooseEdit } from './edit-span';
import { recordRowAt } from './spans';

export const labelText = (corrector: Corrector): Promise<void> =>
  corrector.at(undefined, async (selections) => {
    const [{ document }, { annotated, layouts, project }] = [selections, corrector.services];
    const [target, syntax] = [await targetOf(corrector, selections), layouts.syntaxOf(document)];
    if (!target) return undefined;
    if (corpusSourceOf(document) || !syntax)
      return () => hint('A corpus file has no texts to label.');
    const layer = corrector.mainOf(corrector.layersOf(document))!;
    const { file, text, origin } = annotated.open(document);
    const sentence = extentOf({ ...target.sentence, offset: origin + target.sentence.offset });
    const known = recordRowAt(text, layer.id, syntax, sentence.start);
    const [tagSet, id] = [corrector.writableTagSet(layer.id, text.path), known ?? project.newId()];
    const edit = await chooseEdit(
      'Label Text',
      actionsFor(tagSet.store!, [id], 'label', project.newId),
    );
    if (!edit) return undefined;
    // What is said of a text hangs on a row of its own, which any of its sentences can hold.
    const record: Operation = {
      ...{ tagSet, text, ranges: [sentence], isUnsaved: file.isDirty },
      changes(excerpt) {
        const list = new ChangeList(excerpt, () => id);
        list.add({ kind: 'record', label: 'record', record: { fields: '{}' } }, [sentence]);
        return list.changes;
      },
    };
    return () => {
      const step = { title: edit.title, place: { path: text.path, offset: sentence.start } };
      corrector.apply([...(known ? [] : [record]), { tagSet, draft: edit.draft }], step);
      hint(`Done: ${edit.title}. The hover lists what this text has.`);
    };
  });
