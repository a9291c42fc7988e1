import { matchEnd } from '../../characters';
import type { Draft } from '../draft';
import { maskInlineMarkdown } from '../markdown/inline';

const LINE_LEADER = /[ \t]*(?:\/{2,}[!<]?|#+[':]?|-{2,}(?: [|^])?)?/y;
const BLOCK_LEADER = /(?:[ \t]*\*+(?!\S)|^[*!|]+)?/y;

const FENCE = /^(?:```|~~~)/;
const EXAMPLE_TAG = /^[@\\](?:example|code)\b/;
/** Instructions to tools, and ruled lines. */
const DIRECTIVE = new RegExp(
  String.raw`^(?:!/|-\*-|@ts-|<reference|eslint|prettier-|istanbul |[cv]8 ignore|noqa|type: |` +
    String.raw`pylint:|pragma|fmt:|go:|nolint|NOLINT|shellcheck |rubocop:|SPDX-|#?(?:end)?region\b|` +
    String.raw`\.\. |[^\p{L}\p{N}]+$)`,
  'u',
);
const CODE_LINE = [
  /[{}]$|[)\]];$|^[})\]]|^(?:return|break|continue)(?: \S+)?;$/,
  /^(?:(?:const|let|var|int|auto) )?[\w.$[\]]+ [-+*/:|]?= /,
  /^(?:await |return )?[\w.$:]+\(.*[(),]$/,
  // Python has no braces or semicolons to give it away.
  /^(?:(?:el)?if|while|with|except|class|async \w+) (?:\S+(?: as \w+)?|not \S+|.*(?:[=<>]=?|\w[([.]\w|\w\(| is (?:not )?None).*):$/,
  /^(?:for [\w, ()]+ in \S+(?:, \S+)*:|(?:else|try|finally|except):|pass|break|continue)$/,
  /^(?:return|yield|raise|assert|del|print) (?:not )?(?:[\w.]*[_([.]\S*[^\s.](?:, \S+)*|None|True|False|\S+ (?:[=!<>]=|[-+*/%]) .*)$/,
  /^\w[\w.]*(?:, \w[\w.]*)+ = |^\w[\w.]*(?:\[.*\]|: \S+) [-+*/]?= |^\w[\w.]*[-+*/]?=\S+$/,
  /^(?:raise|return) [\w.]+\(.*\)$|^class \w+\(.*\):|^assert \S+ (?:is|in|not) |^\w+ {2,}= /,
  /^(?:import [\w.]+$|from \S+ import |import .* from ['"]|#include|def \w+\(|\$ )/,
];
const TYPE = String.raw`(?:\s+\{.{0,200}?\}(?=\s|$))?`;
/** A doc tag with the type and name that it takes, a section's heading, or a parameter's label. */
const TAG = new RegExp(
  String.raw`^(?:[@\\](?:t?param|arg|argument|prop|property|template|typedef|typeParam)` +
    String.raw`(?:\[[\w,]+\])?${TYPE}\s+\S+(?:\s+-(?=\s))?|[@\\][a-zA-Z]+${TYPE}|` +
    String.raw`:(?:r?type\b.*|[a-z]+(?: [^:]{1,60})?:(?=\s|$))|` +
    String.raw`(?:Args|Arguments|Parameters|Returns|Yields|Raises|Attributes|Examples?):?$|` +
    String.raw`\w+ : .*|(?:TODO|FIXME|XXX|HACK|NOTE)(?:\([^)]{0,40}\))?:)`,
);
const PARAMETER_LABEL = /^\*{0,2}\w+(?: \([^)]{1,60}\))?:(?=\s)/;
const PARAMETER_SECTION = /^(?:Args|Arguments|Raises|Attributes|Returns|Yields):/;
const CODE_INDENT = 4;

function isCode(line: string): boolean {
  return !line.includes('{@') && CODE_LINE.some((pattern) => pattern.test(line));
}

/** Masks the leaders, tags and code of a comment, line by line; what is left reads as Markdown. */
function maskComment(draft: Draft, leader: RegExp): void {
  const { text } = draft;
  /** Which kind of code sample or list the line above was part of. */
  let within: 'fence' | 'example' | 'doctest' | 'indented' | 'parameters' | undefined;
  let proseIndent = Infinity;
  let followsBlank = false;
  let start = 0;
  for (const source of text.split('\n')) {
    const contentStart = matchEnd(leader, text, start);
    const content = source.slice(contentStart - start).trimEnd();
    const line = content.trimStart();
    const indent = content.replace(/^\t/, '    ').length - line.length;
    const lineStart = contentStart + content.length - line.length;
    const isIndented = indent >= proseIndent + CODE_INDENT;

    const isFence = FENCE.test(line);
    if (isFence) within = within === 'fence' ? undefined : 'fence';
    else if (within === 'fence') within = 'fence';
    else if (EXAMPLE_TAG.test(line)) within = 'example';
    else if (within === 'example') within = /^[@\\]\w/.test(line) ? undefined : within;
    else if (line.startsWith('>>>')) within = 'doctest';
    else if (PARAMETER_SECTION.test(line)) within = 'parameters';
    else if (line === '' || (within === 'indented' && !isIndented)) within = undefined;
    else if (followsBlank && isIndented) within = 'indented';

    const label = TAG.exec(line) ?? (within === 'parameters' ? PARAMETER_LABEL.exec(line) : null);
    const isSample = isFence || (within !== undefined && within !== 'parameters');
    if (isSample || DIRECTIVE.test(line) || (!label && isCode(line))) {
      draft.blank(start, start + source.length);
    } else {
      draft.blank(start, lineStart + (label?.[0].length ?? 0));
      if (label) draft.breakAt(start);
      // The first line of a block comment has no indentation of its own.
      if (line !== '' && (start > 0 || leader === LINE_LEADER)) proseIndent = indent;
    }
    followsBlank = line === '';
    start += source.length + 1;
  }
  maskInlineMarkdown(draft);
}

export const maskLineComments = (draft: Draft) => maskComment(draft, LINE_LEADER);
export const maskBlockComment = (draft: Draft) => maskComment(draft, BLOCK_LEADER);
