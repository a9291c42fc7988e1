import { quote } from '../collector';
import { byLine, filledLines, type Format, type OpenReader, share } from '../format';

const PIECE = /[()]|[^\s()]+/g;
const LEAF = /\([^\s()]+\s+[^\s()]+\)/g;
/** Traces and Penn's other empty elements, and the notes of historical treebanks. */
const NO_WORD = /^(?:-NONE-|CODE|ID)$/;
/** The copyright box and comments. */
const NO_TREE = /^\s*(?:\*x\*|%%|#|;;|<)/;

const read: OpenReader = (out) => {
  let [depth, firstLine] = [0, 0];
  /** What the innermost bracket has had so far. Undefined once it has held a bracket. */
  let atoms: { text: string; line: number; column: number }[] | undefined;
  const finish = () => {
    if (depth > 0) out.fail(firstLine, 1, 'the tree is never closed');
    depth = 0;
    out.end();
  };
  const close = () => {
    const [tag, word] = atoms ?? [];
    if (tag && word && !NO_WORD.test(tag.text)) {
      const text = atoms!.slice(1).map((atom) => atom.text.replace(/\\([/*])/g, '$1'));
      out.add(text.join(' '), tag.text, word.line, word.column);
    }
    atoms = undefined;
    if (--depth === 0) out.end();
  };
  return byLine((row, line) => {
    if (depth === 0 && NO_TREE.test(row)) return;
    // A bracket without a label, or a root, begins a tree.
    if (/^\(\s*(?:\(|ROOT\b|TOP\b)/.test(row)) finish();
    for (const { 0: text, index } of row.matchAll(PIECE)) {
      const column = index + 1;
      if (text === '(') {
        if (atoms && atoms.length > 1)
          out.fail(line, column, `${quote(atoms[1]!.text)} has no tag`);
        if (depth++ === 0) firstLine = line;
        atoms = [];
      } else if (depth === 0) out.report(line, column, `${quote(text)} is outside any tree`);
      else if (text === ')') close();
      else if (atoms) atoms.push({ text, line, column });
      else out.fail(line, column, `${quote(text)} has no tag`);
    }
  }, finish);
};

export const trees = {
  title: 'Penn trees',
  extension: '.mrg',
  extensions: ['mrg', 'ptb'],
  recognises({ lines }) {
    const text = filledLines(lines)
      .filter((line) => !NO_TREE.test(line))
      .join(' ')
      .slice(0, 5000);
    if (!/^\s*\(\s*(?:[^\s()]+\s*)?\(/.test(text)) return false;
    const leaves = text.match(LEAF) ?? [];
    const strays = text.replace(LEAF, '()').match(/[\s)][^\s()]+/g) ?? [];
    return (
      strays.length * 5 < leaves.length && share(leaves, (leaf) => !/^\(\p{Ll}/u.test(leaf)) >= 0.5
    );
  },
  read,
} satisfies Format;
