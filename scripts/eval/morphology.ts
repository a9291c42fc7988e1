import { readFileSync } from 'node:fs';
import { range } from '../../src/base/numbers';
import { isPlainlyNotEnglish } from '../../src/features/english';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { dataPath, readData } from '../data';
import { percent, startTable, timed } from './markdown';

export async function morphology(): Promise<void> {
  const head = ['Corpus', 'Layer', 'Tags', 'Whole tags', 'CPU s', 'Parts', 'CPU s'];
  const row = startTable('Composite tags', head);
  for (const [language, layer] of [
    ['czech', 'xpos'],
    ['czech', 'feats'],
    ['german', 'feats'],
    ['hebrew', 'feats'],
    ['french', 'feats'],
  ] as const) {
    const training = await readData(`languages/${language}/train.conllu`, { layer });
    const test = await readData(`languages/${language}/test.conllu`, { layer });
    const runs = (['none', 'auto'] as const).map((tagParts) =>
      timed(() => trainModel(training, { tagParts })),
    );
    const cells = runs.flatMap(({ result, seconds }) => [
      percent(evaluateModel(result, test).accuracy),
      seconds,
    ]);
    row(language, layer, `${runs[0]!.result.info.tags.length}`, ...cells);
  }
}

/** A sentence's own text in a treebank, and otherwise the first column's words. */
function textsOf(file: string): string[] {
  const blocks = readFileSync(dataPath(file), 'utf8')
    .trim()
    .split(/\n\s*\n/);
  const wordsOf = (block: string) => block.replace(/^# .*\n|[ \t].*/gm, '').replaceAll('\n', ' ');
  return blocks.map((block) => /^# text = (.*)$/m.exec(block)?.[1] ?? wordsOf(block));
}

export function notEnglish(): void {
  const sizes = [1, 3, 10];
  const row = startTable('Texts taken for not English', [
    'Corpus',
    ...sizes.map((size) => `Of ${size} sentences`),
  ]);
  const others = ['french', 'german', 'czech', 'hebrew', 'chinese'].map(
    (name) => `languages/${name}`,
  );
  const treebanks = ['ewt', ...others, 'wolof'].map((name) => `${name}/test.conllu`);
  for (const file of ['news/test.iob2', 'ner-extra/btc-h.conll', ...treebanks]) {
    const texts = textsOf(file);
    const cells = sizes.map((size) => {
      const all = range(Math.floor(texts.length / size));
      const found = all.filter((n) =>
        isPlainlyNotEnglish([texts.slice(n * size, (n + 1) * size).join(' ')]),
      );
      return `${found.length} of ${all.length}`;
    });
    row(file, ...cells);
  }
}
