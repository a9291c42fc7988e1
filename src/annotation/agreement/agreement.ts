// How far two annotations of the same sentences agree.
import { groupedBy } from '../../base/grouped-by';
import { sum } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { gapAfter, layOut } from '../../corpus/layout';
import { marksOf, withoutWords } from '../../corpus/marks';
import { withoutOverlaps } from '../../corpus/standoff';
import type { Sentence } from '../../corpus/sentence';
import { isSpanTagSet, OUTSIDE, type Span, spansOf } from '../../document/iob';
import { marksOfExample } from '../store/corpus';
import type { Store } from '../store/store';
import { agreementOn, type LabelAgreement } from './marks';
import { type Annotated, type Pair, pairUp } from './pairs';
import { isDisputed, type Piece, piecesOf } from './pieces';
import { summaryOf } from '../store/summary';

interface Scores {
  /** Cohen's kappa; null where it is undefined, as when both sides give every word one tag. */
  kappa: number | null;
  f1: number | null;
}

export interface Disagreement {
  sides: [Annotated, Annotated];
  pieces: Piece[];
  /** The pieces that are in question: whole spans of either side. */
  start: number;
  end: number;
}

export interface Agreement extends Scores {
  isSpans: boolean;
  /** The number of sentences that are scored. */
  sentences: number;
  tokens: number;
  /** Sentences that only one side has, and those of both that one has not finished. */
  unshared: [number, number];
  unfinished: number;
  /** `counts` are of spans, or else of words. */
  labels: (Scores & { label: string; counts: [number, number] })[];
  /**
   * Agreement on all spans, inner ones too, and on relations. Each is absent if the corpora have
   * none.
   */
  nestedSpans?: LabelAgreement[];
  relations?: LabelAgreement[];
  disagreements: Disagreement[];
}

/** A store's sentences with their tags. Sentences in dispute are left out. */
export const annotatedInStore = (store: Store): Annotated[] =>
  summaryOf(store).agreed.map((example) => {
    const [{ tokens }, entry] = [example.sentence, example.versions[0]!];
    return {
      words: tokens.flatMap(({ text, tag, hidden }, at) =>
        hidden ? [] : { text, tag, spaceAfter: entry.words[at]!.spaceAfter },
      ),
      marks: withoutWords(marksOfExample(example).marks, (at) => !!tokens[at]!.hidden),
      file: entry.document,
      copy: entry.copy?.number ?? 1,
    };
  });

export const annotatedInCorpus = (sentences: readonly Sentence[]): Annotated[] =>
  sentences.map((sentence) => {
    const [{ tokens, file }, layout] = [sentence, layOut(sentence)];
    const words = tokens.map(({ text, tag }, at) => ({
      text,
      tag,
      spaceAfter: at + 1 === tokens.length || gapAfter(layout, sentence, at) !== '',
    }));
    return { words, marks: marksOf(sentence), file, line: tokens[0]?.line };
  });

/** Cohen's: (agreement − chance) / (1 − chance), where chance is Σ p₁(tag) p₂(tag). */
function kappaOf(total: number, same: number, counts: Iterable<readonly [number, number]>) {
  const chance = sum([...counts].map(([a, b]) => a * b)) / total ** 2;
  return total === 0 || chance === 1 ? null : (same / total - chance) / (1 - chance);
}

const f1Of = (same: number, [a, b]: readonly [number, number]) =>
  a + b === 0 ? null : (2 * same) / (a + b);

/** How often each side uses a value, and how often both do at once. */
class Tally {
  readonly counts = new Map<string, [number, number]>();
  readonly same = new Map<string, number>();

  add(a: string | undefined, b: string | undefined): void {
    [a, b].forEach((value, side) => {
      if (value === undefined) return;
      if (!this.counts.has(value)) this.counts.set(value, [0, 0]);
      this.counts.get(value)![side]!++;
    });
    if (a !== undefined && a === b) this.same.set(a, (this.same.get(a) ?? 0) + 1);
  }
}

const tagsIn = (all: readonly Annotated[]) =>
  new Set(all.flatMap(({ words }) => words.flatMap(({ tag }) => tag ?? [])));
const marksSpans = (tags: ReadonlySet<string>) =>
  isSpanTagSet(tags) || (tags.size === 1 && tags.has(OUTSIDE));

