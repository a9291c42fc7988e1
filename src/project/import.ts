import type { Imported } from '../annotation/exchange/import';
import { summaryOf } from '../annotation/store/summary';
import type { Project } from './project';

/**
 * Writes the texts that an import needs, and adds its annotations as one step of undo. Returns the
 * number of sentences that it has put in dispute; or undefined, having changed no annotation, if
 * another import has just taken a text's name, so that this one has to be planned again.
 */
export async function applyImport(
  project: Project,
  name: string,
  imported: Imported,
  from: string,
): Promise<number | undefined> {
  const tagSet = project.named(name);
  if (tagSet.refusal) throw tagSet.refusal;
  for (const { path, content } of imported.written)
    if (!(await project.disk.replace(path, undefined, new TextEncoder().encode(content))))
      return undefined;
  tagSet.begin(imported.header);
  const before = summaryOf(tagSet.store!).disputed.length;
  project.apply(
    imported.drafts.map((draft) => ({ tagSet, draft })),
    { title: 'importing annotations' },
    from,
  );
  await tagSet.written;
  return summaryOf(tagSet.store!).disputed.length - before;
}
