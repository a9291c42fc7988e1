// The part of the hover that lists a word's confirmed spans, with what is said of each.
import type * as vscode from 'vscode';
import { placesOf } from '../../../annotation/anchoring/anchor';
import { dependentsOf, isRelation } from '../../../annotation/editing/links';
import { quoteOf, type Row } from '../../../annotation/store/entry';
import { idsOf, type Placed } from '../../../annotation/store/resolve';
import type { Syntax } from '../../../text/prose';
import { commandLink, escapeMarkdown } from '../../../views/hover-markdown';
import { describeRow } from '../../../views/links';
import { formatPercent } from '../../../views/percent';
import type { HoverSection } from '../../tags/hover';
import type { AnnotationServices } from '../services';
import { nameOf, recordRowAt, spansAt, type Surroundings, surroundingsOf } from './spans';
import { suggestedLinksOf, suggestedSpans } from './suggestions';

const [GO_TO, CONFIRM, ADD] = [
  'marginalia.goToText',
  'marginalia.confirmLink',
  'marginalia.addSpan',
];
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

/** The labels and notes of the file, line or record at an offset. */
function labelsOfText(
  { store, text, layer, origin }: Surroundings,
  syntax: Syntax | undefined,
  offset: number,
): string[] {
  if (!syntax || store.rowsOf('label').length + store.rowsOf('note').length === 0) return [];
  const record = recordRowAt(text, layer.id, syntax, origin + offset);
  const said = record ? dependentsOf(store, [record]).map((row) => describeRow(store, row)) : [];
  return said.length > 0 ? [`**This text:** ${escapeMarkdown(said.join(', '))}`] : [];
}

export const spanSection =
  (services: AnnotationServices): HoverSection =>
  async (document: vscode.TextDocument, offset: number) => {
    const [cursor, uri] = [{ start: offset, end: offset }, document.uri.toString()];
    const surroundings = surroundingsOf(services, document, cursor);
    const inner = surroundings.map(async (around) =>
      (await suggestedSpans(services, around, offset)).map(({ start, end, label, p }) => {
        const args = [{ uri, offset: start - around.origin, end: end - around.origin, label }];
        const title = `${nameOf(around, { label, at: [{ start, end }] })}, ${formatPercent(p)}`;
        return `${escapeMarkdown(title)} ${commandLink('Add span', { command: ADD, args })}`;
      }),
    );
    const ofTexts = surroundings.flatMap((around) =>
      labelsOfText(around, services.layouts.syntaxOf(document), offset),
    );
    const parts = surroundings.flatMap((around) =>
      spansAt(around, cursor).map(async (span, _, all) => {
        const said = dependentsOf(around.store, idsOf(span)).map((row) =>
          lineOf(around, span, row),
        );
        const suggested = (await suggestedLinksOf(services, around, span)).map(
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
    return {
      parts: [...(await Promise.all([...parts, ...inner])).flat(), ...ofTexts],
      commands: [GO_TO, CONFIRM, ADD],
    };
  };
