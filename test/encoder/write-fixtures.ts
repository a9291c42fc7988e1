// Writes what the transformers library makes of the tiny models. PYTHON names a Python that has it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KINDS, SENTENCES, tinyModel } from './tiny-models';

const root = mkdtempSync(join(tmpdir(), 'marginalia-'));
const folders = KINDS.map((kind) => {
  mkdirSync(join(root, kind));
  for (const [name, content] of Object.entries(tinyModel(kind)))
    writeFileSync(join(root, kind, name), content);
  return join(root, kind);
});
const script = join(__dirname, 'reference.py');
const expected = execFileSync(process.env.PYTHON ?? 'python3', [script, ...folders], {
  input: JSON.stringify(SENTENCES),
});
writeFileSync(join(__dirname, 'fixtures/transformers.json'), expected);
rmSync(root, { recursive: true });
