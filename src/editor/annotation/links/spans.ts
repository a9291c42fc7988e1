// The confirmed spans that a command or a hover is about.
import * as vscode from 'vscode';
import type { AnnotatedText } from '../../../annotation/anchoring/annotated-text';
import { recordAt, recordsOf } from '../../../annotation/anchoring/project-text';
import type { Draft } from '../../../annotation/store/draft';
import { isLabelled } from '../../../annotation/store/entry';
import type { Placed } from '../../../annotation/store/resolve';
import type { Store } from '../../../annotation/store/store';
import { hullOf, type Range, sameRange } from '../../../base/range';
import { shortened } from '../../../base/shortened';
import type { PlacedSentence } from '../../../document/sentence';
import type { HostLayer } from '../../../open-text/host-layer';
import type { Syntax } from '../../../text/prose';
import { hint } from '../../ui/hint';
import { withoutIcons } from '../../ui/plain-text';
import type { Selections, Corrector } from '../corrector';
import { KEYS } from '../keys';
import type { AnnotationServices } from '../services';

const LONGEST_QUOTE = 40;

/** A layer's spans around a place. All offsets are those of `text`. */
export interface Surroundings {
  layer: HostLayer;
  store: Store;
  text: AnnotatedText;
  /** The offset at which the document begins in `text`. */
  origin: number;
  sentences: readonly PlacedSentence[];
  spans: Placed[];
}

/** The spans around a range, for each layer of spans that has annotations there. */
export function surroundingsOf(
  { annotated, project, layers }: Pick<AnnotationServices, 'annotated' | 'project' | 'layers'>,
  document: vscode.TextDocument,
  { start, end }: Range,
): Surroundings[] {
  const { text, origin = 0 } = annotated.annotationsOf(document) ?? {};
  return layers.of(document).flatMap((layer) => {
    const { store } = (text && project.tagSetOf(layer.id, text.path)) ?? {};
    if (!text || !store?.isSpans) return [];
    const range = {
      start: Math.max(0, origin + start),
      end: Math.min(text.text.length, origin + end),
    };
    const { agreed, sentences } = text.excerpt(layer.id, [range]);
    return { layer, store, text, origin, sentences, spans: agreed.filter(isLabelled) };
  });
}

const sizeOf = ({ at }: Placed) => hullOf(at).end - hullOf(at).start;

/** The spans that are exactly the selection, or else those around it, the innermost first. */
export function spansAt({ spans, origin }: Surroundings, selection: Range): Placed[] {
  const wanted = { start: origin + selection.start, end: origin + selection.end };
  const holds = (isEnd: boolean) => (span: Placed) =>
    span.at.some(
      ({ start, end }) => start <= wanted.start && (isEnd ? wanted.end <= end : wanted.end < end),
    );
  const exact = spans.filter(({ at }) => at.some((piece) => sameRange(piece, wanted)));
  const isInside = wanted.start === wanted.end && spans.some(holds(false));
  const around = spans.filter(holds(!isInside));
  return exact.length > 0 ? exact : around.sort((a, b) => sizeOf(a) - sizeOf(b));
}

export function nameOf(
  { text }: Surroundings,
  { label, at }: Pick<Placed, 'label' | 'at'>,
): string {
  const words = at.map(({ start, end }) => text.text.slice(start, end)).join(' … ');
  return `${label} “${shortened(words.replace(/\s+/g, ' '), LONGEST_QUOTE)}”`;
}

/** The span at the cursor, among those within `reach` characters. It asks where spans nest. */
export async function chooseSpan(
  corrector: Corrector,
  { document, selection }: Selections,
  title: string,
  reach = 0,
): Promise<{ around: Surroundings; span: Placed } | undefined> {
  if (!(await corrector.prepare(document))) return undefined;
  const stretch = { start: selection.start - reach, end: selection.end + reach };
  const items = surroundingsOf(corrector.services, document, stretch).flatMap((around) =>
    spansAt(around, selection).map((span) => ({
      label: withoutIcons(nameOf(around, span)),
      around,
      span,
    })),
  );
  if (items.length === 0)
    hint(`${title} needs the cursor in a confirmed span. Confirm one with ${KEYS.correct}.`);
  return items.length > 1
    ? vscode.window.showQuickPick(items, { title, placeHolder: 'Which span?' })
    : items[0];
}

/** One step of undo, at the span. */
export function applyAt(
  corrector: Corrector,
  { layer, text }: Surroundings,
  { at }: Placed,
  title: string,
  draft: Draft,
): void {
  const tagSet = corrector.writableTagSet(layer.id, text.path);
  // The span may have gone while a question was open.
  const ends = draft.put?.flatMap((each) => each.ends ?? []) ?? [];
  if (ends.some(({ id }) => tagSet.store!.versionsOf(id).length === 0))
    return hint('That span has been deleted meanwhile.');
  corrector.layerId = layer.id;
  corrector.apply([{ tagSet, draft }], { title, place: { path: text.path, offset: at[0]!.start } });
}

/** The id of the row that the labels and notes of the file, line or record at an offset hang on. */
export function recordRowAt(text: AnnotatedText, layerId: string, syntax: Syntax, offset: number) {
  const records = recordsOf({
    path: text.path,
    text: text.text.slice(0, text.text.length),
    syntax,
  });
  return text
    .excerpt(layerId, [recordAt(records, offset).spelled.at])
    .agreed.filter(({ kind }) => kind === 'record')
    .findLast((each, index) => index === 0 || each.at[0]!.start <= offset)?.row.id;
}
