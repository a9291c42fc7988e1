// Gold labels stand in for a user who annotates sentences in their order, and the keys are counted.
import { readData } from '../../scripts/data';
import { startTable } from '../../scripts/eval/markdown';
import { markSpan } from '../../src/annotation/editing/corrections';
import { doubtAfter, landingOf, openWordsOf } from '../../src/suggest/open-words';
import { FEWEST_SENTENCES, learn } from '../../src/suggest/training';
import { range } from '../../src/base/numbers';
import type { Sentence } from '../../src/corpus/sentence';
import { type Span, spansOf } from '../../src/document/iob';
import { loadBundledEncoder } from '../../src/files/encoders';
import type { Model } from '../../src/models/model';
import { describeTagSet } from '../../src/views/tag-set';
import { tagSentence } from '../../src/views/tagged-sentence';

const SENTENCES = 200;
/** The default of `marginalia.doubtThreshold`. */
const DOUBT_BELOW = 0.7;
const LAYER = 'tags';

const isSame = (a: Span, b: Span) => a.start === b.start && a.end === b.end && a.type === b.type;
const touches = (a: Span, b: Span) => a.start < b.end && b.start < a.end;

/** Mends the leftmost mistake until none is left, and accepts. A click or a drag counts as one key. */
function keysFor(gold: Sentence, model: Model | undefined): { keys: number; withMouse: number } {
  const tokens = gold.tokens.map(({ text }, at) => ({ text, start: at, end: at + 1 }));
  const wanted = spansOf(gold.tokens.map(({ tag }) => tag));
  const pins: (string | undefined)[] = tokens.map(() => undefined);
  const tagSet = describeTagSet(model?.info ?? { tags: [], scheme: 'iob2', unit: 'token' });
  let cursor: number | undefined;
  const count = { keys: 1, withMouse: 1 };
  for (;;) {
    const sentence = { offset: 0, tokens, pins: new Map([[LAYER, [...pins]]]) };
    const tagging = tagSentence(sentence, { id: LAYER, name: LAYER, tagSet, model });
    const [shown, open] = [spansOf(tagging.tags), openWordsOf(sentence, tagging, DOUBT_BELOW)];
    cursor ??= landingOf(open)!.index;
    const [mistake] = [
      ...wanted.filter((span) => !shown.some((each) => isSame(each, span))),
      ...shown
        .filter((span) => !wanted.some((each) => touches(each, span)))
        .map((span) => ({ ...span, type: '' })),
    ].sort((a, b) => a.start - b.start);
    if (!mistake) return count;

    // Ctrl+Arrow moves by a word, and Alt+X to the sentence's next doubt.
    const stops = [cursor];
    for (let next; (next = doubtAfter(open, stops.at(-1)!));) stops.push(next.index);
    const wayTo = (at: number) =>
      Math.min(...stops.map((stop, jumps) => jumps + Math.abs(stop - at)));
    const { start, end } = mistake;
    const under = shown.find((span) => touches(span, mistake)) ?? { start, end: start + 1 };
    // A chord goes to the span or the word at the cursor. Other words are selected, from either end.
    const needsSelecting = under.start !== start || under.end !== end;
    const places = needsSelecting ? [start, end] : range(end - start).map((at) => start + at);
    const [nearest] = places.sort((a, b) => wayTo(a) - wayTo(b)) as [number];
    count.keys += wayTo(nearest) + (needsSelecting ? end - start : 0) + 1;
    count.withMouse += Number(needsSelecting || nearest !== cursor) + 1;
    cursor = needsSelecting ? end : nearest;
    for (const [at, tag] of markSpan(pins, mistake)) pins[at] = tag;
  }
}

export async function keystrokes(): Promise<void> {
  const encoder = await loadBundledEncoder();
  const head = [
    'Sentences',
    'Entities',
    'Keys by hand',
    'With suggestions',
    'Share',
    'Keys and clicks by hand',
    'With suggestions',
    'Share',
  ];
  const row = startTable(
    `Keystrokes for each entity of bc5cdr's first ${SENTENCES} sentences`,
    head,
  );
  for (const split of ['train', 'test']) {
    const gold = (await readData(`few-shot/bc5cdr/${split}.iob2`)).slice(0, SENTENCES);
    const totals = { keys: [0, 0], withMouse: [0, 0] };
    let entities = 0;
    for (const [done, sentence] of gold.entries()) {
      const labels = ['Chemical', 'Disease'];
      const tags = ['O', ...labels.flatMap((label) => [`B-${label}`, `I-${label}`])];
      const trainingSet = {
        name: LAYER,
        layer: 'ner',
        labels,
        tags,
        sentences: gold.slice(0, done),
      } as const;
      const model =
        done >= FEWEST_SENTENCES && entities > 0
          ? learn(trainingSet, { vectors: { encoder, isOptional: true } })
          : undefined;
      [keysFor(sentence, undefined), keysFor(sentence, model)].forEach(
        ({ keys, withMouse }, at) => {
          totals.keys[at]! += keys;
          totals.withMouse[at]! += withMouse;
        },
      );
      entities += spansOf(sentence.tokens.map(({ tag }) => tag)).length;
    }
    const cells = ([byHand, helped]: number[]) => [
      ...[byHand!, helped!].map((keys) => (keys / entities).toFixed(2)),
      `${((100 * helped!) / byHand!).toFixed(0)} %`,
    ];
    row(
      `${split} (${gold.length})`,
      `${entities}`,
      ...cells(totals.keys),
      ...cells(totals.withMouse),
    );
  }
}
