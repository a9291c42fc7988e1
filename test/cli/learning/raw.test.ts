import { expect, it } from 'vitest';
import { scratchFolder } from '../../files/scratch';
import { french } from '../../support/treebanks';
import { useCli } from '../cli';

const cli = useCli();
const TEXT = "L'homme parle du jardin.";

it('a model that is trained on a treebank cuts and scores raw text', () => {
  const cwd = scratchFolder({
    'fr.conllu': french(),
    'texts.jsonl': `${JSON.stringify({ id: 1, text: TEXT })}\n`,
    'texts.csv': `id,text\n1,${TEXT}\n2,${TEXT}\n`,
  });
  const run = (line: string, input?: string) => cli.run(line, { cwd, input });
  expect(run('train fr.conllu --out m.marginalia --encoder none').stderr).toMatch(
    /Accuracy +100.00 %[^]*From raw text:\nTagged word F1 +100.00 %[^]*It cuts raw text into tokens, multiword tokens and sentences/,
  );

  const { tokens } = JSON.parse(run('tag -m m.marginalia --to json', TEXT).stdout);
  expect(
    tokens.map(({ text, tag, start, end }) => `${text}/${tag} ${start}-${end}`).slice(1, 5),
  ).toEqual(['homme/NOUN 2-7', 'parle/VERB 8-13', 'de/ADP 14-16', 'le/DET 14-16']);
  for (const file of ['-', 'texts.jsonl', 'texts.csv'])
    expect(run(`tag -m m.marginalia --to conllu ${file}`, TEXT).stdout).toMatch(
      /# text = L'homme parle du jardin.\n[^]*\n4-5\tdu\t.*\n4\tde\t_\tADP.*\n5\tle\t_\tDET/,
    );

  const scores = (model: string) =>
    JSON.parse(run(`eval fr.conllu -m ${model} --raw --json`).stdout);
  expect(scores('m.marginalia')).toMatchObject({ accuracy: 1, raw: { words: { f1: 1 } } });
  expect(scores('en-upos').raw.words.f1).toBeLessThan(0.8);
  const bare = run('eval -m m.marginalia --raw', 'Le/DET chat/NOUN ./PUNCT');
  expect([bare.status, bare.stderr]).toEqual([1, expect.stringContaining('has only tokens')]);
});
