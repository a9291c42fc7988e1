// The documents of a corpus's sentences.
import type { Annotation, Doc, Fields, Source } from '../document/doc';
import { isPrefixed, isSpanTagSet, OUTSIDE } from '../document/iob';
import { annotationsOf, wordsIn } from '../document/projection';
import { hullOf } from '../base/range';
import { commentOf, withMultiwords } from './conllu-block';
import { tagsOf } from './format';
import { wordsLaidOut } from './layout';
import { annotationsOfMarks } from './marks';
import { fieldsOf } from './record';
import { rowsSource, tableSource } from './row-sources';
import type { Sentence, TokenMarks } from './sentence';

/** The documents of sentences that were read with `records` and `fields`. */
export function docsOf(sentences: readonly Sentence[]): Doc[] {
  const loose = sentences.filter(({ doc }) => !doc);
  const isSpans = areSpans(loose);
  const groups: Sentence[][] = [];
  sentences.forEach((sentence, at) => {
    if (startsDoc(sentence, sentences[at - 1])) groups.push([]);
    groups.at(-1)!.push(sentence);
  });
  return groups.map((group) => {
    const first = group[0]!;
    if (first.doc) return first.doc;
    const [source, { file }] = [tableSource(first), first];
    const doc = laidOutDoc(group, isSpans, fieldsInComments(first), source);
    return file === undefined ? doc : { ...doc, file };
  });
}

export const startsDoc = (sentence: Sentence, before: Sentence | undefined): boolean =>
  !before ||
  sentence.doc !== before.doc ||
  (!sentence.doc && (!!sentence.startsDocument || sentence.file !== before.file));

/** Whether the tags mark spans, if there are any. */
export function areSpans(sentences: readonly Sentence[]): boolean {
  const tags = [...tagsOf(sentences)];
  return tags.every((tag) => tag === OUTSIDE) || isSpanTagSet(tags);
}

/** A sentence as a document by itself. */
export function docOfSentence(sentence: Sentence): Doc {
  const isSpans = sentence.tokens.every(({ tag = OUTSIDE }) => tag === OUTSIDE || isPrefixed(tag));
  return laidOutDoc([{ ...sentence, conll: undefined }], isSpans, new Map());
}

/** A record that is one sentence. Its `marks` may nest, and so say more than its tags. */
export function docOfTokens(
  sentence: Sentence,
  isSpans: boolean,
  fields: Fields,
  marks?: TokenMarks,
): Doc {
  return laidOutDoc([{ ...sentence, marks }], isSpans, fields, { format: 'tokens', written: '' });
}

/** A sentence to a line. With a `source`, each sentence's own rows are kept too. */
function laidOutDoc(
  sentences: readonly Sentence[],
  isSpans: boolean,
  fields: Fields,
  source?: Source,
): Doc {
  const annotations: Annotation[] = [];
  const add = ({ kind, label, at, p, source: own }: Omit<Annotation, 'id'>) => {
    const annotation: Annotation = { id: `${annotations.length}`, kind, label, at };
    if (p !== undefined) annotation.p = p;
    if (own) annotation.source = own;
    annotations.push(annotation);
  };
  const lines: string[] = [];
  let offset = 0;
  const laid = sentences.map((sentence) => {
    const { text, words } = wordsLaidOut(withMultiwords(sentence), offset);
    lines.push(text);
    offset += text.length + 1;
    const rows = source && rowsSource(sentence);
    if (rows) add({ kind: 'sentence', label: '', at: [hullOf(words)], source: rows });
    const { tokens, marks } = sentence;
    if (marks)
      annotations.push(...annotationsOfMarks(words, marks, lines.length > 1 ? `${offset} ` : ''));
    for (const each of annotationsOfTokens(words, tokens, isSpans))
      if (!marks || each.kind === 'review') add(each);
    return words;
  });
  const doc = { text: lines.join('\n'), sentences: laid, annotations, fields, isLaidOut: true };
  return source ? { ...doc, source } : doc;
}

/** Where a model chose the tags, each annotation has its span's probability, or else the least among its words. */
export function annotationsOfTokens(
  words: Doc['sentences'][number],
  tokens: Sentence['tokens'],
  isSpans: boolean,
): Omit<Annotation, 'id'>[] {
  const tags = tokens.map(({ tag }) => tag);
  const found = annotationsOf(words, tags, isSpans);
  if (tokens[0]?.p === undefined) return found;
  return found.map((annotation) => {
    const { start, end } = wordsIn(words, hullOf(annotation.at!)) ?? { start: 0, end: 0 };
    const least = tokens.slice(start, end).reduce((low, token) => Math.min(low, token.p ?? 1), 1);
    return {
      ...annotation,
      p: (annotation.kind === 'span' ? tokens[start]?.spanP : undefined) ?? least,
    };
  });
}

/** `# newdoc id`, and the fields that GUM writes as `# meta::`. */
function fieldsInComments({ conllu, conll }: Sentence): Fields {
  const lines = conllu?.lines.split('\n') ?? conll?.comments ?? [];
  const comments = lines.filter((line) => line.startsWith('#')).map(commentOf);
  const id = comments.find(([key]) => key === 'newdoc id')?.[1];
  const meta = comments.flatMap(([key, value]) =>
    key.startsWith('meta::') ? [[key.slice('meta::'.length), value] as const] : [],
  );
  return fieldsOf({ id, ...Object.fromEntries(meta) });
}
