// Import, export and comparison read whole projects, so they run in a worker.
import { join } from 'node:path';
import { compare } from '../annotation/agreement/agreement';
import type { ExportOptions } from '../annotation/exchange/export';
import type { ImportPlan } from '../annotation/exchange/import';
import { InputError } from '../base/problem';
import { writeAtomically } from '../files/atomic';
import { readCorpusFiles } from '../files/corpus-files';
import { revisionsOf } from '../files/git';
import { readSide } from '../files/sides';
import { originOf, ProjectFolder } from '../files/project-folder';
import { comparisonOf } from '../views/agreement';

interface TagSetAt {
  root: string;
  name: string;
}

/** Writes nothing, so that the host can make the import one step of undo. */
async function planImport(
  plan: TagSetAt & { files: string[]; layer?: string | number } & Pick<
      ImportPlan,
      'isEmptyOpen' | 'as'
    >,
) {
  const corpus = await readCorpusFiles(plan.files, {
    records: true,
    fields: true,
    layer: plan.layer,
  });
  const { sentences, problems, skipped } = corpus;
  if (sentences.length === 0)
    throw new InputError(problems[0] ?? 'There are no sentences to import.');
  const folder = await ProjectFolder.open(plan.root, plan.name);
  const imported = await folder.planImport(plan.name, corpus, {
    isEmptyOpen: plan.isEmptyOpen,
    as: plan.as,
  });
  return { ...imported, from: originOf(plan.files), problems, skipped };
}

/** Exports a tag set. For a standoff format, `out` is a folder. */
async function exportTagSet({
  root,
  name,
  out,
  ...options
}: TagSetAt & ExportOptions & { out?: string }) {
  const { files, counts } = await (await ProjectFolder.open(root, name)).export(name, options);
  for (const file of out ? files : [])
    await writeAtomically(join(out!, file.name ?? ''), file.content);
  return counts;
}

async function compareSides({
  root,
  sides,
}: {
  root: string;
  sides: { path: string; name: string }[];
}) {
  const [a, b] = await Promise.all(sides.map(({ path }) => readSide(path, root)));
  const names = sides.map(({ name }) => name) as [string, string];
  return {
    ...comparisonOf(compare(a!.sentences, b!.sentences, names), names),
    problems: [...a!.problems, ...b!.problems],
  };
}

export const PROJECT_JOBS = { planImport, exportTagSet, compareSides, revisionsOf };
