// The CoNLL-U lines of a sentence whose text may have been edited since they were read.
import { hullOf } from '../base/range';
import type { Doc } from '../document/doc';
import { withWholeOffsets } from '../text/shares';
import type { TextToken } from '../text/tokens';
import { commentOf, ConlluBlock, documentComments } from './conllu-block';
import { hasOtherColumns, withMultiwords } from './conllu-block';
import { asWritten, shareOut, wordsLaidOut } from './layout';
import { lose, type Losses } from './losses';
import type { Sentence } from './sentence';
import type { AlignedWord } from './word-alignment';

type Conllu = NonNullable<Sentence['conllu']>;

/** A sentence's words, and the rows that a file gave them. */
export interface Rows extends Pick<Sentence, 'conll' | 'conllu' | 'startsDocument'> {
  words: readonly TextToken[];
  cells?: readonly (readonly string[])[];
}

const OF_WORD = ['lemma', 'upos', 'xpos', 'feats'];
const OF_TREE = ['head', 'deprel', 'deps'];

/**
 * An unchanged word keeps its columns. The tree stays only while each word has its old number.
 * `align` finds the file's tokens in the text, and `fit` cuts words as the annotations need them.
 */
export function conlluRows(
  text: string,
  conllu: Conllu,
  align: (tokens: readonly string[]) => AlignedWord[],
  fit: (words: readonly AlignedWord[]) => AlignedWord[],
  losses: Losses,
): Rows {
  const old = ConlluBlock.of({ tokens: [], conllu });
  const sentence = withMultiwords({ tokens: old.tokens(), text: old.comment('text'), conllu });
  const { tokens } = asWritten(sentence);
  let count = 0;
  const firsts = tokens.map(({ multiword }) => {
    const own = multiword?.count ?? 1;
    return (count += own) - own;
  });
  const found = align(tokens.map((token) => token.text)).flatMap((token): AlignedWord[] => {
    if (token.old === undefined) return [token];
    const [first, next = count] = [firsts[token.old]!, firsts[token.old + 1]];
    const own = sentence.tokens.slice(first, next);
    const words = own.map((word, at) => ({ ...token, ...word, old: first + at }));
    if (words.length > 1) shareOut(words, token.text, token.start);
    return words;
  });
  const words = withWholeMultiwords(text, fit(found));
  const { start, end } = hullOf(words);
  const isInPlace = words.length === count && words.every((word, at) => (word.old ?? at) === at);
  const kept = words.filter((word) => word.old !== undefined).length;
  const written = text.slice(start, end);
  if (isInPlace && kept === count && written === wordsLaidOut(sentence, 0).text.trim())
    return { words, conllu };

  const block = ConlluBlock.of({ tokens: withWholeOffsets(words), text: written });
  const spelled = block.comment('text');
  block.comments.splice(0, Infinity, ...old.comments);
  if (old.comment('text') !== undefined) block.setComment('text', spelled);
  words.forEach((word, at) => {
    for (const layer of isInPlace ? OF_TREE : []) block.set(at, layer, old.get(at, layer));
    if (word.old === undefined) return;
    for (const layer of OF_WORD) block.set(at, layer, old.get(word.old, layer));
    const spaceAfter = block.get(at, 'misc:SpaceAfter');
    block.set(at, 'misc', old.get(word.old, 'misc'));
    // Whether a space follows the sentence is not for its text to say.
    if (at + 1 < words.length || word.old + 1 < count) block.set(at, 'misc:SpaceAfter', spaceAfter);
  });
  if (isInPlace) block.copyEmptyNodes(old);
  else lose(losses, 'trees', Number(old.get(0, 'head') !== undefined));
  lose(losses, 'words', hasOtherColumns(conllu.lines, conllu.layer) ? count - kept : 0);
  return { words, conllu: { ...conllu, lines: block.toString().trimEnd() } };
}

/** The words of a multiword token that has been cut anew are spelled as the text has them. */
function withWholeMultiwords(text: string, words: readonly AlignedWord[]): AlignedWord[] {
  let whole = 0;
  return words.map((word, at) => {
    const own = words.slice(at, at + (word.multiword?.count ?? 0));
    if (own.length > 1 && own.every(({ old }, index) => old === word.old! + index))
      whole = at + own.length;
    if (at < whole || word.end === word.start) return word;
    const spelled = text.slice(word.start, word.end);
    const { start, end, old } = word;
    return { text: spelled, start, end, old: spelled === word.text ? old : undefined };
  });
}

const isOfDocument = (line: string) => /^#\s*(?:newdoc\b|meta::|global\.)/.test(line);

/** What opens the document stands before its first sentence, whichever that is by now. */
export function withDocumentComments(doc: Doc, rows: readonly Rows[]): Rows[] {
  if (doc.source?.format !== 'conllu' || rows.length === 0) return [...rows];
  const all = [...rows];
  const opener = all.findIndex(({ conllu }) => conllu);
  const linesAt = (at: number) => all[at]?.conllu?.lines.split('\n') ?? [];
  const replace = (at: number, lines: readonly string[]) => {
    all[at] = { ...all[at]!, conllu: { ...all[opener]!.conllu!, lines: lines.join('\n') } };
  };
  if (opener < 0) return all;
  const own = linesAt(opener).filter(isOfDocument);
  const keys = new Set(own.map((line) => commentOf(line)[0]));
  const isMarked = keys.has('newdoc') || keys.has('newdoc id');
  const gained = (doc.fields.size > 0 ? documentComments(doc.fields) : []).filter((line) =>
    line.startsWith('# newdoc') ? !isMarked && line.includes('=') : !keys.has(commentOf(line)[0]),
  );
  if (opener === 0 && gained.length === 0) return all;
  replace(
    opener,
    linesAt(opener).filter((line) => !isOfDocument(line)),
  );
  const { words } = all[0]!;
  const { start, end } = hullOf(words);
  const first = { tokens: withWholeOffsets(words), text: doc.text.slice(start, end) };
  const lines = opener === 0 ? linesAt(0) : [ConlluBlock.of(first).toString().trimEnd()];
  replace(0, [...own, ...gained, ...lines]);
  return all;
}
