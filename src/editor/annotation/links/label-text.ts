// Labels and notes of a whole text: a file, or the line or record at the cursor.
import { recordAt, recordsOf } from '../../../annotation/anchoring/project-text';
import { ChangeList } from '../../../annotation/editing/changes';
import { extentOf } from '../../../document/sentence';
import type { Operation } from '../../../project/project';
import { corpusSourceOf } from '../../corpus';
import { hint } from '../../ui/hint';
import type { Corrector } from '../corrector';
import { targetOf } from '../target';
import { actionsFor, chooseEdit } from './edit-span';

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
    const records = recordsOf({
      path: text.path,
      text: text.text.slice(0, text.text.length),
      syntax,
    });
    const { at } = recordAt(records, sentence.start).spelled;
    const known = text
      .excerpt(layer.id, [at])
      .agreed.filter(({ kind }) => kind === 'record')
      .findLast((each, index) => index === 0 || each.at[0]!.start <= sentence.start)?.row.id;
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
      hint(`Done: ${edit.title}. Label Text lists what this text has.`);
    };
  });
