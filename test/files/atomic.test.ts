import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { AtomicFile, refuseToOverwrite, writeAtomically } from '../../src/files/atomic';
import { scratchFolder } from './scratch';

afterEach(() => vi.restoreAllMocks());

test('makes missing folders and leaves no draft', async () => {
  const folder = join(scratchFolder(), 'a/b');
  await writeAtomically(join(folder, 'file'), 'new');
  expect(readdirSync(folder)).toEqual(['file']);
  expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('new');
});

test('a disk that fills up halfway leaves the old file whole', async () => {
  const folder = scratchFolder({ model: 'old' });
  const path = join(folder, 'model');
  const handle = await open(path);
  await handle.close();
  vi.spyOn(Object.getPrototypeOf(handle), 'writeFile').mockImplementation(async function () {
    await this.write('ne');
    throw Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'write' });
  });
  await expect(writeAtomically(path, 'new')).rejects.toThrow(
    `${path}: cannot write: the disk is full`,
  );
  expect(readdirSync(folder)).toEqual(['model']);
  expect(readFileSync(path, 'utf8')).toBe('old');
});

test('the old file stands until the commit', async () => {
  const path = join(scratchFolder({ model: 'old' }), 'model');
  const file = await AtomicFile.open(path);
  await file.write('ne');
  await file.write('w');
  expect(readFileSync(path, 'utf8')).toBe('old');
  await file.commit();
  expect(readFileSync(path, 'utf8')).toBe('new');
});

test.skipIf(process.platform === 'win32')('keeps links and permissions', async () => {
  const folder = scratchFolder({ real: 'old' });
  const [real, link] = [join(folder, 'real'), join(folder, 'link')];
  chmodSync(real, 0o600);
  symlinkSync(real, link);
  await writeAtomically(link, 'new');
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect([readFileSync(real, 'utf8'), statSync(real).mode & 0o777]).toEqual(['new', 0o600]);
});

test('says why a path will not do', async () => {
  const folder = scratchFolder({ file: '' });
  await expect(writeAtomically(folder, '')).rejects.toThrow('this is a folder');
  await expect(writeAtomically(join(folder, 'file/x'), '')).rejects.toThrow('not a folder');
  expect(() => refuseToOverwrite(join(folder, 'file'), 'ask')).toThrow('the file exists; ask');
  expect(() => refuseToOverwrite(join(folder, 'other'), 'ask')).not.toThrow();
});
