import { InputError } from '../base/problem';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EEXIST: 'a part of the path is not a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'this is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  ELOOP: 'the path is a loop of links',
  ENAMETOOLONG: 'the name is too long',
  EBUSY: 'another program is using the file',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Turns a failed system call into a message for the user. Other errors come back unchanged. */
export function fileError(error: unknown, path: string, action: 'read' | 'write'): Error {
  if (!(error instanceof Error)) return new Error(String(error));
  if (!('syscall' in error)) return error;
  const cause = CAUSES[errorCode(error) ?? ''] ?? error.message;
  return new InputError(`${path}: cannot ${action}: ${cause}`);
}
