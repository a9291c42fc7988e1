// Import, export and comparison read whole projects, so they run in a worker.
import { join } from 'node:path';
import { compare } from '../../../annotation/agreement';
import type { ExportOptions } from '../../../annotation/export';
import { pack } from '../../../annotation/packed-store';
import { InputError } from '../../../base/problem';
import { writeAtomically } from '../../../files/atomic';
import { readCorpusFiles } from '../../../files/corpus-files';
import { readSide, revisionsOf } from '../../../files/sides';
import { Workspace } from '../../../files/workspace';
import { comparisonOf } from '../../../views/agreement';

interface TagSetAt {
  root: string;
  name: string;
}

/** Writes nothing, so that the host can make the import one step of undo. */
async function planImport(
  plan: TagSetAt & { files: string[]; layer?: string | number; isEmptyOpen: boolean },
) {
  const workspace = await Workspace.open(plan.root);
  const { store } = await workspace.readStore(plan.name);
  const { sentences, problems, skipped, files } = await readCorpusFiles(plan.files, {
    records: true,
    fields: true,
    layer: plan.layer,
  });
  if (sentences.length === 0)
    throw new InputError(problems[0] ?? 'There are no sentences to import.');
  const imported = await workspace.planImport(
    store,
    { sentences, files: files.map(({ file }) => file) },
    plan.isEmptyOpen,
  );
  const known = new Set(store?.entries);
  const entries = imported.store.entries.filter((entry) => !known.has(entry));
  return { ...imported, store: pack({ ...imported.store, entries }), problems, skipped };
}

/** For a standoff format, `out` is a folder. */
async function exportTagSet({
  root,
  name,
  out,
  ...options
}: TagSetAt & ExportOptions & { out?: string }) {
  const workspace = await Workspace.open(root);
  const { files, counts } = await workspace.export(await workspace.requireStore(name), options);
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
