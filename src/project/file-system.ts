import type { PathMapping } from '../annotation/store/store';

/** A folder that has, or may get, a folder of stores. */
export interface StoreFolder {
  /** The way to it from the project's root: empty, or a path with a slash at its end. */
  prefix: string;
  paths?: PathMapping;
}

/** All that a project needs of its host. Paths count from the project's root, with slashes. */
export interface FileSystem {
  /** Whether `replace` notices that a file is not as expected. A virtual file system does not. */
  readonly isGuarded: boolean;
  /** How messages name the file. */
  nameOf(path: string): string;
  /** The folders of stores, each with the names of its files. */
  list(): Promise<(StoreFolder & { names: readonly string[] })[]>;
  /**
   * A file's bytes; undefined if there is no such file. It may return `known` if the file has those
   * bytes.
   */
  read(path: string, known?: Uint8Array): Promise<Uint8Array | undefined>;
  /**
   * Writes the file in one step, or without `bytes` removes it. False if it no longer holds
   * `expected`, or no longer is absent. It must not keep `bytes`.
   */
  replace(
    path: string,
    expected: Uint8Array | undefined,
    bytes: Uint8Array | undefined,
  ): Promise<boolean>;
  /** The files that an editor has open. A large store shows their annotations before it has read all. */
  shownPaths?(): readonly string[];
  /** Who is annotating, if the host knows. */
  author(): Promise<string | undefined>;
}
