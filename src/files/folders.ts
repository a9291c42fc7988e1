import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { textBeside } from '../corpus/formats';
import { fileError } from './errors';

const NEVER_INPUT =
  /^\.|^node_modules$|^__(?:MACOSX|pycache__)$|~$|^~\$|\.(?:marginalia|(?:train|hmm)\.json)$/;
const inNaturalOrder = (a: string, b: string) => {
  const padded = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  return (padded(a) === padded(b) ? a < b : padded(a) < padded(b)) ? -1 : 1;
};

/**
 * The files in a folder and below it, in the same order on every system. Hidden files and models
 * are left out, and so is the text of a standoff pair, which is read with its annotations.
 */
export async function filesInFolder(
  folder: string,
  { withStandoffTexts = false, seen = new Set<string>() } = {},
): Promise<string[]> {
  const files: string[] = [];
  try {
    const real = await realpath(folder);
    if (seen.has(real)) return files;
    seen.add(real);
    const entries = await readdir(folder, { withFileTypes: true });
    const names = entries.map(({ name }) => name);
    const standoffTexts = new Set(names.map(textBeside));
    for (const entry of entries.sort((a, b) => inNaturalOrder(a.name, b.name))) {
      if (NEVER_INPUT.test(entry.name) || (!withStandoffTexts && standoffTexts.has(entry.name)))
        continue;
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
      if (kind.isFile()) files.push(path);
      else if (kind.isDirectory())
        for (const file of await filesInFolder(path, { withStandoffTexts, seen })) files.push(file);
    }
  } catch (error) {
    throw fileError(error, folder, 'read');
  }
  return files;
}
