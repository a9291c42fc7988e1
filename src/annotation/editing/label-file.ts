// NAME.labels: each label's description, terms and patterns. See docs/annotating.md.
import type { Problem } from '../../base/problem';
import { iob2Of, spansOf } from '../../document/iob';
import { checkPattern, type Pattern } from '../../features/patterns';
import { buildWordList, type WordList } from '../../features/word-list';
import type { Pins } from '../../models/decode';

export const LABELS_EXTENSION = '.labels';

export interface Terms {
  phrases: [phrase: string, label: string][];
  patterns: Pattern[];
}

export interface LabelFile {
  descriptions: ReadonlyMap<string, string>;
  terms: Terms;
  /** Each costs only its own line, or its own section. */
  problems: Omit<Problem, 'file'>[];
}

const HEADING = /^\s*\[([^\]]+)\](?:\s+(.*?))?\s*$/;
const PATTERN = /^\/(.+)\/([a-z]*)$/;

const linesOf = (text: string) => text.replace(/^\ufeff/, '').split(/\r\n?|\n/);

function patternProblem(pattern: Pattern, flags: string): string | undefined {
  if (/[^igu]/.test(flags)) return 'the only flag is i, to ignore case';
  try {
    checkPattern(pattern);
    return undefined;
  } catch (error) {
    return /\(\?<?[=!]|\\[1-9]/.test(pattern.source)
      ? 'a pattern cannot look ahead, look behind or refer back'
      : (error as Error).message.replace(/^error parsing regexp: /, '');
  }
}

export function parseLabelFile(text: string, labels: readonly string[]): LabelFile {
  const descriptions = new Map<string, string>();
  const { terms, problems }: Omit<LabelFile, 'descriptions'> = {
    terms: { phrases: [], patterns: [] },
    problems: [],
  };
  let label: string | undefined;
  linesOf(text).forEach((written, at) => {
    const line = written.trim().normalize();
    const report = (cause: string) => void problems.push({ line: at + 1, column: 1, cause });
    if (line === '' || /^#(?:\s|$)/.test(line)) return;
    const [, heading, description] = HEADING.exec(line) ?? [];
    const [, source, flags = ''] = PATTERN.exec(line) ?? [];
    if (heading !== undefined) {
      label = heading.trim();
      if (!labels.includes(label)) report(`the tag set has no label ${JSON.stringify(label)}`);
      else if (description && !descriptions.has(label)) descriptions.set(label, description);
    } else if (label === undefined) report('name the label first, in brackets: [DRUG]');
    else if (!labels.includes(label)) return;
    else if (source === undefined) terms.phrases.push([line, label]);
    else {
      const pattern = { source, ignoresCase: flags.includes('i'), value: label };
      const cause = patternProblem(pattern, flags);
      if (cause) report(cause);
      else terms.patterns.push(pattern);
    }
  });
  return { descriptions, terms, problems };
}

export function wordListOf({ phrases, patterns }: Terms): WordList | undefined {
  return phrases.length + patterns.length > 0 ? buildWordList(phrases, patterns) : undefined;
}

/** The tags of a tag set that has no model yet. A match gives way to any confirmed tag in it. */
export function suggestionsOf(
  list: WordList,
  words: readonly string[],
  pins: Pins,
  isSpans: boolean,
): Pins {
  const spans = spansOf(list.markPhrases(words).map((mark) => mark || undefined));
  const free = spans.filter(({ start, end }) => !pins.slice(start, end).some(Boolean));
  return iob2Of(free, words.length).map((tag, at) => {
    const suggested = tag.length > 2 ? tag.slice(isSpans ? 0 : 2) : undefined;
    return pins[at] ?? suggested;
  });
}

const INTRODUCTION = `# After each label, say what it is for.
# Below it, list terms and /patterns/ to suggest, one to a line:
#
#   [DOSE] An amount of a medicine, with its unit.
#   half a tablet
#   /\\d+ ?(mg|ml)/i
`;

function edited(text: string, edit: (lines: string[]) => string[]): string {
  return edit(linesOf(text)).join(text.includes('\r\n') ? '\r\n' : '\n');
}

const headingOf = (line: string) => HEADING.exec(line)?.[1]!.trim();

export const labelsIn = (text: string): string[] => [
  ...new Set(linesOf(text.normalize()).flatMap((line) => headingOf(line) ?? [])),
];

/** The label file's text with a heading for each label. */
export const withHeadings = (text: string, labels: readonly string[]): string =>
  edited(text || INTRODUCTION, (lines) => {
    const missing = labels.filter((label) => !lines.some((line) => headingOf(line) === label));
    const ended = lines.at(-1) === '' || missing.length === 0 ? lines : [...lines, ''];
    return [...ended, ...missing.flatMap((label) => [`[${label}]`, ''])];
  });

export const withDescription = (text: string, label: string, description: string): string =>
  edited(withHeadings(text, [label]), (lines) =>
    lines.with(
      lines.findIndex((line) => headingOf(line) === label),
      `[${label}] ${description}`.trim(),
    ),
  );

/** Renames a label's section. Without `to` the section becomes comments, so that no term is lost. */
export const withLabelRenamed = (text: string, from: string, to: string | undefined): string =>
  edited(text, (lines) => {
    const isMerged = lines.some((line) => headingOf(line) === to);
    let label: string | undefined;
    return lines
      .map((line) => {
        label = headingOf(line) ?? label;
        if (label !== from || line.trim() === '') return line;
        if (to === undefined) return `# ${line}`;
        if (!headingOf(line)) return line;
        const description = HEADING.exec(line)![2];
        return description && isMerged
          ? `[${to}]\n# ${description}`
          : `[${to}] ${description ?? ''}`.trim();
      })
      .flatMap((line) => line.split('\n'));
  });
