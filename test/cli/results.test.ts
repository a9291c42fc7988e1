// What a colleague can do with the command line's output.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { parseCorpus } from '../../src/corpus/read';
import { parsedTreebank } from '../support/treebanks';
import { useCli } from './cli';

const cli = useCli();
const cwd = mkdtempSync(join(tmpdir(), 'marginalia-'));
const FILES = {
  'book/one.txt':
    'Mrs. Bennet met Mr. Bennet in London.\n\nThey don’t go to-morrow, and the old dog saw the old cat.\n',
  'book/more/two.md':
    '# Notes\n\nCall `stop()` when Dr. Smith of Acme Corp arrives with the old dog.\n',
  'drugs.labels': '[DOSE] An amount.\n/\\d+ ?mg/\n[PER]\nthe old dog\n',
  'gold.conll':
    'Mary\tB-PER\nSmith\tI-PER\nleft\tO\nParis\tB-ORG\nfor\tO\nLondon\tO\nwith\tO\nhope\tB-PER\n.\tO\n\nJohn\tB-PER\nBrown\tO\nwon\tO\n.\tO\n\n',
  'drugs.conll':
    'We\tO\ngave\tO\n5\tB-Chemical\n-\tI-Chemical\nfluorouracil\tI-Chemical\nand\tO\nheparin\tB-Chemical\n\n',
  'toy.hmm.json': JSON.stringify({
    transitions: { '*': { D: 1 }, D: { N: 1 }, N: { V: 0.8, STOP: 0.2 }, V: { STOP: 1 } },
    emissions: { D: { the: 1 }, N: { dog: 0.6, barks: 0.4 }, V: { barks: 0.9, dog: 0.1 } },
  }),
  'weather.hmm.json': JSON.stringify({
    transitions: { '*': { R: 0.6, S: 0.4 }, R: { R: 0.7, S: 0.3 }, S: { R: 0.4, S: 0.6 } },
    emissions: { R: { walk: 0.1, shop: 0.4, clean: 0.5 }, S: { walk: 0.6, shop: 0.3, clean: 0.1 } },
  }),
  'days.txt': 'clean walk clean shop\n\nshop walk walk\n\nclean clean shop\n',
  'tree.conllu': parsedTreebank(30),
};
mkdirSync(join(cwd, 'book/more'), { recursive: true });
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
const run = (line, input?) => cli.run(line, { cwd, input });
const out = (line, input?) => {
  const { status, stdout, stderr } = run(line, input);
  expect(status, stderr).toBe(0);
  return stdout;
};
const jsonOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const rowsOf = (text) => parse(text, { columns: true });
const TWO = join('book', 'more', 'two.md');

describe('several files', () => {
  it.each([
    'slash',
    'conll',
    'conllu',
    'json',
    'csv',
    'spans',
    'doccano',
    'hf',
    'label-studio',
    'html',
    'brackets',
  ])('are named in %s', (format) => {
    const text = out(`tag -m en-ner book --to ${format}`);
    for (const name of ['one.txt', 'two.md']) expect(text).toContain(name);
    if (/html|brackets/.test(format)) return;
    const { sentences, problems } = parseCorpus(text, { file: 'out' });
    expect(problems).toEqual([]);
    expect(
      sentences.flatMap(({ tokens }) => tokens.filter(({ tag }) => tag === 'B-PER')).length,
    ).toBe(3);
  });

  it('stay whole in a format of records, unless they are split', () => {
    const records = jsonOf(out('tag -m en-ner book --to doccano'));
    expect(records.map(({ file, text }) => [file, text])).toEqual([
      [TWO, FILES['book/more/two.md']],
      [join('book', 'one.txt'), FILES['book/one.txt']],
    ]);
    expect(records[0].label.map(([start, end]) => records[0].text.slice(start, end))).toEqual([
      'Smith',
      'Acme Corp',
    ]);
    expect(jsonOf(out('tag -m en-ner book --to doccano --split sentences')).length).toBe(4);
  });

  it('each get a file in a folder, and none replaces its input', () => {
    out('tag book --to conllu --out tagged/');
    out('tag -m en-ner book --to brat --out pairs');
    const listed = (folder) =>
      readdirSync(join(cwd, folder), { recursive: true })
        .map((name) => name.replace('\\', '/'))
        .sort();
    expect(listed('tagged')).toEqual(['more', 'more/two.conllu', 'one.conllu']);
    expect(listed('pairs')).toEqual(['more', 'more/two.ann', 'more/two.txt', 'one.ann', 'one.txt']);
    expect(run('tag book/one.txt --out book --force').stderr).toContain(
      'would replace its own input',
    );
    expect(readFileSync(join(cwd, 'book/one.txt'), 'utf8')).toBe(FILES['book/one.txt']);
  });
});

