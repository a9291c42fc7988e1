// WebAnno TSV 3, which INCEpTION reads and writes too.
import { isPrefixed, OUTSIDE } from '../../document/iob';
import { filledLines, type Format, onOneLine, type OpenWriter, tagsOf } from '../format';
import { standoffOf } from '../standoff';
import { ROW, WebannoReader } from './webanno-reader';

const DKPRO = 'de.tudarmstadt.ukp.dkpro.core.api';
/** Any other backslash reads as itself, also in readers that know no escapes. */
const LIKE_ESCAPE = /\\(?=[\\tnrfb[\]|_;*-])/g;

const escaped = (text: string) => onOneLine(text).replace(/[\\[\]|_;*]|->/g, '\\$&');

const write: OpenWriter = (_, sample) => {
  const isOfSpans = [...tagsOf(sample)].every((tag) => tag === OUTSIDE || isPrefixed(tag));
  const layer = isOfSpans
    ? 'ner.type.NamedEntity|identifier|value'
    : 'lexmorph.type.pos.POS|PosValue';
  let [count, offset, spanCount] = [0, 0, 0];
  return {
    head: `#FORMAT=WebAnno TSV 3.3\n#T_SP=${DKPRO}.${layer}\n\n`,
    sentence(sentence) {
      const laid = standoffOf(sentence, 'utf-16');
      const indent = laid.tokens[0]!.start;
      const text = onOneLine(laid.text.slice(indent, laid.tokens.at(-1)!.end));
      const cells = laid.tokens.map((): string => (isOfSpans ? '_\t_' : '_'));
      for (const { first, last, label } of laid.spans) {
        const number = last > first ? `[${++spanCount}]` : '';
        cells.fill(`${isOfSpans ? `*${number}\t` : ''}${escaped(label)}${number}`, first, last + 1);
      }
      count++;
      const rows = laid.tokens.map(({ start, end }, at) => {
        const word = onOneLine(laid.text.slice(start, end));
        return `${count}-${at + 1}\t${offset + start - indent}-${offset + end - indent}\t${word}\t${cells[at]!}\t\n`;
      });
      offset += text.length + 1;
      return `\n#Text=${text.replace(LIKE_ESCAPE, '\\\\')}\n${rows.join('')}`;
    },
  };
};

export const webanno = {
  title: 'WebAnno TSV',
  extension: '.tsv',
  hint: 'For INCEpTION and WebAnno',
  recognises: ({ lines }) =>
    filledLines(lines)
      .slice(0, 5)
      .some((line) => line.startsWith('#FORMAT=WebAnno TSV 3')) ||
    lines.some((line, at) => line.startsWith('#Text=') && ROW.test(lines[at + 1] ?? '')),
  read: (out) => new WebannoReader(out),
  write,
  ofWholeTexts: true,
} satisfies Format;
