// Links the span at the cursor to another.
import * as vscode from 'vscode';
import { linking, relationLabelsFor } from '../../../annotation/editing/links';
import type { Placed } from '../../../annotation/store/resolve';
import type { Store } from '../../../annotation/store/store';
import { overlap, type Range } from '../../../base/range';
import { extentOf } from '../../../document/sentence';
import { formatPercent } from '../../../views/percent';
import { closeHover, hint } from '../../ui/hint';
import { withoutIcons } from '../../ui/plain-text';
import type { Selections, Commit, Corrector } from '../corrector';
import { pickName } from './pick-name';
import { applyAt, chooseSpan, nameOf, spansAt, type Surroundings, surroundingsOf } from './spans';
import { suggestedLinksOf } from './suggestions';

const TITLE = 'Link Spans';
/** Spans within so many characters are listed. A further one is linked with a second cursor. */
const REACH = 600;

export function pickRelationLabel(store: Store, title: string, from: string, to: string) {
  const { fitting, others } = relationLabelsFor(store, from, to);
  return pickName(title, 'Pick the relation’s label, or type a new one', [
    ...fitting.map((name) => ({ name, description: `${from} → ${to}` })),
    ...others.map((name) => ({ name })),
  ]);
}

interface Offer extends vscode.QuickPickItem {
  link?: { from: Placed; to: Placed; label?: string };
}

async function offersFor(
  corrector: Corrector,
  around: Surroundings,
  span: Placed,
): Promise<Offer[]> {
  const suggested = await suggestedLinksOf(corrector.services, around, span);
  const { start } = span.at[0]!;
  const own = around.sentences.map(extentOf).find(({ end }) => end > start)!;
  // Those of its own sentence come first.
  const distanceOf = ({ at: [first] }: Placed) =>
    Math.abs(first!.start - start) + (overlap(first!, own) ? 0 : own.end - own.start);
  const others = around.spans
    .filter((each) => each !== span)
    .sort((a, b) => distanceOf(a) - distanceOf(b));
  const heading = (label: string) => ({ label, kind: vscode.QuickPickItemKind.Separator });
  return [
    heading('suggested'),
    ...suggested.map((link) => ({
      label: withoutIcons(
        link.from === span
          ? `${link.label} → ${nameOf(around, link.to)}`
          : `${link.label} ← ${nameOf(around, link.from)}`,
      ),
      description: formatPercent(link.p),
      link,
    })),
    heading('nearest first'),
    ...others.map((to) => ({
      label: withoutIcons(`→ ${nameOf(around, to)}`),
      link: { from: span, to },
    })),
  ];
}

/** The span at a second cursor, or one that is picked. */
async function chooseLink(
  corrector: Corrector,
  selections: Selections,
  around: Surroundings,
  span: Placed,
) {
  const [second] = selections.others ?? [];
  const [pointed] = second
    ? surroundingsOf(corrector.services, selections.document, second).flatMap((each) =>
        each.layer === around.layer ? spansAt(each, second) : [],
      )
    : [];
  if (pointed && pointed.row.id !== span.row.id)
    return { from: span, to: pointed, label: undefined };
  const offers = await offersFor(corrector, around, span);
  if (!offers.some(({ link }) => link)) return hint('There is no other confirmed span nearby.');
  const options = {
    title: withoutIcons(`Link ${nameOf(around, span)}`),
    placeHolder: 'To which span?',
  };
  return (await vscode.window.showQuickPick(offers, options))?.link;
}

function commitOf(
  corrector: Corrector,
  around: Surroundings,
  from: Placed,
  to: Placed,
  label: string,
): Commit {
  return () => {
    const isThere = around.store
      .dependentsOf(from.row.id)
      .some((row) => row.label === label && row.ends![1]?.id === to.row.id);
    const said = `${nameOf(around, from)} → ${nameOf(around, to)}`;
    if (isThere) return hint(`There is that link already: ${label}, ${said}.`);
    const draft = linking(corrector.services.project.newId(), label, from.row.id, to.row.id);
    applyAt(corrector, around, from, `the link ${label}, ${said}`, draft);
  };
}

/** Links the span at the cursor. A place may have `to`, the offsets of the other span. */
export const linkSpans = (corrector: Corrector, place: unknown): Promise<void> =>
  corrector.at(place, async (given) => {
    const { to: other } = (place ?? {}) as { to?: Range };
    const selections = other ? { ...given, others: [other] } : given;
    const { around, span } = (await chooseSpan(corrector, selections, TITLE, REACH)) ?? {};
    const link = around && span && (await chooseLink(corrector, selections, around, span));
    if (!around || !link) return undefined;
    const { from, to } = link;
    const title = `${nameOf(around, from)} → ${nameOf(around, to)}`;
    const label =
      link.label ?? (await pickRelationLabel(around.store, title, from.label, to.label));
    return label ? commitOf(corrector, around, from, to, label) : undefined;
  });

/**
 * Confirms a link from the hover: `{ uri, offset, from, to, label }`, with the ids of two spans of
 * that sentence.
 */
export const confirmLink = (corrector: Corrector, argument: unknown): Promise<void> =>
  corrector.at(argument, ({ document, selection }) => {
    const { label, ...ids } = argument as Record<'from' | 'to' | 'label', string>;
    const [commit] = surroundingsOf(corrector.services, document, selection).flatMap((around) => {
      const [from, to] = [ids.from, ids.to].map((id) =>
        around.spans.find(({ row }) => row.id === id),
      );
      return from && to ? commitOf(corrector, around, from, to, label) : [];
    });
    closeHover();
    return Promise.resolve(commit);
  });
