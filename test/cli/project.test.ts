import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { AtomicFile } from '../../src/files/atomic';
import { readCorpusFiles } from '../../src/files/corpus-files';
import { ProjectFolder } from '../../src/files/project-folder';
import { applyImport } from '../../src/project/import';
import { useCli } from './cli';

const cli = useCli();
let home: string;
beforeEach(() => void (home = mkdtempSync(join(tmpdir(), 'marginalia-project-'))));
afterEach(() => rmSync(home, { recursive: true, force: true }));

const read = (name) => readFileSync(join(home, name), 'utf8');
function write(name, content) {
  mkdirSync(dirname(join(home, name)), { recursive: true });
  writeFileSync(join(home, name), content);
}
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const parsed = (text) =>
  text
    .trim()
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
function run(line, status = 0) {
  const result = cli.run(line, { cwd: home });
  expect(result.status, result.stderr).toBe(status);
  return result;
}
const imported = (file, more = '') => run(`import ${file} --tag-set t --workspace w${more}`).stderr;
const exported = (format = 'doccano') => run(`export --tag-set t --workspace w --to ${format}`);

const RECORDS = [
  {
    id: 7,
    text: '😀 Go to Cape Town. Then "Lima".',
    label: [
      [8, 17, 'LOC'],
      [25, 29, 'LOC'],
    ],
    source: 'a',
  },
  { id: 8, text: 'Thanks', label: [] },
  { id: 9, text: 'Thanks', label: [[0, 6, 'Kind word']] },
  { id: 10, text: '', label: [] },
  {
    id: 11,
    text: 'Take aspirin \nwith antibiotics',
    label: [
      [5, 13, 'DRUG'],
      [23, 30, 'PART'],
    ],
  },
  {
    id: 12,
    text: 'The Bank of Lima shut',
    label: [
      [4, 16, 'ORG'],
      [12, 16, 'LOC'],
    ],
  },
];

