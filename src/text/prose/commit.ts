import { matchEnd } from '../characters';
import { type Draft, paragraphsOf } from './draft';
import { maskInlineMarkdown } from './markdown/inline';
import type { Scanner } from './scanner';

/** Git leaves out all that follows this line, such as the diff of `git commit --verbose`. */
const SCISSORS = /^# -+ >8 -+|^diff --git /m;
/** Git's comments, trailers such as Signed-off-by, and indented code or output. */
const NOT_PROSE = /^(?:#|(?:[a-z]+(?:-[a-z]+)+|Fixes|Closes|Refs|Cc|Link): | {4}|\t).*/gim;
/** The type and scope of a conventional commit. */
const SUBJECT_PREFIX = /\s*[a-z]+(?:\([^()\n]*\))?!?: /y;

function maskLines(draft: Draft): void {
  for (const { 0: line, index } of draft.text.matchAll(NOT_PROSE)) {
    draft.blank(index, index + line.length);
  }
}

function maskBody(draft: Draft): void {
  maskLines(draft);
  maskInlineMarkdown(draft);
}

function maskOpening(draft: Draft): void {
  const { text } = draft;
  maskLines(draft);
  draft.blank(0, matchEnd(SUBJECT_PREFIX, text, 0));
  draft.breakAt(matchEnd(/\s*.*/y, text, 0));
  maskInlineMarkdown(draft);
}

export const commitScanner: Scanner<'subject' | 'body' | 'cut'> = {
  initial: 'subject',
  scan(page, state, regions) {
    if (state === 'cut') return state;
    const cut = page.search(SCISSORS);
    regions?.push(
      ...paragraphsOf(page, 0, cut < 0 ? page.length : cut).map((range, index) => ({
        ...range,
        mask: state === 'subject' && index === 0 ? maskOpening : maskBody,
      })),
    );
    return cut < 0 ? 'body' : 'cut';
  },
};
