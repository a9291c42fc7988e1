import { expect, test } from 'vitest';
import { row } from '../corpus/helpers';
import { useCli } from './cli';

const cli = useCli();
const PROSE = 'Dogs bark.\n\nThe cake was quickly eaten by the guests.\n';

test('prose is tagged, with as many models as the pattern needs', () => {
  const line = '<stdin>:3:10: The cake [was quickly eaten] by the guests.\n';
  expect(cli.run('find [tag="AUX"][tag="ADV"]*[tag="VBN"]', { input: PROSE }).stdout).toBe(line);
  expect(cli.run('find passives', { input: PROSE }).stdout).toBe(line);
});

test('a corpus keeps its own tags, unless a model is named', () => {
  const input = row('1 Dogs dog VERB NNS') + row('2 bark bark ADJ VBP');
  const { stdout } = cli.run('find [tag="VERB"&lemma="dog"][tag="VBP"] --json', { input });
  expect(JSON.parse(stdout)).toMatchObject({ line: 1, column: 3, match: 'Dogs bark' });
  expect(cli.run('find [tag="ADJ"] -m en-upos', { input })).toMatchObject({
    stdout: '',
    status: 0,
  });
});

test('a faulty pattern is wrong usage, and an unknown tag is named', () => {
  expect(cli.run('find [tag=AUX]', { input: PROSE })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('character 6'),
  });
  expect(cli.run('find [tag="NOM"]', { input: PROSE }).stderr).toMatch(
    /fits tag="NOM".* The tags are: ADJ/,
  );
});
