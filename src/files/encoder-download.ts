import { createHash } from 'node:crypto';
import { readdir, rm, stat, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { fileSize } from '../base/amount';
import { sum } from '../base/numbers';
import type { ProgressOptions } from '../base/progress';
import { filesToRead, WEIGHTS } from '../encoder/pretrained/folder';
import { AtomicFile, writeAtomically } from './atomic';
import { placeOfDownload } from './encoder-cache';
import { checkSize, type Place } from './encoder-folder';
import type { HubFile, HubModel } from './hub';
import { sha256 } from './sha256';

const ABANDONED_MS = 10 * 60_000;

/** Downloads a model into the cache: its latest revision, unless one is given. */
export async function downloadEncoder(
  name: string,
  wantedRevision: string | undefined,
  { onProgress, signal }: ProgressOptions,
): Promise<Place> {
  // Its HTTP client takes 30 ms to load, which other commands need not wait for.
  const { HubModel } = await import('./hub');
  const hub = new HubModel(name, signal, (message) => onProgress?.(0, message));
  onProgress?.(0, `Looking up ${name}`);
  const revision = wantedRevision ?? (await hub.latestRevision());
  const listed = await hub.filesAt(revision);
  const listing = { path: name, names: listed.map(({ path }) => path) };
  const files = filesToRead(listing).map((each) => listed.find(({ path }) => path === each)!);
  for (const { path, size } of files) checkSize(name, path, size);

  const total = sum(files.map(({ size }) => size));
  const message = `Downloading ${name} (${fileSize(total)})`;
  let [received, percent] = [0, -1];
  async function* contentOf(file: HubFile) {
    for await (const chunk of verified(hub, revision, file)) {
      const reached = Math.floor((100 * (received += chunk.length)) / total);
      if (reached > percent) onProgress?.((percent = reached) / 100, message);
      yield chunk;
    }
  }

  // A model that cannot be run is refused before its weights are fetched.
  const texts = new Map<string, Uint8Array>();
  const read = async (path: string) => {
    const chunks: Uint8Array[] = [];
    for await (const chunk of contentOf(files.find((file) => file.path === path)!))
      chunks.push(chunk);
    texts.set(path, Buffer.concat(chunks));
    return texts.get(path)!;
  };
  const { readDescription } = await import('../encoder/pretrained/read');
  await readDescription({ ...listing, read }, sha256);

  const place = placeOfDownload(name, revision);
  await removeAbandonedDrafts(place.path);
  for (const [path, bytes] of texts) await writeAtomically(join(place.path, path), bytes);
  const weights = files.at(-1)!;
  const free = await freeBytesAt(place.path);
  if (free < weights.size)
    hub.fail(
      `the disk is full: ${place.path} needs ${fileSize(weights.size)} and has ${fileSize(free)}; make room, or set MARGINALIA_CACHE to another folder`,
    );
  await save(join(place.path, WEIGHTS), contentOf(weights));
  return place;
}

/** Throws at the end unless the content is what the hub lists. */
async function* verified(hub: HubModel, revision: string, { path, size, oid, lfs }: HubFile) {
  const hash = lfs ? createHash('sha256') : createHash('sha1').update(`blob ${size}\0`);
  let received = 0;
  for await (const chunk of hub.contentOf(revision, path)) {
    if ((received += chunk.length) > size) break;
    hash.update(chunk);
    yield chunk;
  }
  if (received < size) hub.fail(`the download of ${path} was cut short; try again`);
  if (received > size || hash.digest('hex') !== (lfs?.oid ?? oid))
    hub.fail(`the download of ${path} does not have the checksum that the hub lists; try again`);
}

async function save(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  const file = await AtomicFile.open(path);
  const discard = () => file.discard();
  process.once('exit', discard);
  try {
    for await (const chunk of content) await file.write(chunk);
    await file.commit();
  } finally {
    process.off('exit', discard);
    discard();
  }
}

/** The free space on a disk; infinite where a file system cannot say, or reports no blocks at all. */
async function freeBytesAt(path: string): Promise<number> {
  const disk = await statfs(path).catch(() => undefined);
  return disk?.blocks ? disk.bavail * disk.bsize : Infinity;
}

/** A process that was killed leaves its draft, which may be large. A recent one may be in use. */
async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.endsWith('.tmp')) continue;
    const draft = await stat(join(folder, name)).catch(() => undefined);
    if (draft && Date.now() - draft.mtimeMs > ABANDONED_MS)
      await rm(join(folder, name)).catch(() => undefined);
  }
}
