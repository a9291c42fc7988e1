// The rows of the review queue, the entities and the lost annotations.
import * as vscode from 'vscode';
import { onOneLine, quoteOf, sentenceText } from '../../annotation/store/entry';
import type { Lost, QuotedRange } from '../../suggest/document-cache';
import type { Doubt, Entity } from '../../suggest/survey';
import { amount } from '../../base/amount';
import type { Project } from '../../project/project';
import type { Findings } from '../../suggest/queue';
import { danglingOf } from '../../annotation/store/summary';
import { describeTarget } from '../../views/links';
import { formatPercent } from '../../views/percent';
import { modelNameOf } from '../layers/model-files';
import { KEYS } from './keys';
import type { Row, ViewId } from './side-bar';

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const MOST_ROWS = 500;
const LONGEST_TEXT = 300;

export interface ViewContent {
  rows: Row[];
  description?: string;
  message?: string;
}

const goTo = (place: QuotedRange | Doubt) => ({
  title: 'Go to Text',
  command: 'marginalia.goToText',
  arguments: [place],
});
const fileName = (path: string) => path.slice(path.lastIndexOf('/') + 1);
const NO_FILES = 'There is no text to read. Add a text or Markdown file, or choose other files.';

function doubtRow(doubt: Doubt): Row {
  const { sentence, word, sought, suggestedBy } = doubt;
  const text = onOneLine(sentence.text).slice(0, LONGEST_TEXT);
  const guess = suggestedBy
    ? `${word!.tag}, says ${suggestedBy}`
    : sought === undefined
      ? word && `${word.tag} ${formatPercent(word.p)}`
      : `${sought}?`;
  return {
    label: word ? onOneLine(word.text) : text,
    description: word ? `${guess!} · ${text}` : undefined,
    tooltip: `${text}\n${sentence.document}`,
    command: goTo(doubt),
  };
}

function sampleNote({ sentenceCount, readCount, isSample }: Findings): string | undefined {
  if (isSample) return 'Reading more files…';
  if (readCount === sentenceCount) return undefined;
  const share = `${readCount.toLocaleString('en')} of ${amount(sentenceCount, 'sentence')}`;
  return `From ${share}. It moves on to others as you annotate.`;
}

function queueOf(findings: Findings): ViewContent {
  const { queue, layer, fileCount, leftOut, sentenceCount } = findings;
  const description = layer && `${layer.name} · ${amount(fileCount, 'file')}`;
  let message = sampleNote(findings);
  if (leftOut > 0) message = `Too much text: ${amount(leftOut, 'file')} left out. Choose fewer.`;
  else if (!layer) message = 'Show a tag set above to review it.';
  else if (sentenceCount === 0) message = NO_FILES;
  else if (queue.length === 0) message ??= 'Every sentence is accepted. Add more text to go on.';
  return { rows: queue.map(doubtRow), description, message };
}

function entityRow({ label, name, count, mentions }: Entity): Row {
  return {
    id: `${label} ${name.toLowerCase()}`,
    label: name,
    description: count.toLocaleString('en'),
    accessibilityInformation: { label: `${name}, ${amount(count, 'mention')}` },
    ...(count > 1
      ? { collapsibleState: Collapsed }
      : { command: goTo(mentions[0]!), tooltip: mentions[0]!.sentence }),
    children: () =>
      mentions.map((mention) => ({
        label: `${fileName(mention.document)}:${mention.line}`,
        description: mention.sentence,
        tooltip: `${mention.sentence}\n${mention.isConfirmed ? 'Confirmed' : 'Suggested'}, in ${mention.document}`,
        iconPath: new vscode.ThemeIcon(mention.isConfirmed ? 'check' : 'lightbulb'),
        command: goTo(mention),
      })),
  };
}

function entitiesOf(findings: Findings): ViewContent {
  const { entities, sentenceCount } = findings;
  const labels = [...new Set(entities.map(({ label }) => label))].sort();
  const rows = labels.map((label): Row => {
    const own = entities.filter((entity) => entity.label === label);
    const count = own.reduce((sum, entity) => sum + entity.count, 0);
    return {
      id: label,
      label,
      description: amount(count, 'mention'),
      collapsibleState: labels.length > 1 ? Collapsed : Expanded,
      children: () => own.slice(0, MOST_ROWS).map(entityRow),
    };
  });
  const advice = `None yet. With a tag set of spans shown, select words and press ${KEYS.correct}.`;
  if (rows.length > 0) return { rows, message: sampleNote(findings) };
  return { rows, message: sentenceCount > 0 ? advice : NO_FILES };
}

function lostRow(lost: Lost, project: Project): Row {
  const { entry, rows, layerId, isFileGone } = lost;
  const { store } = project.tagSetOf(layerId) ?? {};
  const tagged = rows
    .filter(({ label, record }) => label && !record)
    .map(
      (row) =>
        `${entry ? quoteOf(row, () => entry) : store && describeTarget(store, row)}/${row.label}`,
    );
  const text = (entry ? sentenceText(entry.words) : tagged.join()).slice(0, LONGEST_TEXT);
  const where = entry
    ? `in ${entry.document}${isFileGone ? ', which is gone' : ''}`
    : 'which lacks what it points to';
  return {
    label: text,
    description: entry ? fileName(entry.document) : `${rows[0]!.kind} without an end`,
    tooltip: [text, entry && tagged.join(' '), `${modelNameOf(layerId)}, ${where}`]
      .filter(Boolean)
      .join('\n'),
    contextValue: 'lost',
    command: {
      title: 'Open',
      command: 'marginalia.openAnnotations',
      arguments: [{ subject: lost }],
    },
    subject: lost,
  };
}

function lostOf(findings: Findings, project: Project): ViewContent {
  const dangling = project.tagSets.flatMap(({ id, store }) =>
    (store ? danglingOf(store) : []).map((row): Lost => ({
      layerId: id,
      rows: [row],
      isFileGone: false,
    })),
  );
  const lost = [...dangling, ...findings.lost];
  return {
    rows: lost.slice(0, MOST_ROWS).map((each) => lostRow(each, project)),
    description: lost.length > 0 ? lost.length.toLocaleString('en') : undefined,
    message:
      dangling.length > 0
        ? 'A link has lost an end in a merge. Discard it, or link the spans again.'
        : lost.length > 0
          ? 'These come back with their text.'
          : 'None. An annotation whose text is deleted is kept and listed here.',
  };
}

export const CONTENTS: Record<
  Exclude<ViewId, 'tagSets'>,
  (findings: Findings, project: Project) => ViewContent
> = {
  queue: queueOf,
  entities: entitiesOf,
  lost: lostOf,
};
