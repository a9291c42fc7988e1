// What may name a tag set or one of its labels.
import { UNTAGGED } from '../../corpus/sentence';

const LONGEST_NAME = 64;

/** Why the word cannot be a label, if it cannot. */
export function labelProblem(label: string): string | undefined {
  if (label === '' || /[\s\p{Cc}]/u.test(label)) return 'A label is one word, without spaces.';
  if (label === UNTAGGED) return `“${UNTAGGED}” stands for no tag, and cannot be a label.`;
  if (label.length > LONGEST_NAME) return `A label has at most ${LONGEST_NAME} characters.`;
  return undefined;
}

/** The labels of a list as people type it. Of spans' tags, such as B-DRUG and O, the labels are taken. */
export function parseLabels(typed: string, isSpans: boolean): string[] {
  const words = typed.normalize().split(/[\s,;，、；،]+/u);
  const labels = isSpans ? words.map((word) => word.replace(/^[BI]-|^O$/, '')) : words;
  return [...new Set(labels.filter(Boolean))];
}

/** Why a name cannot be a tag set's, if it cannot. The name is also a file's, on any system. */
export function nameProblem(name: string): string | undefined {
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N} _-]*$/u.test(name)) {
    return 'Use letters, digits, spaces, hyphens and underscores.';
  }
  if (/^(?:con|prn|aux|nul|com\d|lpt\d)$/i.test(name))
    return 'Windows allows no file of that name.';
  return name.length > LONGEST_NAME ? `A name has at most ${LONGEST_NAME} characters.` : undefined;
}
