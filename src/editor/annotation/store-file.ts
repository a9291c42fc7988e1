import * as vscode from 'vscode';
import { STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store-names';
import { ATTRIBUTES_FILE, withMergeRule } from '../../annotation/store-format';
import { pathFrom } from '../../annotation/paths';
import { decodeStore } from '../../annotation/store-parser';
import { type StoreDisk, SyncedStore } from '../../annotation/synced-store';
import { diskOf } from '../disk';
import { baseName, folderOf, readIfThere } from '../ui/workspace-files';

const { fs } = vscode.workspace;

async function addMergeRule(store: vscode.Uri): Promise<void> {
  const uri = vscode.Uri.joinPath(folderOf(store), ATTRIBUTES_FILE);
  const ruled = withMergeRule(new TextDecoder().decode(await readIfThere(uri)), baseName(store));
  if (ruled) await fs.writeFile(uri, new TextEncoder().encode(ruled));
}

function storeDiskOf(uri: vscode.Uri): StoreDisk {
  const disk = diskOf(uri);
  return {
    path: uri.fsPath,
    isGuarded: !!disk,
    read: async (known) =>
      known && (await disk?.fileHolds(uri.fsPath, known)) ? known : readIfThere(uri),
    async replace(expected, bytes) {
      // Virtual file systems take a file whole or not at all.
      if (!disk) await fs.writeFile(uri, bytes.slice());
      else if (!(await disk.replaceFile(uri.fsPath, expected, bytes))) return false;
      // The annotations are safe even if the rule cannot be written.
      await addMergeRule(uri).catch(() => undefined);
      return true;
    },
  };
}

/** Where a store is. */
interface StorePlace {
  /** Its workspace folder, and the way there from the `first`: empty, or a path with a slash at its end. */
  root: vscode.Uri;
  prefix: string;
  first: vscode.Uri;
  name: string;
}

/** The file of a store in a further folder, as if its paths counted from the first. */
function seenFromFirst(disk: StoreDisk, { root, first }: StorePlace): StoreDisk {
  const moved = (bytes: Uint8Array, from: vscode.Uri, to: vscode.Uri) => {
    const text = decodeStore(bytes, disk.path).replace(
      /(?<=^# document = ).+/gm,
      (path) => pathFrom(to.path, vscode.Uri.joinPath(from, path).path, false) ?? path,
    );
    return new TextEncoder().encode(text);
  };
  let real: Uint8Array | undefined;
  return {
    ...disk,
    async read() {
      real = await disk.read(undefined);
      return real && moved(real, root, first);
    },
    async replace(_expected, bytes) {
      const wanted = moved(bytes, first, root);
      const isDone = await disk.replace(real, wanted);
      if (isDone) real = wanted;
      return isDone;
    },
  };
}

/** A store in the workspace. */
export class StoreFile extends SyncedStore {
  readonly uri: vscode.Uri;
  readonly root: vscode.Uri;
  readonly prefix: string;

  constructor(place: StorePlace, onChange: () => void) {
    const uri = vscode.Uri.joinPath(place.root, STORE_FOLDER, place.name);
    super(place.prefix ? seenFromFirst(storeDiskOf(uri), place) : storeDiskOf(uri), onChange);
    [this.uri, this.root, this.prefix] = [uri, place.root, place.prefix];
  }

  get name(): string {
    return baseName(this.uri).slice(0, -STORE_EXTENSION.length);
  }

  get layerId(): string {
    return this.store?.model ?? `${this.prefix}${STORE_FOLDER}/${baseName(this.uri)}`;
  }
}
