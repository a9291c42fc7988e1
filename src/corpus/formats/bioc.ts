// BioC's XML. A document is read as the same one in BioC's JSON is.
import { Parser } from 'htmlparser2';
import { byLine, type Format, type OpenReader } from '../format';
import { JsonValues } from '../json/read';
import { isList, isObject, type JsonObject, JsonRecord } from '../json/records';

const LISTS = /^(?:passage|sentence|annotation|location|relation|node)$/;

const read: OpenReader = (out) => {
  const values = new JsonValues(out, 'spans', []);
  const open: { value: JsonObject; line: number }[] = [];
  let [line, text] = [1, ''];
  const parser = new Parser(
    {
      onopentag(_, attributes) {
        open.push({ value: { ...attributes }, line });
        text = '';
      },
      ontext: (piece) => (text += piece),
      onclosetag(name) {
        const [own, parent] = [open.pop()!, open.at(-1)?.value ?? {}];
        const [siblings, { infons }] = [parent[`${name}s`], parent];
        if (name === 'document') values.add(new JsonRecord(own.value, '', own.line, 1));
        else if (name === 'infon')
          parent.infons = { ...(isObject(infons) && infons), [String(own.value.key)]: text };
        else if (!LISTS.test(name)) parent[name] = text;
        else if (isList(siblings)) siblings.push(own.value);
        else parent[`${name}s`] = [own.value];
      },
    },
    { xmlMode: true },
  );
  return byLine(
    (row, number) => {
      line = number;
      parser.write(`${row}\n`);
    },
    () => parser.end(),
  );
};

export const bioc = {
  title: 'BioC XML',
  extension: '.xml',
  recognises({ lines }) {
    const start = lines.slice(0, 200).join(' ');
    return (
      /^\s*</.test(start) &&
      ['<collection', '<passage>', '<offset>'].every((tag) => start.includes(tag))
    );
  },
  read,
  ofWholeTexts: true,
} satisfies Format;
