// The models and term lists that the flags of `tag` name.
import { basename } from 'node:path';
import { labelsIn, parseLabelFile, wordListOf } from '../../../annotation/editing/label-file';
import { InputError } from '../../../base/problem';
import { readTextFile } from '../../../files/bytes';
import { loadTypeModel } from '../../../files/models';
import type { Tagger } from '../../../files/tagging';
import { silentModel } from '../../../models/blank';
import type { NamedType } from '../../../models/zero-shot/types';
import { type ModelFlags, openModel } from '../../model';

export interface TaggerFlags extends Omit<ModelFlags, 'model'> {
  model?: string[];
  type?: NamedType[];
  patterns?: string;
  to?: string;
}

async function readTerms(file: string) {
  const text = await readTextFile(file);
  const labels = labelsIn(text);
  const { terms, problems } = parseLabelFile(text, labels);
  if (problems[0]) throw new InputError({ file, ...problems[0] });
  const list = wordListOf(terms);
  if (!list) throw new InputError(`${file}: there is no term or pattern below a [LABEL]`);
  return { labels, list };
}

/** The terms go to the first model of spans or of their own labels, or else are a layer by themselves. */
export async function openTaggers({
  model = [],
  type,
  patterns,
  ...flags
}: TaggerFlags): Promise<Tagger[]> {
  const names =
    model.length > 0 || type || patterns ? model : [flags.to === 'entities' ? 'en-ner' : 'en-upos'];
  const taggers: Tagger[] = [];
  for (const name of names)
    taggers.push({ name: basename(name), model: await openModel({ ...flags, model: name }) });
  if (type) taggers.push({ name: 'types', model: await loadTypeModel(type) });
  if (patterns === undefined) return taggers;
  const { labels, list: terms } = await readTerms(patterns);
  const fitting = taggers.find(
    ({ model: { info } }) =>
      info.scheme === 'iob2' || labels.every((label) => info.tags.includes(label)),
  );
  if (!fitting)
    return [...taggers, { name: basename(patterns), model: silentModel(labels), terms }];
  return taggers.with(taggers.indexOf(fitting), { ...fitting, terms });
}
