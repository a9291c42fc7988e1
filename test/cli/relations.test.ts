import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { asLines, spelled, toyRecords } from '../support/toy-relations';
import { useCli } from './cli';

const cli = useCli();
const home = mkdtempSync(join(tmpdir(), 'marginalia-relations-'));
afterAll(() => rmSync(home, { recursive: true }));

const write = (name, content) => writeFileSync(join(home, name), content);
function run(line, status = 0) {
  const result = cli.run(line, { cwd: home });
  expect(result.status, result.stderr).toBe(status);
  return result;
}
const recordsOf = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const TEST = toyRecords(8, 2);

test('a tag set’s store teaches nested spans and relations, with no option', () => {
  write('train.jsonl', asLines(toyRecords(16)));
  write('test.jsonl', asLines(TEST));
  run('import train.jsonl --tag-set banks');
  expect(run('train annotations/banks.jsonl --out m.marginalia').stderr).not.toContain('Left out');
  const scores = JSON.parse(run('eval test.jsonl -m m.marginalia --json').stdout);
  expect(scores.relations.types.map(({ type, f1 }) => [type, f1])).toEqual([
    ['In', 1],
    ['WorksFor', 1],
  ]);
  expect(run('eval test.jsonl -m m.marginalia').stdout).toMatch(/Relation F1 +100/);
}, 120_000);

test('records and prose come out with entities and relations, each with its probability', () => {
  write(
    'bare.jsonl',
    asLines([...TEST, { id: 9, text: 'It rained.' }].map(({ id, text }) => ({ id, text }))),
  );
  write('prose.md', TEST.map(({ text }) => text).join(' '));
  for (const file of ['bare.jsonl', 'prose.md', 'test.jsonl']) {
    const records = recordsOf(
      run(
        `tag ${file} -m m.marginalia --to doccano${file === 'prose.md' ? ' --split sentences' : ''}`,
      ),
    );
    expect(records.slice(0, 8).map(spelled)).toEqual(TEST.map(spelled));
    const all = records.flatMap(({ entities, relations }) => [...entities, ...relations]);
    expect(all.filter(({ p }) => !(p > 0 && p <= 1))).toEqual([]);
  }
  expect(run('tag prose.md -m m.marginalia --to slash').stderr).toContain(
    '8 nested or overlapping spans, 12 relations',
  );
}, 60_000);

test('--keep spans holds the spans and their ids, also one that the model would not find', () => {
  const odd = {
    id: 99,
    label: 'VERB',
    start_offset: TEST[0].text.indexOf('works'),
    end_offset: TEST[0].text.indexOf(' for'),
  };
  const given = { ...TEST[0], entities: [...TEST[0].entities, odd], relations: [] };
  write('spans.jsonl', asLines([given]));
  const [record] = recordsOf(run('tag spans.jsonl -m m.marginalia --keep spans --to doccano'));
  expect(record.entities).toEqual(given.entities);
  expect(spelled(record)).toEqual(expect.arrayContaining(spelled(TEST[0])));
  expect(run('tag spans.jsonl --keep spans', 2).stderr).toContain('has learned relations');
}, 60_000);

test('find sees inner spans and relations, in a corpus and by a model', () => {
  for (const model of ['', '-m m.marginalia']) {
    const count = (pattern) =>
      run(`find ${pattern} test.jsonl ${model}`.trim()).stdout.trim().split('\n').length;
    const wanted = (label) => TEST.flatMap(spelled).filter((each) => each.includes(label)).length;
    expect([count('[ner="LOC"]'), count('[link="WorksFor"]')]).toEqual([
      wanted('LOC '),
      wanted('WorksFor'),
    ]);
  }
});
