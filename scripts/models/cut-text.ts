// For training/: writes the raw text into a folder as our tokenizer cuts it, a sentence a line.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rawTextNames, readRawText } from './raw-text';

const folder = process.argv[2]!;
mkdirSync(folder, { recursive: true });
for (const name of rawTextNames()) {
  const lines = readRawText(name).flatMap((sentences) =>
    sentences.map((words) => words.join('\t')),
  );
  writeFileSync(join(folder, `${name}.tsv`), lines.join('\n'));
}
