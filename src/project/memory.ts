// A text that has no place in the project, such as an untitled one, keeps its annotations in memory.
import type { FileSystem } from './file-system';

/** The path of an untitled text. The paths of a project are relative, so this is none of them. */
export const memoryPathOf = (name: string): string => `/${name}`;

/** The name of an untitled text; undefined for a path of the project. */
export const nameInMemory = (path: string): string | undefined =>
  path.startsWith('/') ? path.slice(1) : undefined;

/** A file system that takes every write and keeps none. Nothing is ever read back from it. */
export const NOWHERE: FileSystem = {
  isGuarded: true,
  nameOf: (path) => path,
  list: () => Promise.resolve([]),
  read: (_, known) => Promise.resolve(known),
  replace: () => Promise.resolve(true),
  author: () => Promise.resolve(undefined),
};
