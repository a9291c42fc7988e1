// Rasa's training data in YAML, or in the Markdown of its first version. Its JSON is span JSON.
import type { Span } from '../../document/iob';
import { splitSentences } from '../../text/tokens';
import { parseJson } from '../json/records';
import { isObject, isString } from '../json/records';
import { readSpannedText, spanAnnotations, type SpannedText } from '../spanned-text';
import { byLine, type Format, type OpenReader } from '../format';

const SECTION = /^(?:\s*- |## ?)(intent|synonym|regex|lookup|story|rule):/;
const EXAMPLE = /^\s*[-*+] (?!text: \|)(.*)$/;
const ENTITY = /\[([^\]]+)\](?:\(([^:)]+)(?::[^)]*)?\)|(\{[^}]*\}|\[\{[^\]]*\}\]))/g;

/** Undefined if an entity has no type. */
function exampleOf(written: string): SpannedText | undefined {
  const spans: Span[] = [];
  let removed = 0;
  const text = written.replace(
    ENTITY,
    (all, words: string, name?: string, json?: string, at = 0) => {
      const [details] = [parseJson(json ?? '')].flat();
      const type = name ?? (isObject(details) && isString(details.entity) ? details.entity : '');
      const start = Number(at) - removed;
      spans.push({ start, end: start + words.length, type });
      removed += all.length - words.length;
      return words;
    },
  );
  const sentences = [splitSentences(text).flat()];
  return spans.every(({ type }) => type)
    ? { text, annotations: spanAnnotations(spans), sentences }
    : undefined;
}

const read: OpenReader = (out) => {
  let isInIntent = false;
  /** An example with metadata has its text on the line after `- text: |`. */
  let awaitsText = false;
  return byLine((row, line) => {
    const section = SECTION.exec(row)?.[1];
    if (section && section !== 'intent') out.note('only the examples of intents are read');
    if (section ?? /^\w+:/.test(row)) isInIntent = section === 'intent';
    const written = awaitsText ? row.trim() : EXAMPLE.exec(row)?.[1];
    awaitsText = /^\s*- text: \|/.test(row);
    if (section || !isInIntent || !written) return;
    const example = exampleOf(written);
    if (example) readSpannedText(out, example, line);
    else
      out.fail(
        line,
        1,
        'an entity has no type; expected [words](type) or [words]{"entity": "type"}',
      );
    out.end();
  });
};

export const rasa = {
  title: 'Rasa examples',
  extension: '.yml',
  recognises: ({ lines }) =>
    lines.some((line) => SECTION.exec(line)?.[1] === 'intent') &&
    lines.some((line) => /^nlu:\s*$|^## ?intent:/.test(line)),
  read,
  ofWholeTexts: true,
} satisfies Format;