const spansBySide = (pieces: readonly Piece[]) =>
  [0, 1].map((side) => spansOf(pieces.map(({ tags }) => tags[side]))) as [Span[], Span[]];

function disagreementsIn(sides: Pair, pieces: Piece[], isSpans: boolean): Disagreement[] {
  const spans = isSpans ? spansBySide(pieces).flat() : [];
  const isInside = (at: number) => spans.some(({ start, end }) => start < at && at < end);
  const found: Disagreement[] = [];
  for (let at = 0; at < pieces.length; at++) {
    if (!isDisputed(pieces[at]!)) continue;
    let [start, end] = [at, at + 1];
    while (isInside(start)) start--;
    while (isInside(end)) end++;
    found.push({ sides, pieces, start, end });
    at = end - 1;
  }
  return found;
}

/**
 * Scores paired sentences. Spans are scored in the sentences that both have finished, and words
 * wherever both have tagged them.
 */
function agreementOf(pairs: readonly Pair[], unshared: [number, number]): Agreement {
  const isSpans = marksSpans(tagsIn(pairs.flat()));
  const [tags, labels, spans] = [new Tally(), new Tally(), new Tally()];
  let [tokens, sentences] = [0, 0];
  const disagreements = pairs.flatMap((pair) => {
    const pieces = piecesOf(pair[0].words, pair[1].words);
    const both = pieces.filter(({ tags: [a, b] }) => a && b);
    if (both.length === pieces.length || (!isSpans && both.length > 0)) {
      sentences++;
      tokens += both.length;
      for (const {
        tags: [a, b],
      } of both) {
        tags.add(a, b);
        if (isSpans) labels.add(a!.slice(2), b!.slice(2));
      }
      const all = spansBySide(isSpans ? pieces : []).flatMap((own, side) =>
        own.map((span) => ({ ...span, side })),
      );
      for (const same of groupedBy(all, ({ start, end }) => `${start} ${end}`).values())
        spans.add(
          same.find(({ side }) => side === 0)?.type,
          same.find(({ side }) => side === 1)?.type,
        );
    }
    return disagreementsIn(pair, pieces, isSpans);
  });
  const [ofWords, ofUnits] = isSpans ? [labels, spans] : [tags, tags];
  const total = (side: 0 | 1) => sum([...ofUnits.counts.values()].map((counts) => counts[side]));
  const nests = ({ marks }: Annotated) =>
    marks && withoutOverlaps(marks.spans).length < marks.spans.length;
  const relations = agreementOn('relations', pairs);
  return {
    ...(pairs.flat().some(nests) && { nestedSpans: agreementOn('spans', pairs) }),
    ...(relations.length > 0 && { relations }),
    kappa: kappaOf(tokens, sum([...tags.same.values()]), tags.counts.values()),
    f1: f1Of(sum([...ofUnits.same.values()]), [total(0), total(1)]),
    isSpans,
    sentences,
    tokens,
    unshared,
    unfinished: pairs.length - sentences,
    labels: [...ofUnits.counts.keys()].sort().map((label) => {
      const [[a, b], same] = [ofWords.counts.get(label)!, ofWords.same.get(label) ?? 0];
      const counts = ofUnits.counts.get(label)!;
      // Each word either has the label or has not.
      const kappa = kappaOf(tokens, tokens - a - b + 2 * same, [
        [a, b],
        [tokens - a, tokens - b],
      ]);
      return { label, kappa, f1: f1Of(ofUnits.same.get(label) ?? 0, counts), counts };
    }),
    disagreements,
  };
}

/** Pairs and scores two sides. `names` are for the message if the two have nothing in common. */
export function compare(
  first: readonly Annotated[],
  second: readonly Annotated[],
  names: readonly string[],
): Agreement {
  const { pairs, unshared } = pairUp(first, second);
  if (pairs.length === 0)
    throw new InputError(`${names.join(' and ')} have no annotated sentence in common.`);
  const [a, b] = [0, 1].map((side) => tagsIn(pairs.map((pair) => pair[side]!)));
  if (marksSpans(a!) !== marksSpans(b!))
    throw new InputError(
      `Of ${names.join(' and ')}, one has spans and the other a tag for each word. Choose another layer.`,
    );
  return agreementOf(pairs, unshared);
}
