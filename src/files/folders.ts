import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { bratTextFile } from '../corpus/formats/brat';
import { fileError } from './errors';

const NEVER_INPUT =
  /^\.|^node_modules$|^__(?:MACOSX|pycache__)$|~$|^~\$|\.(?:marginalia|(?:train|hmm)\.json)$/;
const inNaturalOrder = (a: string, b: string) => {
  const padded = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  return (padded(a) === padded(b) ? a < b : padded(a) < padded(b)) ? -1 : 1;
};

/**
 * The files in a folder and below it, in the same order on every system. Hidden files and models
 * are left out, and so is the text of a brat pair, which is read with its annotations.
 */
export async function filesInFolder(
  folder: string,
  { withBratTexts = false, seen = new Set<string>() } = {},
): Promise<string[]> {
  const files: string[] = [];
  try {
    const real = await realpath(folder);
    if (seen.has(real)) return files;
    seen.add(real);
    const entries = await readdir(folder, { withFileTypes: true });
    const names = entries.map(({ name }) => name);
    const bratTexts = new Set(names.filter((name) => /\.ann$/i.test(name)).map(bratTextFile));
    for (const entry of entries.sort((a, b) => inNaturalOrder(a.name, b.name))) {
      if (NEVER_INPUT.test(entry.name) || (!withBratTexts && bratTexts.has(entry.name))) continue;
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
      if (kind.isFile()) files.push(path);
      else if (kind.isDirectory())
        for (const file of await filesInFolder(path, { withBratTexts, seen })) files.push(file);
    }
  } catch (error) {
    throw fileError(error, folder, 'read');
  }
  return files;
}