describe('entities', () => {
  it('are listed with their place, title and probability', () => {
    const rows = rowsOf(out('tag book/one.txt --to entities'));
    expect(
      rows.map(({ line, column, text, name, label }) => [line, column, text, name, label]),
    ).toEqual([
      ['1', '6', 'Bennet', 'Mrs. Bennet', 'PER'],
      ['1', '21', 'Bennet', 'Mr. Bennet', 'PER'],
      ['1', '31', 'London', 'London', 'LOC'],
    ]);
    const least = (Number(rows[0].p) + Number(rows[1].p)) / 2;
    expect(rowsOf(out(`tag book/one.txt --to entities --min-p ${least}`))).toEqual(
      rows.filter(({ p }) => p >= least),
    );
  });

  it('stay text in a spreadsheet', () => {
    expect(out('convert --from conll --to entities', '=1+1\tB-X\n')).toContain(",'=1+1,");
  });

  it('come from patterns, alone or over a model', () => {
    const found = (flags) =>
      rowsOf(
        out(
          `tag --patterns drugs.labels --to entities${flags}`,
          'Mary gave the old dog 20 mg in Paris.\n',
        ),
      ).map(({ text, label }) => `${text}/${label}`);
    expect(found('')).toEqual(['the old dog/PER', '20 mg/DOSE']);
    expect(found(' -m en-ner')).toEqual(['Mary/PER', 'the old dog/PER', '20 mg/DOSE', 'Paris/LOC']);
  });

  it('come from the names of their types', () => {
    const text = 'Doctors in Kenya treat malaria and pneumonia.\n';
    const rows = rowsOf(out('tag --type Country --type X1=disease --to entities', text));
    expect(rows.map((row) => `${row.text}/${row.label}`)).toEqual([
      'Kenya/Country',
      'malaria/X1',
      'pneumonia/X1',
    ]);
    expect(run('tag --type X1', text)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not say what it is'),
    });
  });
});

describe('several models', () => {
  it('fill several layers', () => {
    expect(out('tag -m en-upos -m en-xpos -m en-ner', 'Mary left.\n')).toContain(
      '1\tMary\t_\tPROPN\tNNP\t_\t_\t_\t_\tNE=B-PER',
    );
    expect(
      jsonOf(out('tag -m en-upos -m en-ner --to json', 'Mary left.\n'))[0].tokens[0],
    ).toMatchObject({ tag: 'PROPN', layers: { 'en-ner': { tag: 'B-PER' } } });
    expect(run('tag -m en-upos -m en-ner --to slash', 'Hi.\n').status).toBe(2);
  });

  it('are compared with an interval', () => {
    const [first, same] = JSON.parse(out('eval gold.conll -m en-ner -m en-ner --json')).models;
    expect(first.score).toBe(first.evaluation.entities.f1);
    expect(first.interval.low).toBeLessThanOrEqual(first.score);
    expect(same.difference).toEqual({ score: 0, low: 0, high: 0 });
  });
});

it('eval lists each kind of wrong span in its context', () => {
  const { spanErrors } = JSON.parse(out('eval gold.conll -m en-ner --json'));
  expect(
    spanErrors.map(({ kind, gold, predicted }) => [kind, gold?.text, predicted?.text]),
  ).toEqual([
    ['wrong type', 'Paris', 'Paris'],
    ['missed', 'hope', undefined],
    ['spurious', undefined, 'London'],
    ['wrong boundary', 'John', 'John Brown'],
  ]);
  expect(out('eval gold.conll -m en-ner')).toMatch(
    /ORG “Paris” as LOC +1 +line 4: Mary Smith left \[Paris\] for London/,
  );
});

