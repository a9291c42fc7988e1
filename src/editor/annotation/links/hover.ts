// The part of the hover that lists a word's confirmed spans, with what is said of each.
import type * as vscode from 'vscode';
import { placesOf } from '../../../annotation/anchoring/anchor';
import { dependentsOf, isRelation } from '../../../annotation/editing/links';
import { quoteOf, type Row } from '../../../annotation/store/entry';
import { idsOf, type Placed } from '../../../annotation/store/resolve';
import { commandLink, escapeMarkdown } from '../../../views/hover-markdown';
import { describeRow } from '../../../views/links';
import { formatPercent } from '../../../views/percent';
import type { HoverSection } from '../../tags/hover';
import type { AnnotationServices } from '../services';
import { nameOf, spansAt, type Surroundings, surroundingsOf } from './spans';
import { suggestedLinks } from './suggestions';

const [GO_TO, CONFIRM] = ['marginalia.goToText', 'marginalia.confirmLink'];
const MOST_LINES = 6;

/** Another end of a link, as a jump if its words stand in the file. */
function endOf({ store, text, layer }: Surroundings, id: string): string {
  const [row] = store.versionsOf(id);
  const name = row?.at
    ? `${row.label} “${quoteOf(row, (each) => store.sentenceOf(each))}”`
    : row?.label;
  const [piece] = row?.at ?? [];
  const anchor = text.anchors.all.find(
    (a) => a.layerId === layer.id && a.entry.id === piece?.sentence,
  );
  const at = anchor && placesOf(anchor)[piece!.start];
  if (!at) return escapeMarkdown(name ?? '(missing)');
  const spot = { ...at, document: text.path, text: text.text.slice(at.start, at.end) };
  return commandLink(name!, { command: GO_TO, args: [spot] });
}

function lineOf(around: Surroundings, span: Placed, row: Row): string {
  if (row.kind !== 'link') return escapeMarkdown(describeRow(around.store, row));
  const [label, ends] = [escapeMarkdown(row.label), row.ends!];
  const isOwn = ({ id }: { id: string }) => idsOf(span).includes(id);
  if (isRelation(row))
    return isOwn(ends[0]!)
      ? `${label} → ${endOf(around, ends[1]!.id)}`
      : `${label} ← ${endOf(around, ends[0]!.id)}`;
  const others = ends.filter((end) => !isOwn(end));
  return `${label}: ${others.map(({ role, id }) => `${escapeMarkdown(role)} ${endOf(around, id)}`).join(', ')}`;
}

export const spanSection =
  (services: AnnotationServices): HoverSection =>
  async (document: vscode.TextDocument, offset: number) => {
    const [cursor, uri] = [{ start: offset, end: offset }, document.uri.toString()];
    const parts = surroundingsOf(services, document, cursor).flatMap((around) =>
      spansAt(around, cursor).map(async (span, _, all) => {
        const said = dependentsOf(around.store, idsOf(span)).map((row) =>
          lineOf(around, span, row),
        );
        const suggested = (await suggestedLinks(services, around, span)).map(
          ({ from, to, label, p }) => {
            const title =
              from === span
                ? `${label} → ${nameOf(around, to)}`
                : `${label} ← ${nameOf(around, from)}`;
            const args = [{ uri, offset, label, from: from.row.id, to: to.row.id }];
            return `${escapeMarkdown(`${title}, ${formatPercent(p)}`)} ${commandLink('Confirm', { command: CONFIRM, args })}`;
          },
        );
        const lines = [...said, ...suggested];
        if (lines.length > MOST_LINES)
          lines.splice(MOST_LINES - 1, Infinity, `and ${lines.length - MOST_LINES + 1} more`);
        if (lines.length === 0 && all.length === 1) return [];
        return [[`**${escapeMarkdown(nameOf(around, span))}**`, ...lines].join('  \n')];
      }),
    );
    return { parts: (await Promise.all(parts)).flat(), commands: [GO_TO, CONFIRM] };
  };
