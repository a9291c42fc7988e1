import { ratio, sum } from '../base/numbers';
import type { Sentence, Token } from '../corpus/sentence';
import { OUTSIDE, spansOf } from '../document/iob';
import { decode, inputOf, type DecodeOptions, type Decoding } from '../models/decode';
import { inDocuments } from '../models/document-names';
import type { Model } from '../models/model';
import type { Evaluation } from '../models/report';
import { evaluateMarks } from './evaluate-marks';
import { evaluateSyntax } from './evaluate-syntax';
import { type Counts, Matches } from './matches';
import type { OnProgress } from './progress';
import { SpanErrors } from './span-errors';
import { hasTags } from './split';

const CALIBRATION_BINS = 15;
const EXAMPLES_PER_CONFUSION = 5;
const SENTENCES_PER_PROGRESS = 100;

type Confusion = Evaluation['confusions'][number];
type Span = ReturnType<typeof spansOf>[number];

/** Scores a model's tags against the sentences' own. Untagged tokens are passed over. */
export function evaluateModel(
  model: Model,
  sentences: readonly Sentence[],
  {
    onProgress,
    onSentence,
    ...options
  }: Pick<DecodeOptions, 'decoding'> & {
    onProgress?: OnProgress;
    onSentence?: (counts: Counts) => void;
  } = {},
): Evaluation {
  const isUnlabelled = (type: string) =>
    !sentences.some(({ tokens }) => tokens.some(({ tag }) => tag?.slice(2) === type));
  const tally = new Tally(model.info, model.info.extraTypes?.filter(isUnlabelled));
  let done = 0;
  for (const [within, sentence] of inDocuments(model, sentences)) {
    if (done++ % SENTENCES_PER_PROGRESS === 0) onProgress?.(done / sentences.length, 'Tagging');
    const counts = tally.add(within, sentence, options);
    onSentence?.(counts);
  }
  return {
    ...tally.evaluation(),
    ...(model.heads && evaluateMarks(model, sentences)),
    ...(model.parser && evaluateSyntax(model, sentences)),
  };
}

/** Collects results; cross-validation feeds it from several models. */
export class Tally {
  private sentences = 0;
  private readonly known = { tokens: 0, right: 0 };
  private readonly unseen = { tokens: 0, right: 0 };
  private readonly tags = new Matches();
  private readonly spans = new Matches();
  private readonly spanErrors = new SpanErrors();
  private readonly confusions = new Map<string, Map<string, Confusion>>();
  private readonly bins = Array.from({ length: CALIBRATION_BINS }, () => ({
    tokens: 0,
    right: 0,
    confidence: 0,
  }));

  constructor(
    private readonly info: Pick<Model['info'], 'scheme' | 'unit' | 'induced'>,
    private readonly unjudgedTypes: string[] = [],
  ) {}

  /** Returns the sentence's counts: of spans where the tags mark those, and else of tags. */
  add(model: Model, sentence: Sentence, options: Omit<DecodeOptions, 'marginals'> = {}): Counts {
    if (!hasTags(sentence)) return { gold: 0, predicted: 0, right: 0 };
    const decoded = decode(model, inputOf(model, sentence), { ...options, marginals: true });
    const { tags, chances } = this.asJudged(model, decoded);
    this.sentences++;
    sentence.tokens.forEach((token, position) => {
      if (token.tag === undefined) return;
      const predicted = tags[position]!;
      const right = Number(predicted === token.tag);
      const p = chances[position]!;
      const bin = this.bins[Math.min(CALIBRATION_BINS - 1, Math.floor(p * CALIBRATION_BINS))]!;
      bin.confidence += p;
      for (const group of [bin, model.knows(token.text) ? this.known : this.unseen]) {
        group.tokens++;
        group.right += right;
      }
      this.tags.of(token.tag).gold++;
      this.tags.of(predicted).predicted++;
      if (right) this.tags.of(predicted).right++;
      else this.confuse(token.tag, predicted, token, sentence.file);
    });
    const gold = sentence.tokens.map(({ tag }) => tag);
    const cut =
      this.info.scheme === 'iob2' ? spansOf : this.info.unit === 'line' ? runsOf : undefined;
    const judgedCount = gold.filter((tag) => tag !== undefined).length;
    if (!cut)
      return {
        gold: judgedCount,
        predicted: judgedCount,
        right: gold.filter((tag, at) => tag === tags[at]).length,
      };
    // Only what is tagged can be judged, so the model's tags are blanked where the gold ones are.
    const judged = tags.map((tag, position) => (gold[position] === undefined ? undefined : tag));
    const [wanted, found] = [cut(gold), cut(judged)];
    if (cut === spansOf) this.spanErrors.add(sentence, wanted, found);
    return {
      gold: wanted.length,
      predicted: found.length,
      right: this.spans.addSpans(wanted, found),
    };
  }

