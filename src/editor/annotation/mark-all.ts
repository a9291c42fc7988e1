import * as vscode from 'vscode';
import type { AnnotatedText } from '../../annotation/anchoring/annotated-text';
import { onOneLine } from '../../annotation/store/entry';
import {
  clueOf,
  type Occurrence,
  occurrencesIn,
  type Wanted,
} from '../../annotation/editing/occurrences';
import { annotatedTextOf, type ProjectText } from '../../annotation/anchoring/project-text';
import { amount, grouped } from '../../base/amount';
import { extentOf } from '../../document/sentence';
import { groupedBy } from '../../base/grouped-by';
import { InputError } from '../../base/problem';
import { Slices } from '../../base/slices';
import { spansOf } from '../../document/iob';
import { corpusSourceOf } from '../corpus';
import type { HostLayer } from '../../open-text/host-layer';
import { withoutIcons } from '../ui/plain-text';
import type { Selections, Corrector } from './corrector';
import { type LabelTarget, labelTargetsOf, targetsOf, titleOf } from './labelling';
import { fileUriOf } from './notebooks';
import { hint } from '../ui/hint';
import { spelled } from '../../views/quoted';

const TITLE = 'Mark All Occurrences';
/** At most so many occurrences are listed at a time. */
const MOST_LISTED = 2000;
/** Characters before the match. A row shows about three times as many in all. */
const LEAD = 30;

interface Match extends vscode.QuickPickItem {
  file: ProjectText;
  occurrence: Occurrence;
}

/** The label that the words have, or else the one that the user picks. */
async function labelFor(
  { range, shown }: LabelTarget,
  { tagSet }: HostLayer,
  words: string,
): Promise<string | undefined> {
  const isSpans = tagSet.kind === 'spans';
  const own = isSpans
    ? spansOf(shown).find(({ start, end }) => start === range.start && end === range.end)?.type
    : shown[range.start];
  const items = [
    ...tagSet.labels.toSorted((a, b) => Number(b === own) - Number(a === own)),
    ...(isSpans ? [''] : []),
  ];
  const picked = await vscode.window.showQuickPick(
    items.map((name) => ({ label: withoutIcons(name) || 'Not an entity', name })),
    { title: `${TITLE} (1/2)`, placeHolder: `Which label for ${words}?` },
  );
  return picked?.name;
}

function matchOf(file: ProjectText, occurrence: Occurrence, line: number, layerId: string): Match {
  const { sentence, start, end, state } = occurrence;
  const text = (from: number, to: number) =>
    onOneLine(spelled({ sentence }, { start: from, end: to }));
  const before = text(0, start);
  const lead =
    before.length > LEAD
      ? `…${before.slice(-LEAD).replace(/^\S{0,12} |^[\udc00-\udfff]/, '')}`
      : before;
  const pins = sentence.pins?.get(layerId) ?? [];
  const labels = pins
    .slice(start, end)
    .flatMap((tag) => tag?.replace(/^[BI]-/, '').replace(/^O$/, 'no entity') ?? []);
  const warning =
    state === 'other'
      ? `$(warning) confirmed as ${withoutIcons([...new Set(labels)].join(', '))} · `
      : '';
  return {
    label: withoutIcons(
      `${lead} ⟦${text(start, end)}⟧ ${text(end, sentence.tokens.length).slice(0, 200)}`.trim(),
    ),
    detail: warning + withoutIcons(`${file.path}${file.path.endsWith('.ipynb') ? '' : `:${line}`}`),
    picked: state === 'open',
    file,
    occurrence,
  };
}

/** An open file's annotations as they follow its edits; any other's as the stores have them. */
function annotatedOf({ services }: Corrector, file: ProjectText): AnnotatedText {
  const { annotated, texts, workspace, project } = services;
  const open = texts.openFileOf(file.path);
  const cutter = services.cutters.at(workspace.uriOf(file.path));
  return (
    (open && annotated.peek(open)) ?? project.annotate(annotatedTextOf({ ...file, cutter }, []))
  );
}

