import { join } from 'node:path';
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { type Agreement, compare, type Disagreement } from '../../annotation/agreement/agreement';
import { STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store/names';
import { UsageError } from '../../base/problem';
import { readSide } from '../../files/sides';
import { ProjectFolder } from '../../files/project-folder';
import { describeCoverage, viewOf } from '../../views/agreement';
import { formatKappa } from '../../views/percent';
import { addInputOptions, type InputFlags, readingOf } from '../input';
import { print } from '../streams';
import { tagSetOption, workspaceOption } from '../workspace';
import { jsonLine, percent, printable, table } from './learning/table';

interface Flags extends InputFlags {
  json?: boolean;
  tagSet?: string;
  workspace: string;
}

export function define(command: Command): void {
  const side = 'a store, a corpus, a tag set by name, or a git REVISION or REVISION:PATH';
  command
    .description('measure how far two annotations of the same text agree')
    .argument('<a>', side)
    .argument('<b>', 'another')
    .option('--json', 'print one JSON object')
    .addOption(tagSetOption('the tag set that a bare revision means, if there are several'))
    .addOption(workspaceOption());
  addInputOptions(command).action(agree);
}

/** A path, or REVISION:PATH. A bare revision means the file of the other side, or the one tag set. */
function resolved(name: string, other: string, { tagSet }: Flags, workspace: ProjectFolder) {
  if (existsSync(name) || name.includes(':')) return name;
  const names = workspace.project.tagSets.map((each) => each.name);
  if (names.includes(name)) return join(workspace.root, workspace.project.named(name).path);
  if (/\.[a-z]+\d?$/i.test(name)) return name;
  if (!tagSet && existsSync(other)) return `${name}:${workspace.pathOf(other) ?? other}`;
  const meant =
    tagSet ?? (names.includes(other) ? other : names.length === 1 ? names[0] : undefined);
  if (meant) return `${name}:${STORE_FOLDER}/${meant}${STORE_EXTENSION}`;
  if (names.length === 0) return name;
  throw new UsageError(
    `"${name}" is no file. If it is a git revision, add --tag-set and one of ${names.join(', ')}.`,
  );
}

function placeOf({ sides }: Disagreement) {
  const { file, line } = sides[0];
  return { file, line };
}

function jsonOf({
  kappa,
  f1,
  sentences,
  tokens,
  unshared,
  unfinished,
  labels,
  nestedSpans,
  relations,
  disagreements,
}: Agreement) {
  const listed = disagreements.map((each) => {
    const {
      text,
      readings: [a, b],
    } = viewOf(each);
    return { ...placeOf(each), text, a: a!.summary, b: b!.summary };
  });
  return {
    kappa,
    f1,
    sentences,
    tokens,
    unshared,
    unfinished,
    labels,
    nestedSpans,
    relations,
    disagreements: listed,
  };
}

function textOf(agreement: Agreement, names: [string, string]): string {
  const { isSpans, labels, disagreements } = agreement;
  const row = (
    label: string,
    { kappa, f1 }: Pick<Agreement, 'kappa' | 'f1'>,
    counts: number[] = [],
  ) => [label, formatKappa(kappa), f1 === null ? '-' : percent(f1), ...counts.map(String)];
  const scores = table('lrrrr', [
    ['Label', 'Kappa', isSpans ? 'Span F1' : 'F1', 'In A', 'In B'],
    row('All', agreement),
    ...labels.map((each) => row(each.label, each, each.counts)),
  ]);
  const further = Object.entries({
    'With nested spans': agreement.nestedSpans,
    Relation: agreement.relations,
  }).flatMap(([title, rows]) =>
    rows
      ? `\n${table('lrrr', [[title, 'F1', 'In A', 'In B'], ...rows.map(({ label, f1, counts }) => [label, percent(f1), ...counts.map(String)])])}`
      : [],
  );
  const listed = disagreements.map((each) => {
    const { file = '', line } = placeOf(each);
    const {
      text,
      readings: [a, b],
    } = viewOf(each);
    return `\n${printable(`${file}${line ? `:${line}` : ''}: ${text}`)}\n${table('ll', [
      ['  A', a!.summary],
      ['  B', b!.summary],
    ])}`;
  });
  const head = [`A: ${names[0]}`, `B: ${names[1]}`, describeCoverage(agreement, ['A', 'B'])].map(
    printable,
  );
  return `${head.join('\n')}\n\n${scores}${further.join('')}${listed.join('')}`;
}

async function agree(a: string, b: string, flags: Flags): Promise<void> {
  const workspace = await ProjectFolder.open(flags.workspace);
  const names: [string, string] = [
    resolved(a, b, flags, workspace),
    resolved(b, a, flags, workspace),
  ];
  const { reading, report } = readingOf(flags);
  const sides = [];
  for (const name of names) {
    const { sentences, problems } = await readSide(name, workspace.root, {
      ...reading,
      marks: true,
    });
    report.batch({ sentences: [], problems, skipped: 0 });
    sides.push(sentences);
  }
  const agreement = compare(sides[0]!, sides[1]!, names);
  await print(flags.json ? jsonLine(jsonOf(agreement)) : textOf(agreement, names));
}
