import * as vscode from 'vscode';
import { STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store-names';
import { ATTRIBUTES_FILE, withMergeRule } from '../../annotation/store-format';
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

/** A store in the workspace. */
export class StoreFile extends SyncedStore {
  constructor(
    readonly uri: vscode.Uri,
    onChange: () => void,
  ) {
    super(storeDiskOf(uri), onChange);
  }

  get name(): string {
    return baseName(this.uri).slice(0, -STORE_EXTENSION.length);
  }

  get layerId(): string {
    return this.store?.model ?? `${STORE_FOLDER}/${baseName(this.uri)}`;
  }
}
