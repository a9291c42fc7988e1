// A virus scanner that has a file open makes renaming it fail for a moment.
import { readdirSync, readFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { replaceFile } from '../../src/files/replace';
import { scratchFolder } from './scratch';

vi.mock('node:fs/promises', { spy: true });
afterEach(() => vi.mocked(rename).mockReset());

const faultOf = (code) => Object.assign(new Error(code), { code, syscall: 'rename' });
const replace = (folder) => replaceFile(join(folder, 'a'), Buffer.from('old'), Buffer.from('new'));
const contentsOf = (folder) =>
  readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));

test.each(['EPERM', 'EACCES', 'EBUSY'])('%s is waited out', async (code) => {
  const folder = scratchFolder({ a: 'old' });
  for (let i = 0; i < 3; i++) vi.mocked(rename).mockRejectedValueOnce(faultOf(code));
  expect(await replace(folder)).toBe(true);
  expect([vi.mocked(rename).mock.calls.length, contentsOf(folder)]).toEqual([4, ['new']]);
});

test.each(['EPERM', 'EIO'])(
  'a lasting %s leaves the old file, and no other',
  async (code) => {
    const folder = scratchFolder({ a: 'old' });
    vi.mocked(rename).mockRejectedValue(faultOf(code));
    await expect(replace(folder)).rejects.toThrow(`${join(folder, 'a')}: cannot write`);
    expect(contentsOf(folder)).toEqual(['old']);
  },
  20_000,
);