it.skipIf(process.platform === 'win32')('output that is cut short exits 1 with the cause', () => {
  const script = `ulimit -f 2; "${process.execPath}" "${cli.path}" convert tree.conllu --to conllu -q > cut.conllu`;
  expect(spawnSync('sh', ['-c', script], { cwd, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot write'),
  });
});

it.each([
  ['--from spans --to spans', (text) => JSON.stringify({ text })],
  ['--from text-lines --to spans', (text) => text.replace('.', '')],
  ['--to json', (text) => text],
])('standard input is answered line by line with %s', async (flags, lineOf) => {
  const child = cli.start(`tag -m en-ner ${flags}`);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  for (const name of ['Mary', 'John']) {
    child.stdin.write(`${lineOf(`${name} lives in a house.`)}\n`);
    expect((await answers.next()).value).toMatch(new RegExp(`"${name}".*PER`));
  }
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

describe('find', () => {
  const matches = (pattern, file = 'book') =>
    jsonOf(out(`find ${pattern} ${file} --json`)).map(({ match }) => match);

  it('cuts the query as the text is cut', () => {
    expect(matches('"don\'t"|"to-morrow"')).toEqual(['don’t', 'to-morrow']);
  });

  it('takes an entity or an argument as one match', () => {
    expect(matches('[ner="Chemical"]', 'drugs.conll')).toHaveLength(2);
    expect(matches('[role="ARG1"]', 'book/one.txt')).toContain('the old cat');
    expect(matches('[lemma="see"]|[deprel="obj"&lemma="cat"]')).toEqual(['saw', 'cat']);
  });

  it('names the layers that a value fits', () => {
    expect(run('find -q [tag="N.*"] book').stderr).toContain('fits the layers upos, xpos');
  });

  it('counts as a plain script over the tagged files does', () => {
    const sentences = jsonOf(out('tag book --to json'));
    const all = sentences.flatMap(({ tokens }) => tokens);
    const pairs = sentences.flatMap(({ tokens }) =>
      tokens.slice(1).map(({ tag }, at) => `${tokens[at].tag} ${tag}`),
    );
    const rows = rowsOf(out('find [][] book/one.txt --count tag --csv'));
    const own = sentences.filter(({ file }) => file !== TWO).flatMap(({ tokens }) => tokens);
    expect(rows.reduce((total, { count }) => total + Number(count), 0)).toBe(own.length - 2);
    const [commonest] = rowsOf(out('find [][] book --count tag --csv'));
    const count = pairs.filter((pair) => pair === commonest.tag).length;
    expect([Number(commonest.count), Number(commonest['per million'])]).toEqual([
      count,
      Number(((1e6 * count) / all.length).toFixed(2)),
    ]);
    expect(rowsOf(out('find "old" book --per-file --csv')).map((row) => row.count)).toEqual([
      '1',
      '2',
    ]);
    const dog = jsonOf(out('find "old" book --collocates lc --window 1 --json')).find(
      ({ lc }) => lc === 'dog',
    );
    expect(dog).toEqual({
      lc: 'dog',
      together: 2,
      anywhere: 2,
      logDice: Number((14 + Math.log2(4 / 5)).toFixed(2)),
    });
  });
});

describe('trees and roles', () => {
  it('are learned with --layer all, and scored', () => {
    out('train tree.conllu --layer all --out tree.marginalia');
    expect(out('tag -m tree.marginalia', 'el gato lava los coches .\n')).toContain(
      '5\tcoches\tcoche\tNOUN\t_\tNumber=Plur\t3\tobj',
    );
    const { syntax } = JSON.parse(out('eval tree.conllu -m tree.marginalia --json'));
    expect(Math.min(syntax.las, syntax.lemmas)).toBeGreaterThan(0.9);
  });

  it('are found for the predicates that are given', () => {
    const text = 'She\t-\nwants\t-\nto\t-\nleave\tleave.11\n\n';
    const props = out('tag -m en-roles --keep predicates', text);
    expect(props).toBe('She\t-\t(ARG0*)\nwants\t-\t*\nto\t-\t*\nleave\tleave.11\t(V*)\n\n');
    expect(JSON.parse(out('eval -m en-roles --json', props)).roles.f1).toBe(1);
  });
});

describe('for a class', () => {
  it('the tables are written as CSV', () => {
    const rows = parse(out('tag -m toy.hmm.json --tables', 'the dog barks\n'), {
      relax_column_count: true,
    });
    expect(rows).toContainEqual(['viterbi', 'N', '0', '0.6', '0']);
    expect(rows).toContainEqual(['forward', 'V', '0', '0', '0.432']);
    expect(rows).toContainEqual(['best path', '', 'D', 'N', 'V']);
    expect(rows).toContainEqual(['p(words, best path)', '', '0.432']);
  });

  it('an impossible sentence and an unknown word are reported', () => {
    const { stdout, stderr } = run(
      'tag -m toy.hmm.json --to json',
      'dog the barks\n\nthe cat barks\n',
    );
    expect(stderr).toContain(
      '<stdin>:1:1: the HMM gives this sentence probability 0: only N or V emits “dog”, and that cannot start a sentence',
    );
    expect(stderr).toContain('<stdin>:3:5: the HMM lists neither “cat”');
    expect(jsonOf(stdout).map(({ tokens }) => tokens[0].p)).toEqual([undefined, 1]);
  });

  it('a trained HMM is saved as its tables', () => {
    out(
      'train --algorithm hmm --set smoothing=none --out counted.hmm.json',
      'the/D dog/N barks/V\nthe/D cat/N\n',
    );
    expect(JSON.parse(readFileSync(join(cwd, 'counted.hmm.json'), 'utf8'))).toEqual({
      order: 1,
      transitions: { '*': { D: 1 }, D: { N: 1 }, N: { V: 0.5, STOP: 0.5 }, V: { STOP: 1 } },
      emissions: { D: { the: 1 }, N: { dog: 0.5, cat: 0.5 }, V: { barks: 1 } },
    });
    out('train tree.conllu --algorithm hmm --out smoothed.hmm.json');
    expect(JSON.parse(out('eval tree.conllu -m smoothed.hmm.json --json')).accuracy).toBe(1);
    expect(run('train tree.conllu --out crf.hmm.json').status).toBe(2);
  });

  it('EM without smoothing agrees with hmmlearn 0.3.3', () => {
    const { stderr } = run(
      'train days.txt --algorithm em --base weather.hmm.json --set smoothing=none --epochs 3 --out em.hmm.json',
    );
    expect([...stderr.matchAll(/log-likelihood (\S+)/g)].map(([, value]) => value)).toEqual([
      '-10.950356',
      '-10.468379',
      '-10.201313',
      '-9.938325',
    ]);
    expect(stderr).toMatch(/\nR +0\.5117 +0\.4883\n/);
    const { transitions, emissions } = JSON.parse(readFileSync(join(cwd, 'em.hmm.json'), 'utf8'));
    const learned = [
      transitions['*'].R,
      transitions.R.R,
      transitions.S.R,
      emissions.R.walk,
      emissions.S.clean,
    ];
    [0.92478785, 0.51174104, 0.34638889, 0.06382123, 0.10997633].forEach((p, at) =>
      expect(learned[at]).toBeCloseTo(p, 6),
    );
  });
});

describe('another model’s output', () => {
  const exported = (folder, format) =>
    out(`export --tag-set t --workspace ${folder} --to ${format} --unfinished`);

  it('comes in as suggestions, which are neither exported nor learned', () => {
    const record = {
      text: 'Aspirin helps.',
      spans: [{ start: 0, end: 7, label: 'DRUG', score: 0.83 }],
    };
    mkdirSync(join(cwd, 'guessed'));
    const { stderr } = run(
      'import --tag-set t --workspace guessed --as suggestions',
      JSON.stringify(record),
    );
    expect(stderr).toContain('t has 1 suggestion');
    expect(readFileSync(join(cwd, 'guessed/annotations/t.jsonl'), 'utf8')).toMatch(
      /"suggested".*0\.83|0\.83.*"suggested"/,
    );
    for (const format of ['spans', 'conll', 'doccano'])
      expect(exported('guessed', format)).not.toContain('DRUG');
    expect(run('train guessed/annotations/t.jsonl --out no.marginalia').status).toBe(1);
  });

  it('does so by default where it is Label Studio’s predictions, which go back as they came', () => {
    const result = [
      {
        from_name: 'label',
        to_name: 'text',
        type: 'labels',
        value: { start: 0, end: 7, text: 'Aspirin', labels: ['DRUG'] },
      },
    ];
    const task = {
      id: 1,
      data: { text: 'Aspirin helps.' },
      predictions: [{ model_version: 'v1', result }],
    };
    mkdirSync(join(cwd, 'predicted'));
    expect(
      run('import --tag-set t --workspace predicted', JSON.stringify([task])).stderr,
    ).toContain('1 suggestion');
    expect(JSON.parse(exported('predicted', 'label-studio'))).toEqual([task]);
    expect(exported('predicted', 'spans')).not.toContain('DRUG');
  });
});
