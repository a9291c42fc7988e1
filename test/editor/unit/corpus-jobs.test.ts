import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseCorpus } from '../../../src/corpus/read';
import { formatCorpus } from '../../../src/corpus/write';
import { checkCorpus } from '../../../src/jobs/check-corpus';
import { ExportWriter, withTagging } from '../../../src/open-text/corpus/export-writer';
import { tagFolder } from '../../../src/jobs/tag-folder';
import { scratchFolder } from '../../files/scratch';
import { tagged, toyEntities } from '../../support/toy-corpus';
import { tagSetOf, tinyModel } from '../../views/fixtures';

const quietly = () => undefined;

test.each(['slash', 'conll', 'conllu', 'csv', 'hf', 'doccano'])(
  'the fix of a finding mends a whole span in %s',
  (format) => {
    const textOf = (last) =>
      formatCorpus([...toyEntities(150), ...tagged(last)], format).replaceAll('\n', '\r\n');
    const text = textOf('Ana/B-PER saw/O in/O Lima/O Bay/O');
    const { suspects } = checkCorpus([{ pieces: [text], options: { file: 'a', format } }], quietly);
    const { fix, watched } = suspects.find(({ words }) => words === 'Lima Bay');
    for (const { start, end, text: was } of watched) expect(text.slice(start, end)).toBe(was);
    expect(
      fix.reduceRight(
        (all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end),
        text,
      ),
    ).toBe(textOf('Ana/B-PER saw/O in/O Lima/B-LOC Bay/I-LOC'));
  },
);

test('a folder is tagged file by file, and one that cannot be read costs only itself', async () => {
  const folder = scratchFolder({
    'a.md': '# the dog\n\n```\ncode\n```\n',
    'a.txt': 'a cat sleeps',
    'deep/b.tagged': 'the/X dog/X barks/X\nbad line/X\n',
    'broken.txt': new Uint8Array([0x50, 0x4b, 3, 4, 0, 0, 1, 2]),
    'program.py': '# the dog',
  });
  const draft = join(scratchFolder(), 'out');
  const output = await tagFolder({ folder, draft, model: tinyModel(), format: 'slash' }, quietly);
  expect(output).toMatchObject({ written: 3, failed: 1, skipped: 1, lost: [] });
  const files = readdirSync(draft, { recursive: true }).filter((name) => name !== 'deep');
  expect(Object.fromEntries(files.map((f) => [f, readFileSync(join(draft, f), 'utf8')]))).toEqual({
    'a.txt': 'the/DET dog/NOUN\n',
    'a.txt.txt': 'a/DET cat/NOUN sleeps/VERB\n',
    [join('deep', 'b.txt')]: 'the/DET dog/NOUN barks/VERB\n',
  });
});

test('tagging a folder says what its format cannot hold, over all files', async () => {
  const record = JSON.stringify({ text: 'the dog barks', label: [], genre: 'news' });
  const folder = scratchFolder({ 'a.jsonl': `${record}\n`, 'b.jsonl': `${record}\n${record}\n` });
  const draft = join(scratchFolder(), 'out');
  const output = await tagFolder({ folder, draft, model: tinyModel(), format: 'slash' }, quietly);
  expect(output.lost).toEqual(['Left out, since the format slash cannot hold them: 3 fields.']);
});

test('an export counts what its format cannot hold', () => {
  const text =
    '1\tDogs\tdog\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tbark\tbark\tVERB\t_\t_\t0\troot\t_\t_\n\n';
  const { sentences } = parseCorpus(text, { file: 'a.conllu' });
  const lossesIn = (format) => {
    const writer = new ExportWriter(format, {}, [], sentences);
    writer.add([sentences]);
    return writer.losses;
  };
  expect(lossesIn('slash')).toEqual({ columns: 1 });
  expect(lossesIn('conllu')).toEqual({});
});

function exported(format, layers, sentence, taggings, title?) {
  const sentences = taggings.map((tagging) => withTagging(sentence, tagging));
  const writer = new ExportWriter(format, { title }, layers, sentences);
  writer.add([sentences]);
  return Buffer.concat(writer.finish()).toString();
}
const words = { tagSet: tagSetOf('NOUN VERB') };

test('CoNLL-U takes words and entities together, without hidden tokens', () => {
  const layers = [words, { tagSet: tagSetOf('O B-PER I-PER', 'iob2') }];
  const tokens = [{ text: '`x`', hidden: true }, { text: 'Ana' }, { text: 'ran' }];
  const text = exported('conllu', layers, { tokens }, [
    { tags: ['NOUN', 'NOUN', 'VERB'] },
    { tags: ['O', 'B-PER', 'O'] },
  ]);
  const tagsIn = (layer) => parseCorpus(text, { file: 'a', layer }).sentences[0].tokens;
  expect(tagsIn('upos')).toMatchObject([{ text: 'Ana', tag: 'NOUN' }, { tag: 'VERB' }]);
  expect(tagsIn('ner')).toMatchObject([{ tag: 'B-PER' }, { tag: 'O' }]);
});

test('a confirmed tag is exported as certain, and words and names stay text', () => {
  const sentence = { tokens: [{ text: '=1+1' }, { text: '<script>' }] };
  const tagging = {
    tags: ['NOUN', 'VERB'],
    pins: ['NOUN'],
    confidence: Float32Array.of(0.25, 0.5),
  };
  expect(exported('csv', [words], sentence, [tagging])).toMatch(/,'=1\+1,NOUN,1.0+\n.*VERB,0.5/);
  expect(exported('html', [words], sentence, [tagging], '<img src=x>')).not.toMatch(/<script|<img/);
});
