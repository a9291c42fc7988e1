import type { Doc } from '../document/doc';
import { hasOtherColumns, withMultiwords } from './conllu-block';
import { docOfSentence } from './docs';
import { FILE_COMMENT, onOneLine, type SentenceWriter, type WriteOptions } from './format';
import { aboutFormat, type OutputFormat } from './formats';
import { standoffText } from './formats/brat-writer';
import { countFields, heldOf, isRejectedTask } from './span-view';
import { withContractions } from './layout';
import { countBeyondTags, lose, type Losses } from './losses';
import { withoutWords } from './marks';
import { fieldsOf } from './record';
import { countColumns } from './row-sources';
import type { Sentence } from './sentence';
import { framesWithout, treeWithout } from './treebank';

export type OpenedWriter = Required<SentenceWriter>;

const NO_DOC: Doc = { text: '', sentences: [], annotations: [], fields: new Map() };

/**
 * For output in pieces. `sample` is the first sentences, from which the writer learns the tags.
 * A format of whole documents writes a sentence's `doc`, once. What it cannot hold is added to `losses`.
 */
export function openWriter(
  format: OutputFormat,
  options: WriteOptions,
  sample: readonly Sentence[],
  losses: Losses = {},
): OpenedWriter {
  const about = aboutFormat(format);
  const docs = [...new Set(sample.flatMap(({ doc }) => doc ?? []))];
  const ofDocs = about.writeDocs?.(docs, losses);
  const ofSentences = about.write?.(options, sample);
  const isOfText = about.ofWholeTexts ?? about.writesText;
  const { head = '', tail = '' } = (ofDocs ?? ofSentences)!;
  const holdsFields = about.holds?.includes('fields') || undefined;
  let last: Doc | undefined;
  let isLeftOut = false;
  const open = (doc: Doc): string => {
    isLeftOut = isRejectedTask(doc) && doc.source?.format !== format;
    lose(losses, 'rejected', Number(isLeftOut));
    if (isLeftOut) return '';
    if (format === 'entities') return '';
    countColumns(doc, format, losses);
    countFields(doc, format, about, losses);
    if (ofDocs) return ofDocs.doc(heldOf(doc, format, about, losses));
    countBeyondTags(doc, losses);
    return '';
  };
  /** The document with a field for its file, which a format without fields takes as its id. */
  const named = (doc: Doc, file: string | undefined): Doc => {
    const key = holdsFields && (format !== 'conllu' || doc.fields.has('id')) ? 'file' : 'id';
    const isWanted =
      options.namesFiles && file !== undefined && !about.standoff && (holdsFields ?? ofDocs);
    return isWanted && !doc.fields.has(key)
      ? { ...doc, fields: new Map([...doc.fields, ...fieldsOf({ [key]: file })]) }
      : doc;
  };
  const headingOf = ({ startsFile, file, conllu }: Sentence) =>
    startsFile && options.namesFiles && (format === 'conllu' ? conllu : !holdsFields && !ofDocs)
      ? (about.heading?.(file!) ?? `${FILE_COMMENT}${onOneLine(file!)}\n`)
      : '';
  const write = (sentence: Sentence): string => {
    const { doc, conllu, file } = sentence;
    const whole = doc && doc !== last ? open(named(doc, file)) : '';
    last = doc;
    if (!about.holds?.includes('parses')) lose(losses, 'parses', Number(!!sentence.syntax));
    if (!about.holds?.includes('frames')) lose(losses, 'frames', sentence.frames?.length ?? 0);
    else if (format === 'props' && !sentence.frames)
      lose(losses, 'tags', sentence.tokens.filter(({ tag }) => tag).length);
    if (doc && (ofDocs ?? isLeftOut)) return whole;
    if (conllu && !doc && !['conllu', 'text', 'entities'].includes(format))
      lose(losses, 'columns', Number(hasOtherColumns(conllu.lines, conllu.layer)));
    const marks = doc ? undefined : sentence.marks;
    if (marks && !ofDocs && format !== 'entities') countBeyondTags(docOfSentence(sentence), losses);
    // Marks count the words, so those of a multiword token must stay apart.
    const shown = withoutHidden(
      isOfText && !(marks && ofDocs) ? withContractions(withMultiwords(sentence)) : sentence,
    );
    if (shown.tokens.length === 0) return '';
    if (ofDocs) return open(named(docOfSentence({ ...shown, conllu: undefined }), file));
    if (about.ofWholeTexts) lose(losses, 'untagged', shown.tokens.filter(({ tag }) => !tag).length);
    if (!options.namesFiles || !holdsFields) return ofSentences!.sentence(shown);
    const startsDocument = shown.startsDocument ?? shown.startsFile;
    return ofSentences!.sentence({ ...shown, startsDocument, doc: named(doc ?? NO_DOC, file) });
  };
  return { head, tail, sentence: (sentence) => headingOf(sentence) + write(sentence) };
}

/** Writes the one text file that goes with one file of standoff annotations. */
export function openTextWriter(): OpenedWriter {
  const lines = openWriter('text', {}, []);
  let [last, isEnded]: [Doc | undefined, boolean] = [undefined, true];
  return {
    ...lines,
    sentence(sentence) {
      const { doc } = sentence;
      if (doc && (doc === last || isRejectedTask(doc))) return '';
      const text = doc ? standoffText(doc) : lines.sentence(sentence);
      if (text === '') return '';
      const parting = isEnded ? '' : '\n';
      [last, isEnded] = [doc, text.endsWith('\n')];
      return parting + text;
    },
  };
}

/** Writes sentences in a format. For a standoff format this is the annotations alone. */
export function formatCorpus(
  sentences: readonly Sentence[],
  format: OutputFormat,
  options: WriteOptions = {},
  losses: Losses = {},
): string {
  const writer = openWriter(format, options, sentences, losses);
  return (
    writer.head + sentences.map((sentence) => writer.sentence(sentence)).join('') + writer.tail
  );
}

/** A parsed sentence, less a tree that was only a step to its roles. Writing those alone loses nothing. */
export const withoutUnaskedTree = (sentence: Sentence, format: OutputFormat): Sentence =>
  format === 'props' && sentence.frames ? { ...sentence, syntax: undefined } : sentence;

export function withoutHidden(sentence: Sentence): Sentence {
  const { tokens, kBest, marks, syntax, frames, layers } = sentence;
  if (!tokens.some(({ hidden }) => hidden)) return sentence;
  const isShown = (_: unknown, index: number) => !tokens[index]!.hidden;
  const isHidden = (index: number) => !!tokens[index]!.hidden;
  const shown = tokens.filter(isShown);
  // A span whose first token is hidden must not come out as a stray inside tag.
  shown.forEach((token, index) => {
    const type = token.tag?.startsWith('I-') ? token.tag.slice(2) : undefined;
    if (type && shown[index - 1]?.tag?.slice(2) !== type)
      shown[index] = { ...token, tag: `B-${type}` };
  });
  return {
    ...sentence,
    tokens: shown,
    marks: marks && withoutWords(marks, isHidden),
    syntax: syntax && treeWithout(syntax, isHidden),
    frames: frames && framesWithout(frames, isHidden),
    layers: layers?.map((each) => ({
      ...each,
      tokens: withoutHidden({ tokens: [...each.tokens] }).tokens,
    })),
    kBest: kBest?.map((path) => ({ ...path, tags: path.tags.filter(isShown) })),
  };
}
