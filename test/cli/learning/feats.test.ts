import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { useCli } from '../cli';

const cli = useCli();
const cwd = mkdtempSync(join(tmpdir(), 'marginalia-feats-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const rows = (...words: string[][]) =>
  `${words.map(([form, upos, feats], i) => `${i + 1}\t${form}\t_\t${upos}\t_\t${feats}\t_\t_\t_\t_\n`).join('')}\n`;
const GOLD = rows(
  ['Kočka', 'NOUN', 'Case=Nom|Number=Sing'],
  ['dnes', 'ADV', '_'],
  ['spí', 'VERB', 'Tense=Pres'],
);

test('FEATS is trained, scored and written, and a blank one counts where the word has its UPOS', () => {
  const blank = rows(['Kočka', '_', '_'], ['dnes', '_', '_'], ['spí', '_', '_']);
  writeFileSync(join(cwd, 'cs.conllu'), GOLD.repeat(4) + blank);
  expect(cli.run('train cs.conllu --layer feats --out cs.marginalia', { cwd }).status).toBe(0);
  const { stdout } = cli.run('eval cs.conllu --model cs.marginalia --json', { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ tokens: 12, accuracy: 1 });
  const tag = (flags: string, input: string) =>
    cli.run(`tag --model cs.marginalia ${flags}`, { cwd, input }).stdout;
  expect(tag('--to slash', 'Kočka dnes spí')).toBe(
    'Kočka/Case=Nom|Number=Sing dnes/∅ spí/Tense=Pres\n',
  );
  expect(tag('--to conllu', 'Kočka dnes spí')).toContain(GOLD.replace(/NOUN|ADV|VERB/g, '_'));
  expect(tag('--to conllu', GOLD.replace('Tense=Pres', '_'))).toBe(GOLD);
});
