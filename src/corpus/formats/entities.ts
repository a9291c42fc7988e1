// A table with a row for each entity.
import { spansOf } from '../../document/iob';
import { type Format, onOneLine, type OpenWriter } from '../format';
import { layOut } from '../layout';
import { idOf } from '../record';
import type { Sentence, Token, TokenMarks } from '../sentence';
import { csvRow } from '../tables/csv-cells';

const HEAD = ['file', 'id', 'line', 'column', 'start', 'end', 'text', 'name', 'label', 'p'];
const TITLE =
  /^(?:Mrs?|Ms|Mx|Miss|Master|Dr|Doctor|Prof|Professor|Sir|Dame|Lady|Lord|Madame?|Mme|Mlle|Monsieur|Herr|Frau|Señora?|Don|Doña|Rev|Reverend|Father|Sister|Aunt|Uncle|Capt|Captain|Col|Colonel|Gen|General|Major|Lt|Lieutenant|Sgt|Sergeant|Admiral|Judge|Justice|President|Senator|Governor|King|Queen|Prince|Princess|Count|Countess|Duke|Duchess)\.?$/;

/** The spans of a sentence's tags, each with its probability if a model chose it. */
export const spansWithChances = (tokens: readonly Token[]): TokenMarks['spans'] =>
  spansOf(tokens.map(({ tag }) => tag)).map((span) => ({ ...span, p: tokens[span.start]!.spanP }));

/** Where the titles before a name begin, as in "Rev. Mr. Collins". */
function titleBefore(tokens: readonly Token[], start: number): number {
  const word = start - (tokens[start - 1]?.text === '.' ? 2 : 1);
  const isTitle =
    TITLE.test(tokens[word]?.text ?? '') && (word + 1 === start || tokens[word]!.text.length < 5);
  return isTitle ? titleBefore(tokens, word) : start;
}

function rowsOf(sentence: Sentence): string {
  const { tokens, file = '', doc, layers = [], marks } = sentence;
  const spans = [
    marks?.spans ?? spansWithChances(tokens),
    ...layers.map((each) => spansWithChances(each.tokens)),
  ].flat();
  const { text, starts } = spans.length > 0 ? layOut(sentence) : { text: '', starts: [] };
  const spelled = (start: number, end: number) =>
    onOneLine(text.slice(starts[start], starts[end - 1]! + tokens[end - 1]!.text.length));
  const rows = spans
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, type, p }) => {
      const [first, last] = [tokens[start]!, tokens[end - 1]!];
      const place = [first.line, first.column, first.start, last.end].map(
        (each) => `${each ?? ''}`,
      );
      const names = [spelled(start, end), spelled(titleBefore(tokens, start), end)];
      return csvRow([
        file,
        (doc && idOf(doc)) ?? '',
        ...place,
        ...names,
        type,
        p?.toFixed(4) ?? '',
      ]);
    });
  return rows.join('');
}

const write: OpenWriter = () => ({ head: csvRow(HEAD), sentence: rowsOf });

export const entityTable = {
  title: 'table of entities',
  extension: '.csv',
  hint: 'A row for each, for spreadsheets',
  write,
  heading: () => '',
  writesApart: true,
  showsProbability: true,
  holdsLayers: true,
} satisfies Format;
