// Downloaded encoders lie in CACHE/owner--model/COMMIT. A folder is whole once it has its weights.
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { WEIGHTS } from '../encoder/pretrained/folder';
import type { Place } from './encoder-folder';

export const COMMIT = /^[0-9a-f]{40}$/;

function cacheFolder(): string {
  const { MARGINALIA_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (MARGINALIA_CACHE) return resolve(MARGINALIA_CACHE);
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'marginalia');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Caches/marginalia');
  return XDG_CACHE_HOME ? join(XDG_CACHE_HOME, 'marginalia') : join(homedir(), '.cache/marginalia');
}

/** Hugging Face ignores the case of names. */
export function downloadsFolderOf(name: string): string {
  return join(cacheFolder(), 'encoders', name.toLowerCase().replace('/', '--'));
}

export function placeOfDownload(name: string, revision: string): Place {
  return { path: join(downloadsFolderOf(name), revision), origin: { name, revision } };
}

/** The whole downloads of a model, oldest first, so that a later one never changes what a name means. */
export async function downloadsOf(name: string): Promise<Place[]> {
  const revisions = await readdir(downloadsFolderOf(name)).catch(() => []);
  const found: { place: Place; time: number }[] = [];
  for (const revision of revisions.filter((each) => COMMIT.test(each))) {
    const place = placeOfDownload(name, revision);
    const weights = await stat(join(place.path, WEIGHTS)).catch(() => undefined);
    if (weights) found.push({ place, time: weights.mtimeMs });
  }
  return found.sort((a, b) => a.time - b.time).map(({ place }) => place);
}