  evaluation(): Evaluation {
    const { known, unseen, info } = this;
    const tokens = known.tokens + unseen.tokens;
    const confusions = [...this.confusions.values()]
      .flatMap((row) => [...row.values()])
      .sort((a, b) => b.count - a.count);
    const types = this.spans.scores().map(([type, scores]) => ({ type, ...scores }));
    return {
      sentences: this.sentences,
      tokens,
      accuracy: ratio(known.right + unseen.right, tokens),
      known: { tokens: known.tokens, accuracy: ratio(known.right, known.tokens) },
      unseen: { tokens: unseen.tokens, accuracy: ratio(unseen.right, unseen.tokens) },
      ...(info.scheme === 'iob2' && {
        entities: { ...this.spans.overall(), types },
        spanErrors: this.spanErrors.list(),
      }),
      ...(this.unjudgedTypes.length > 0 && { unjudgedTypes: this.unjudgedTypes }),
      ...(info.scheme === 'none' && info.unit === 'line' && { segments: this.spans.overall() }),
      ...(info.induced && { manyToOne: ratio(this.bestMatches(confusions), tokens) }),
      tags: this.tags.scores().map(([tag, scores]) => ({ tag, ...scores })),
      confusions,
      calibration: {
        // The expected calibration error: each bin's gap between confidence and accuracy, by its size.
        error: ratio(
          sum(this.bins.map(({ confidence, right }) => Math.abs(confidence - right))),
          tokens,
        ),
        bins: this.bins.map((bin) => ({
          tokens: bin.tokens,
          confidence: ratio(bin.confidence, bin.tokens),
          accuracy: ratio(bin.right, bin.tokens),
        })),
      },
    };
  }

  /** Each token's tag and its probability, where a type that is not judged counts as O. */
  private asJudged({ info }: Model, { path, tags, marginals }: Decoding) {
    const chanceOf = (position: number, tag: number) =>
      marginals![position * info.tags.length + tag]!;
    const chances = Array.from(path, (tag, position) => chanceOf(position, tag));
    if (this.unjudgedTypes.length === 0) return { tags, chances };
    const isOutside = info.tags.map(
      (tag) => tag === OUTSIDE || this.unjudgedTypes.includes(tag.slice(2)),
    );
    path.forEach((tag, position) => {
      if (!isOutside[tag]) return;
      tags[position] = OUTSIDE;
      chances[position] = sum(isOutside.map((is, each) => (is ? chanceOf(position, each) : 0)));
    });
    return { tags, chances };
  }

  private confuse(
    gold: string,
    predicted: string,
    { text, line, column }: Token,
    file: string | undefined,
  ): void {
    const row = this.confusions.get(gold) ?? new Map<string, Confusion>();
    const confusion = row.get(predicted) ?? { gold, predicted, count: 0, examples: [] };
    this.confusions.set(gold, row.set(predicted, confusion));
    if (confusion.count++ < EXAMPLES_PER_CONFUSION)
      confusion.examples.push({ word: text, file, line, column });
  }

  private bestMatches(confusions: readonly Confusion[]): number {
    const best = new Map(this.tags.scores().map(([tag]) => [tag, this.tags.of(tag).right]));
    for (const { predicted, count } of confusions)
      best.set(predicted, Math.max(best.get(predicted)!, count));
    return sum(best.values());
  }
}

function runsOf(tags: readonly (string | undefined)[]): Span[] {
  const runs: Span[] = [];
  tags.forEach((type, position) => {
    const last = runs.at(-1);
    if (type === undefined) return;
    if (last?.type === type && last.end === position) last.end++;
    else runs.push({ type, start: position, end: position + 1 });
  });
  return runs;
}