async function search(corrector: Corrector, wanted: Wanted, first: string) {
  const { documents, leftOut } = await corrector.services.texts.read({
    also: first,
    isWhole: true,
  });
  const files = documents
    .flatMap(({ file }) => file ?? [])
    .sort((a, b) => Number(b.path === first) - Number(a.path === first));
  const [matches, slices, clue] = [[] as Match[], new Slices(), clueOf(wanted.words)];
  let done = 0;
  for (const file of files) {
    if (matches.length > MOST_LISTED) break;
    if (file.text.search(clue) < 0) continue;
    await slices.breathe();
    let [line, counted] = [1, 0];
    for (const occurrence of occurrencesIn(annotatedOf(corrector, file), file.text, wanted)) {
      const { sentence, start, state } = occurrence;
      for (; counted < sentence.offset + sentence.tokens[start]!.start; counted++)
        if (file.text[counted] === '\n') line++;
      if (state === 'done') done++;
      else matches.push(matchOf(file, occurrence, line, wanted.layerId));
    }
  }
  return {
    matches: matches.slice(0, MOST_LISTED),
    done,
    isPartial: matches.length > MOST_LISTED || leftOut > 0,
  };
}

async function mark(
  corrector: Corrector,
  matches: readonly Match[],
  layer: HostLayer,
  title: string,
) {
  const { texts } = corrector.services;
  const byFile = groupedBy(matches, ({ file }) => file);
  for (const file of byFile.keys()) {
    if (!(await texts.isCurrent(file)))
      throw new InputError(`${file.path} has changed meanwhile. Nothing was marked; try again.`);
  }
  const operations = [...byFile].flatMap(([file, own]) => {
    const bySentence = groupedBy(
      own.map(({ occurrence }) => occurrence),
      ({ sentence }) => extentOf(sentence).start,
    );
    const corrections = [...bySentence.values()].map((markings) => ({
      sentence: markings[0]!.sentence,
      layer,
      tags: new Map(markings.flatMap(({ tags }) => [...tags])),
      markings,
    }));
    return corrector.retagging(
      annotatedOf(corrector, file),
      corrections,
      texts.openFileOf(file.path)?.isDirty,
    );
  });
  corrector.apply(operations, { title });
  return byFile.size;
}

async function offer(corrector: Corrector, selections: Selections): Promise<void> {
  const { messages, workspace } = corrector.services;
  const [target] = await targetsOf(corrector, selections);
  if (!target) return;
  if (corpusSourceOf(selections.document))
    return hint('In a corpus file, use Find and Replace, or import it first.');
  const layer = corrector.mainOf(corrector.layersOf(selections.document))!;
  const [point] = (await labelTargetsOf(corrector, [target], layer)) as [LabelTarget];
  const quotation = titleOf([point]);
  const label = await labelFor(point, layer, quotation);
  if (label === undefined) return;
  const words = point.sentence.tokens
    .slice(point.range.start, point.range.end)
    .map(({ text }) => text);
  const wanted = { words, label, layerId: layer.id, isSpans: layer.tagSet.kind === 'spans' };
  const [name, found] = [
    label || 'no entity',
    search(corrector, wanted, workspace.pathOf(fileUriOf(selections.document))!),
  ];
  // The list opens at once, so that no key goes into the prose while the files are read.
  const cancellation = new vscode.CancellationTokenSource();
  const rows = found.then(({ matches }) =>
    matches.length > 0 ? matches : (cancellation.cancel(), []),
  );
  const options = {
    title: withoutIcons(`Mark ${quotation} as ${name} (2/2)`),
    placeHolder: 'Untick the wrong ones, and press Enter',
    canPickMany: true as const,
    matchOnDetail: true,
    ignoreFocusOut: true,
  };
  const picked = await vscode.window.showQuickPick(rows, options, cancellation.token);
  const { matches, done, isPartial } = await found;
  if (matches.length === 0)
    messages.inform(`Every ${quotation} is marked as ${name} already: ${grouped(done)} in all.`);
  if (!picked?.length) return;
  const files = await mark(corrector, picked, layer, `marking ${quotation} as ${name}`);
  const more = isPartial ? ' There may be more: run the command again.' : '';
  messages.inform(
    `Marked ${amount(picked.length, 'occurrence')} of ${quotation} as ${name}, in ${amount(files, 'file')}.${more}`,
    corrector.undoAction(),
  );
}

/** Lists every match of the words at the cursor in the project, to confirm as one step of undo. */
export const markAllOccurrences = (corrector: Corrector): Promise<void> =>
  corrector.at(undefined, (selections) => offer(corrector, selections).then(() => undefined));
