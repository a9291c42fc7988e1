/** What only a Node host can do with a file on disk. See src/files. */
export interface Disk {
  fileHolds(path: string, expected: Uint8Array | undefined): Promise<boolean>;
  replaceFile(
    path: string,
    expected: Uint8Array | undefined,
    bytes: Uint8Array | undefined,
  ): Promise<boolean>;
  removeLeftovers(folder: string): Promise<void>;
  authorIn(folder: string): Promise<string | undefined>;
  writeAtomically(path: string, bytes: Uint8Array): Promise<void>;
}

let disk: Disk | undefined;

export function useDisk(given: Disk): void {
  disk = given;
}

/** Direct access to the disk; undefined for a virtual file system, and in VS Code for the Web. */
export const diskOf = ({ scheme }: { scheme: string }): Disk | undefined =>
  scheme === 'file' ? disk : undefined;
