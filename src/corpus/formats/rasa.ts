// Rasa's training data in YAML, or in the Markdown of its first version. Its JSON is span JSON.
import { isMap, isScalar, isSeq, LineCounter, type Node, parseAllDocuments } from 'yaml';
import type { Collector } from '../collector';
import type { Span } from '../../document/iob';
import { splitSentences } from '../../text/tokens';
import { parseJson } from '../json/records';
import { isObject, isString } from '../json/records';
import { readSpannedText, spanAnnotations, type SpannedText } from '../spanned-text';
import { byLine, type Format, type OpenReader } from '../format';

const HEADING = /^## ?(\w+):/;
const EXAMPLE = /^\s*[-*+]\s+(.*)$/;
const ONLY_INTENTS = 'only the examples of intents are read';
const ENTITY = /\[([^\]]+)\](?:\(([^:)]+)(?::[^)]*)?\)|(\{[^}]*\}|\[\{[^\]]*\}\]))/g;

/** Parses an example's marks; undefined if an entity has no type. */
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

function readExample(out: Collector, written: string, line: number): void {
  const example = exampleOf(written.trim());
  if (example) readSpannedText(out, example, line);
  else
    out.fail(line, 1, 'an entity has no type; expected [words](type) or [words]{"entity": "type"}');
  out.end();
}

/**
 * Reads Rasa's YAML. `examples` is a text with one to a line, or a list, whose items may have
 * `text` and `metadata`.
 */
function readYaml(out: Collector, source: string): void {
  const lineCounter = new LineCounter();
  const lineOf = ({ range }: Node) => Math.max(1, lineCounter.linePos(range?.[0] ?? 0).line);
  const options = { lineCounter, schema: 'failsafe', uniqueKeys: false, prettyErrors: false };
  for (const { errors, contents } of parseAllDocuments(source, options)) {
    for (const { pos, message } of errors)
      out.refuse(
        Math.max(1, lineCounter.linePos(pos[0]).line),
        `this is not valid YAML: ${message}`,
      );
    const nlu = isMap(contents) ? contents.get('nlu') : undefined;
    for (const item of isSeq(nlu) ? nlu.items : []) {
      const examples = isMap(item) && item.has('intent') ? item.get('examples', true) : undefined;
      if (!examples) out.note(ONLY_INTENTS);
      for (const each of isSeq(examples) ? examples.items : []) {
        const text = isMap(each) ? each.get('text', true) : each;
        if (isScalar(text)) readExample(out, String(text.value), lineOf(text));
        else out.report(lineOf(each as Node), 1, 'expected an example, or "text:" and an example');
      }
      if (!isScalar(examples)) continue;
      const first = lineOf(examples) + Number(examples.type?.startsWith('BLOCK') ?? false);
      String(examples.value)
        .split('\n')
        .forEach((row, at) => {
          const written = EXAMPLE.exec(row)?.[1];
          if (written) readExample(out, written, first + at);
          else if (/^\s*[^\s#]/.test(row))
            out.report(first + at, 1, 'expected "- " before the example');
        });
    }
  }
}

const read: OpenReader = (out, sample) => {
  if (
    !sample.some((line) => HEADING.test(line)) ||
    sample.some((line) => line.startsWith('nlu:'))
  ) {
    const rows: string[] = [];
    return byLine(
      (row) => rows.push(row),
      () => readYaml(out, rows.join('\n')),
    );
  }
  let isInIntent = false;
  return byLine((row, line) => {
    const [section, written] = [HEADING.exec(row)?.[1], EXAMPLE.exec(row)?.[1]];
    if (section) isInIntent = section === 'intent';
    if (section && !isInIntent) out.note(ONLY_INTENTS);
    if (written && isInIntent) readExample(out, written, line);
  });
};

export const rasa = {
  title: 'Rasa examples',
  extension: '.yml',
  recognises: ({ lines }) =>
    lines.some((line) => /^(?:[\s-]*|## ?)intent:/.test(line)) &&
    lines.some((line) => /^nlu:\s*(?:#.*)?$|^## ?intent:/.test(line)),
  read,
  ofWholeTexts: true,
} satisfies Format;