describe('tag', () => {
  test('keeps the id and the other fields of each record', () => {
    write(
      'a.jsonl',
      '{"id":1234567890123456789,"body":"I met Ann in Paris. It rained.","label":"good"}\n',
    );
    const { stdout } = run('tag a.jsonl -m en-ner --to doccano');
    expect(stdout).toMatch(/^\{"id":1234567890123456789,"body":"I met.*"label":"good",/);
    expect(parsed(stdout)[0].entities.at(-1)).toMatchObject({ start_offset: 13, end_offset: 18 });
    const sentences = parsed(run('tag a.jsonl --to json').stdout);
    expect(sentences.map(({ label, tokens }) => [label, tokens[0].start])).toEqual([
      ['good', 0],
      ['good', 20],
    ]);
    expect(run('tag a.jsonl --to conllu').stdout).toContain(
      '# newdoc id = 1234567890123456789\n# meta::label = good\n',
    );
  });

  test('reads a column, and names the row that does not fit', () => {
    write('a.csv', 'id,title,text\n7,Hi there,"Say ""hi"",\nplease"\n8,x,one, two\n');
    const { stdout, stderr } = run('tag a.csv --to spans');
    expect(parsed(stdout)).toMatchObject([
      { id: '7', title: 'Hi there', text: 'Say "hi",\nplease' },
    ]);
    expect(stderr).toContain('a.csv:4:1: expected 3 columns, but the row has 4');
    expect(run('tag a.csv --text-field title --to text').stdout).toBe('Hi there\n');
    expect(run('tag a.csv --text-field body', 1).stderr).toContain('it has "id", "title", "text"');
  });

  test('takes unpunctuated lines for a text each, unless told otherwise', () => {
    write('q.txt', 'weather in oslo\nbook a table\nplay some jazz now\n');
    expect(run('tag q.txt --to text').stdout).toBe(read('q.txt'));
    expect(run('tag q.txt --to text --from text').stdout).toBe(
      'weather in oslo book a table play some jazz now\n',
    );
  });
});

describe('import and export', () => {
  test('records come back as they were, and a second import adds nothing', () => {
    write('in.jsonl', lines(RECORDS));
    expect(imported('in.jsonl')).toContain(
      'Added 6 sentences to t. The texts are in texts/in.jsonl.',
    );
    const store = read('w/annotations/t.jsonl');
    expect(parsed(exported().stdout)).toEqual(RECORDS);
    write('w/out.jsonl', exported().stdout);
    for (const file of ['in.jsonl', 'w/out.jsonl'])
      expect(imported(file)).toContain('Added 0 sentences');
    expect(read('w/annotations/t.jsonl')).toBe(store);
    expect(readdirSync(join(home, 'w/texts'))).toEqual(['in.jsonl']);
  });

  test('texts that the workspace has are annotated where they are, and keep their ids', () => {
    const records = [
      RECORDS[0],
      { id: 'x', text: 'We flew from Oslo to Rome on Monday', label: [[13, 17, 'LOC']] },
    ];
    write('in.jsonl', lines(records));
    write('w/a.txt', records[0].text);
    write('w/b.csv', `nr,text\n1,${records[1].text}\n`);
    imported('in.jsonl');
    expect(existsSync(join(home, 'w/texts'))).toBe(false);
    expect(parsed(exported().stdout)).toEqual([records[0], { ...records[1], nr: '1' }]);
  });

  test('a corpus keeps its words and sentences, also in Markdown that is wrapped otherwise', () => {
    const corpus =
      "I/PRP can't/MD go/VB to/IN New-York/NNP ./. Really/RB\nStay/VB here/RB\nor/CC leave/VB ./.\n";
    write('in.txt', corpus);
    write('w/a.md', "I can't go to\n*New-York*. Really\n\nStay here or leave.\n");
    imported('in.txt');
    expect(exported('slash').stdout).toBe(corpus);
    expect(parsed(exported('json').stdout)[1]).toMatchObject({
      id: 'a.md',
      tokens: [{ start: 34 }, {}],
    });
  });

  test('brat goes in and out by document', () => {
    const [text, spans] = [
      'Ann 😀 left Oslo\nThen Rome',
      'T1\tLOC 11 15\tOslo\nT2\tLOC 21 25\tRome\n',
    ];
    write('brat/one.txt', text);
    write('brat/one.ann', spans);
    imported('brat');
    exported('brat --out back');
    expect([read('back/one.txt'), read('back/one.ann')]).toEqual([text, spans]);
  });

  test('unfinished sentences are left out and counted, unless asked for', () => {
    write('w/a.txt', 'We went to Oslo. Nobody has read this. Rome was next. Then Lima.');
    write(
      'in.txt',
      'We/O went/O to/O Oslo/B-LOC ./O\nRome/B-LOC was/_ next/_ ./_\nThen/O Lima/B-LOC ./O\n',
    );
    imported('in.txt');
    const { stdout, stderr } = exported();
    expect(stderr).toBe(
      'Exported 2 finished sentences. Left out: 2 unfinished sentences (1 begun).\n',
    );
    expect(parsed(stdout)).toEqual([
      { id: 'a.txt', offset: 0, text: 'We went to Oslo.', label: [[11, 15, 'LOC']] },
      { id: 'a.txt', offset: 54, text: 'Then Lima.', label: [[5, 9, 'LOC']] },
    ]);
    write('back.jsonl', stdout);
    expect(imported('back.jsonl')).toContain('Added 0 sentences');
    const [whole] = parsed(exported('doccano --unfinished').stdout);
    expect([whole.unfinished, whole.label.length]).toEqual([true, 3]);
  });

  test('texts without spans can go in as not annotated yet', () => {
    write('in.jsonl', lines(RECORDS.slice(0, 2)));
    imported('in.jsonl', ' --empty open');
    expect(parsed(exported().stdout).map(({ id }) => id)).toEqual([7]);
  });

  test('other tags for a sentence are kept beside the first, and neither is exported', () => {
    write('a.jsonl', lines([{ id: 1, text: 'Go to Cape Town', label: [[6, 15, 'LOC']] }]));
    write('b.jsonl', lines([{ id: 1, text: 'Go to Cape Town', label: [[6, 15, 'ORG']] }]));
    imported('a.jsonl');
    expect(imported('b.jsonl')).toContain('It has other tags for 1 sentence');
    expect(imported('b.jsonl')).toContain('Added 0');
    expect(exported().stdout).toBe('');
  });

  const BRAT = {
    'bank.txt': 'Ida joined the Bank\nof Oslo. Its north and south wings grew.\n',
    'bank.ann': readFileSync(join(__dirname, '../annotation/fixtures/format-2/bank.ann'), 'utf8'),
  };

  test('a brat project comes back line for line, also once it is deleted and its text has a heading', () => {
    for (const [name, content] of Object.entries(BRAT)) write(`w/brat/${name}`, content);
    imported('w/brat');
    expect(imported('w/brat')).toContain('Added 0 sentences');
    rmSync(join(home, 'w/brat'), { recursive: true });
    exported('brat --unfinished --out back');
    expect([read('back/bank.txt'), read('back/bank.ann')]).toEqual(Object.values(BRAT));
    write('w/texts/bank.txt', `Banks\n\n${BRAT['bank.txt']}`);
    exported('brat --unfinished --out later');
    const shifted = BRAT['bank.ann'].replace(
      /(?<=^T.*[ ;])\d+(?=[ ;\t])/gm,
      (offset) => `${+offset + 7}`,
    );
    expect(read('later/bank.ann')).toBe(shifted);
    expect(exported('conll').stderr).toMatch(
      /cannot hold them: 1 nested.*1 relation, 1 event, 1 equivalence, 1 attribute, 1 note/,
    );
    expect(run('convert w/annotations/t.jsonl --to slash').stderr).toMatch(
      /cannot hold them: 1 nested.*1 relation/,
    );
  });

  test('a quote that leaves out its span’s white space stays so when the span moves', () => {
    write('acid.txt', 'Add HNO3\u00a0now.');
    write('acid.ann', 'T1\tReagent 4 9\tHNO3\n');
    imported('acid.ann');
    write('w/texts/acid.txt', `Acid\n\n${read('acid.txt')}`);
    exported('brat --unfinished --out later');
    expect(read('later/acid.ann')).toBe('T1\tReagent 10 15\tHNO3\n');
  });

  test('a span whose words are deleted is counted, with its links', () => {
    for (const [name, content] of Object.entries(BRAT)) write(`brat/${name}`, content);
    imported('brat');
    write('w/texts/bank.txt', BRAT['bank.txt'].replace('Ida', 'She'));
    expect(exported('brat --unfinished --out back').stderr).toMatch(
      /1 span whose text is gone; 1 link and 1 attribute with an end/,
    );
    expect(read('back/bank.ann')).toMatch(/^T2\t.*^R1\t/ms);
  });

  test('a treebank keeps every column, comment, multiword token and empty node', () => {
    const rows = (...lines) =>
      lines.map((line) => (line[0] === '#' ? line : line.replaceAll(' ', '\t'))).join('\n') +
      '\n\n';
    const treebank =
      rows(
        '# sent_id = a',
        '# text = Vai à praia.',
        '1 Vai ir VERB V Mood=Ind 0 root 0:root _',
        '2-3 à _ _ _ _ _ _ _ _',
        '2 a a ADP P _ 4 case 4:case _',
        '3 a o DET D _ 4 det 4:det _',
        '4 praia praia NOUN N _ 1 obl 1:obl SpaceAfter=No',
        '5 . . PUNCT . _ 1 punct 1:punct _',
      ) +
      rows(
        '# sent_id = b',
        '# checked',
        '# text = Eu não',
        '1 Eu eu PRON P _ 0 root 1.1:nsubj _',
        '1.1 vou ir VERB V _ _ _ 0:root _',
        '2 não não ADV A _ 1 orphan 1.1:advmod Gloss=not',
      );
    write('in.conllu', treebank);
    imported('in.conllu');
    expect(exported('conllu --unfinished').stdout).toBe(treebank);
  });

  test('records with one text stay apart and keep their ids, also where a file has that text', () => {
    const text = 'We flew from Oslo to Rome on Monday morning';
    const records = [1, 2, 3].map((id) => ({ id, text, label: [[13, 17, `L${id}`]] }));
    write('w/notes.txt', `It was cold. ${text}\n\nThen home.`);
    write('a.jsonl', lines(records.slice(0, 2)));
    write('b.jsonl', lines(records.slice(2)));
    for (const file of ['a.jsonl', 'b.jsonl', 'a.jsonl'])
      expect(imported(file)).not.toContain('other tags');
    expect(parsed(exported().stdout)).toEqual(records);
  });

  test('hundreds of records that are just the same come back', () => {
    const records = Array.from({ length: 300 }, (_, at) => ({
      text: 'Go to Oslo',
      label: at % 7 ? [] : [[6, 10, 'LOC']],
    }));
    write('in.jsonl', lines(records));
    imported('in.jsonl');
    expect(imported('in.jsonl')).toContain('Added 0');
    expect(exported().stdout).toBe(lines(records));
  });

  test('of two imports at once, neither loses its texts or its spans', async () => {
    const all = ['x', 'y'].map((name) => [
      { id: name, text: `Go to ${name}ville`, label: [[6, 12, 'LOC']] },
    ]);
    const plans = [];
    for (const [at, name] of ['x', 'y'].entries()) {
      write(`${name}/all.jsonl`, lines(all[at]));
      const corpus = await readCorpusFiles([join(home, name, 'all.jsonl')], {
        records: true,
        fields: true,
      });
      const folder = await ProjectFolder.open(join(home, 'w'));
      plans.push({ folder, corpus, plan: await folder.planImport('t', corpus, false) });
    }
    const [winner, loser] = plans;
    expect(await applyImport(winner.folder.project, 't', winner.plan, 'x')).toBe(0);
    expect(await applyImport(loser.folder.project, 't', loser.plan, 'y')).toBeUndefined();
    // It plans again, and still knows nothing of the winner's store.
    await applyImport(
      loser.folder.project,
      't',
      await loser.folder.planImport('t', loser.corpus, false),
      'y',
    );
    expect(parsed(exported().stdout)).toEqual(expect.arrayContaining(all.flat()));
  });

  test('what a killed process has left is cleared, and a running one’s draft is not', async () => {
    write('in.jsonl', lines(RECORDS));
    imported('in.jsonl');
    const draft = await AtomicFile.open(join(home, 'w/annotations/x'));
    const [running] = readdirSync(join(home, 'w/annotations')).filter((name) =>
      name.endsWith('.tmp'),
    );
    const { pid } = spawnSync(process.execPath, ['-e', '']);
    for (const folder of ['annotations', 'texts'])
      write(`w/${folder}/${running.replace(`-${process.pid}-`, `-${pid}-`)}`, '');
    exported();
    expect(
      readdirSync(join(home, 'w'), { recursive: true }).filter((name) => name.endsWith('.tmp')),
    ).toEqual([join('annotations', running)]);
    draft.discard();
  });

  test('too many labels are refused, with the limit', () => {
    write(
      'in.jsonl',
      lines(Array.from({ length: 1100 }, (_, id) => ({ text: 'Go', label: [[0, 2, `L${id}`]] }))),
    );
    expect(run('import in.jsonl --tag-set t --workspace w', 1).stderr).toContain('at most 1,023');
    expect(existsSync(join(home, 'w'))).toBe(false);
  });

  test('what cannot be done is refused, with the cause', () => {
    write('in.jsonl', lines(RECORDS));
    write('pos.txt', 'Dogs/NOUN bark/VERB\n');
    write('plain.txt', 'Dogs bark.\n');
    imported('in.jsonl');
    expect(run('import pos.txt --tag-set t --workspace w', 1).stderr).toContain(
      'The tag set has spans',
    );
    expect(run('import plain.txt --tag-set u --workspace w', 1).stderr).toContain(
      'no tags to import',
    );
    expect(run('export --tag-set u --to json --workspace w', 1).stderr).toContain(
      'The tag sets are t.',
    );
    expect(run('import in.jsonl --tag-set ../x', 2).stderr).toContain('Use letters');
  });
});

describe('a team', () => {
  const git = (line) =>
    execFileSync(
      'git',
      [
        '-c',
        'user.name=x',
        '-c',
        'user.email=x@example.org',
        '-c',
        'commit.gpgsign=false',
        ...line.split(' '),
      ],
      { cwd: join(home, 'w'), stdio: 'pipe' },
    );
  const SENTENCES = ['nurse gave him', 'doctor sold her', 'nurse gave her', 'doctor gave him'];
  const tagged = (at, label = 'DRUG') =>
    `The/O ${SENTENCES[at].replace(/\w+/g, '$&/O')} aspirin/B-${label} today/O ./O\n`;
  function annotate(branch, corpus) {
    git(`checkout -q -b ${branch} start`);
    write('in.txt', corpus);
    imported('in.txt');
    git('add -A');
    git('commit -q -m x');
  }
  beforeEach(() => {
    write('w/notes.txt', SENTENCES.map((middle) => `The ${middle} aspirin today.`).join(' '));
    git('init -q -b start');
    git('add -A');
    git('commit -q -m x');
  });

  test('merges neighbouring sentences without a conflict', () => {
    annotate('one', tagged(0) + tagged(2));
    annotate('two', tagged(1, 'PILL') + tagged(3));
    git('merge -q --no-edit one');
    expect(exported('slash').stdout).toBe(tagged(0) + tagged(1, 'PILL') + tagged(2) + tagged(3));
  });

  test('compares revisions, and keeps both versions of a sentence through a merge', () => {
    annotate('one', tagged(0) + tagged(1));
    annotate('two', tagged(0) + tagged(1, 'PILL') + tagged(2));
    for (const sides of ['one two', 'one:annotations/t.jsonl t', 'one w/annotations/t.jsonl']) {
      expect(JSON.parse(run(`agree ${sides} --json --workspace w`).stdout)).toMatchObject({
        f1: 0.5,
        unshared: [0, 1],
        disagreements: [{ file: 'notes.txt', a: '[DRUG aspirin]', b: '[PILL aspirin]' }],
      });
    }
    expect(run('agree one three --workspace w', 1).stderr).toMatch(/three.*git says/);
    git('merge -q --no-edit one');
    const { stdout, stderr } = exported('slash');
    expect(stdout).toBe(tagged(0) + tagged(2));
    expect(stderr).toContain('(1 begun); what is in dispute in 1 sentence');
    const read = run('convert w/annotations/t.jsonl --to slash');
    expect([read.stdout, read.stderr]).toEqual([
      stdout,
      expect.stringMatching(/t.jsonl:\d+:1: this sentence is in dispute/),
    ]);
  });
});
