import type { Range } from '../base/range';
import { InputError, type Problem } from '../base/problem';
import { setTags } from '../corpus/edit';
import type { ReadOptions } from '../corpus/options';
import { type Corpus, parseCorpus } from '../corpus/read';
import type { Place, Sentence } from '../corpus/sentence';
import { checkLabels, type Finding } from '../learning/check';
import { countTokens } from '../learning/split';
import type { ReportProgress } from './job';

/** The most suspect, of all files together. */
const MOST_FINDINGS = 1000;

interface CheckedFile {
  /** The file's text, in pieces. */
  pieces: string[];
  options: ReadOptions;
}

/** A stretch of a file, and the text that it has or is to have. */
interface Excerpt extends Range {
  text: string;
}

export interface Suspect {
  /** An index into the files that were checked. */
  file: number;
  /** The words, their tags and the likelier tags, each joined by spaces. */
  words: string;
  tags: string;
  suggested: string;
  p: number;
  /** Where the doubted tag stands. */
  place: Excerpt;
  /** The finding holds as long as all these stay as they are. */
  watched: Excerpt[];
  /** The edits that write the likelier tag; empty where the file cannot be edited in place. */
  fix: Excerpt[];
}

export interface CheckOutput {
  /** The most suspect first. */
  suspects: Suspect[];
  found: number;
  tokens: number;
}

/** Turns places in a text, whose lines end in LF or CRLF, into offsets. */
function placesIn(text: string) {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return {
    lineAt: (line: number) => text.slice(starts[line - 1], starts[line]).replace(/\r?\n$/, ''),
    passageAt({ line, column, length }: Place): Excerpt {
      const start = starts[line - 1]! + column - 1;
      return { start, end: start + length, text: text.slice(start, start + length) };
    },
  };
}

type ReadFile = Corpus & ReturnType<typeof placesIn>;

function suspectOf(finding: Finding, sentence: Sentence, file: ReadFile): Omit<Suspect, 'file'> {
  const { token, text, tag, suggested, pSuggested } = finding;
  const span = finding.span ?? { start: token, words: [text], tags: [tag], suggested: [suggested] };
  const { tokens } = sentence;
  const mended = tokens.map((each, i) => span.suggested[i - span.start] ?? each.tag);
  const edits = setTags(file, sentence, mended) ?? [];
  const places = tokens
    .slice(span.start, span.start + span.words.length)
    .flatMap(({ places }) => [places?.word, places?.tag].filter((place) => place !== undefined));
  const { places: own, line = 1, column = 1 } = tokens[token]!;
  return {
    words: span.words.join(' '),
    tags: span.tags.map((each) => each ?? '_').join(' '),
    suggested: span.suggested.join(' '),
    p: pSuggested,
    place: file.passageAt(own?.tag ?? own?.word ?? { line, column, length: text.length }),
    watched: [...places, ...edits].map((place) => file.passageAt(place)),
    fix: edits.map((edit) => ({ ...file.passageAt(edit), text: edit.text })),
  };
}

export function checkCorpus(given: CheckedFile[], report: ReportProgress): CheckOutput {
  report({ message: 'Reading the corpus' });
  const files = given.map(({ pieces, options }): ReadFile => {
    const text = pieces.join('');
    return { ...parseCorpus(text, { ...options, locate: true }), ...placesIn(text) };
  });
  const sentences = files.flatMap((file) => file.sentences);
  const owners = files.flatMap((file, index) => file.sentences.map(() => index));
  const problem: Problem | undefined = files.flatMap((file) => file.problems)[0];
  if (sentences.length === 0 && problem) throw new InputError(problem);
  const findings = checkLabels(sentences, {
    training: { unit: files[0]!.detected.format === 'lines' ? 'line' : 'token' },
    onProgress: (fraction, message) => report({ fraction, message }),
  });
  const suspects = findings.slice(0, MOST_FINDINGS).map((finding) => {
    const file = owners[finding.sentence]!;
    return { file, ...suspectOf(finding, sentences[finding.sentence]!, files[file]!) };
  });
  return { suspects, found: findings.length, tokens: countTokens(sentences) };
}
