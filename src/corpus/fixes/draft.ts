import { InputError, type Problem } from '../../base/problem';
import { Slices } from '../../base/slices';
import { quote } from '../collector';
import { tagEdit, type TextEdit } from '../edit';
import { commonest } from '../format';
import type { ReadOptions } from '../options';
import type { PartReader } from '../parts';
import { CorpusReader } from '../read';
import { fromIob2, toIob2 } from '../schemes';
import type { Sentence } from '../sentence';
import { mendsOf } from '.';
import { type QuickFix, type MendedFile, partAround, type Position, tokenAt } from './fix';
import { factsOf } from './sample-facts';

/** A problem may hide another: a row's columns come before its ID, and both before its span tag. */
const MOST_PASSES = 4;
const LINES_PER_STEP = 1000;

/** A model's tags for a sentence, given those that it has. */
export type Guess = (sentence: Sentence) => Promise<readonly (string | undefined)[] | undefined>;

/** Sorts positions from the end, so that a fix moves no problem that is still to come. */
const fromTheEnd = (a: Position, b: Position) => b.line - a.line || b.column - a.column;

interface GuessedTag {
  word: string;
  tag: string;
  edit: TextEdit;
}

/** A copy of a corpus file's lines, to which mends are made. */
export class Draft implements MendedFile {
  /** Where mends have left a `_`, as the lines are now. */
  private readonly gaps = new Map<number, number[]>();
  /** For each line, its number before any was removed. */
  private readonly origins: number[];

  constructor(
    readonly reader: PartReader,
    readonly lines: string[],
  ) {
    this.origins = lines.map((_, at) => at + 1);
  }

  lineAt(line: number): string | undefined {
    return this.lines[line - 1];
  }

  /** Each line by its original number. Removed lines are absent. */
  get linesByOrigin(): Map<number, string> {
    return new Map(this.origins.map((origin, at) => [origin, this.lines[at]!]));
  }

  apply({ edits, removedLine, gap }: Omit<QuickFix, 'title'>): void {
    for (const { line, column, length, text } of edits.toReversed()) {
      const [old, origin] = [this.lines[line - 1]!, this.origins[line - 1]!];
      this.lines[line - 1] = old.slice(0, column - 1) + text + old.slice(column - 1 + length);
      const gaps = this.gaps
        .get(origin)
        ?.map((at) => (at > column ? at + text.length - length : at));
      if (gaps) this.gaps.set(origin, gaps);
    }
    if (gap) {
      const origin = this.origins[gap.line - 1]!;
      this.gaps.set(origin, [gap.column, ...(this.gaps.get(origin) ?? [])]);
    }
    if (!removedLine) return;
    this.lines.splice(removedLine - 1, 1);
    this.origins.splice(removedLine - 1, 1);
  }

  /** Makes every mend that is clear. Returns how many problems there were, and how many are left. */
  async mendAll(options: ReadOptions): Promise<{ found: number; left: number }> {
    const slices = new Slices();
    let problems = await this.problems(options, slices);
    const found = problems.length;
    for (let pass = 0, isChanged = true; isChanged && pass < MOST_PASSES; pass++) {
      isChanged = false;
      for (const problem of problems.sort(fromTheEnd)) {
        const [mend, other] = mendsOf(this, problem);
        if (mend && !other) this.apply(mend);
        isChanged ||= !!mend && !other;
        await slices.breathe();
      }
      if (isChanged) problems = await this.problems(options, slices);
    }
    return { found, left: problems.length };
  }

  /** The model's tag for the `_` at a position, or else the word's usual tag in this file. */
  private async guessAt(gap: Position, guess: Guess): Promise<GuessedTag | undefined> {
    const found = tokenAt(this, gap);
    if (!found) return undefined;
    const { sentence, index, first } = found;
    const { detected } = this.reader;
    const token = sentence.tokens[index]!;
    const guessed =
      (await guess(sentence))?.[index] ?? commonest(factsOf(this.reader).tagsOf(token.text));
    if (guessed === undefined) return undefined;
    const tags = sentence.tokens.map(({ tag }) => tag).with(index, guessed);
    const sound = detected.scheme === 'none' ? tags : toIob2(tags, 'iob2');
    const tag = fromIob2(sound, detected.scheme)[index]!;
    const edit = tagEdit(
      { detected, lineAt: (line) => this.lineAt(first + line - 1)! },
      token,
      tag,
    );
    return edit && { word: token.text, tag, edit: { ...edit, line: gap.line } };
  }

  /** Writes a guess in the place of each `_` that a mend has left, and yields it. */
  async *fillGaps(guess: Guess): AsyncGenerator<GuessedTag> {
    for (const [at, origin] of this.origins.entries()) {
      for (let next = 0; next < (this.gaps.get(origin)?.length ?? 0); next++) {
        const column = this.gaps.get(origin)![next]!;
        const guessed = await this.guessAt({ line: at + 1, column }, guess);
        if (!guessed) continue;
        this.apply({ edits: [guessed.edit] });
        yield guessed;
      }
    }
  }

  private async problems(options: ReadOptions, slices: Slices): Promise<Problem[]> {
    const reader = new CorpusReader({ ...options, lint: true, locate: true });
    const problems: Problem[] = [];
    try {
      for (let at = 0; at < this.lines.length; at += LINES_PER_STEP) {
        const text = `${this.lines.slice(at, at + LINES_PER_STEP).join('\n')}\n`;
        problems.push(
          ...(reader.push(text, at + LINES_PER_STEP >= this.lines.length)?.problems ?? []),
        );
        await slices.breathe();
      }
    } catch (error) {
      if (!(error instanceof InputError && error.problem)) throw error;
      problems.push(error.problem);
    }
    return problems;
  }
}

/**
 * The mend that writes a guess where the one mend of `problem` leaves a `_`. To read the sentence,
 * the other `problems` in it are mended in a copy.
 */
export async function guessingMend(
  file: MendedFile,
  problem: Position,
  problems: readonly Position[],
  guess: Guess,
): Promise<QuickFix | undefined> {
  const [mend, other] = mendsOf(file, problem);
  if (!mend?.gap || other) return undefined;
  const [own] = mend.edits as [TextEdit];
  const { first, lines } = partAround(file, problem.line);
  const draft = new Draft(file.reader, lines);
  const near = problems.filter(({ line }) => line >= first && line < first + lines.length);
  for (const each of near.sort(fromTheEnd)) {
    const [local] = mendsOf(draft, { ...each, line: each.line - first + 1 });
    const isOwn = each.line === problem.line && local?.edits[0]?.column === own.column;
    if (local) draft.apply(isOwn ? local : { edits: local.edits });
  }
  for await (const { word, tag, edit } of draft.fillGaps(guess)) {
    const at = mend.gap.column - own.column;
    const text = own.text.slice(0, at) + edit.text + own.text.slice(at + edit.length);
    return { title: `Tag ${quote(word)} as ${tag}`, edits: [{ ...own, text }] };
  }
  return undefined;
}
