import { docsOf } from '../../src/corpus/docs';
import { sentencesByLine } from '../../src/corpus/spanned-text';
import { writeDocs } from '../../src/corpus/write-docs';
import { read } from './helpers';

export const readDocs = (input, options = {}) =>
  docsOf(read(input, { records: true, fields: true, ...options }).sentences);

export const written = (docs, format) => writeDocs(docs, format).files.at(-1).content;
export const linesOf = (...records) => records.map((each) => `${JSON.stringify(each)}\n`).join('');
export const recordsIn = (text) => text.trim().split('\n').map(JSON.parse);

/** As a project gives a document back: with other ids. */
function renumbered(doc) {
  const ids = new Map(doc.annotations.map(({ id }, at) => [id, `n${doc.annotations.length - at}`]));
  const annotations = doc.annotations.map((each) => ({
    ...each,
    id: ids.get(each.id),
    ...(each.ends && { ends: each.ends.map(({ role, id }) => ({ role, id: ids.get(id) })) }),
  }));
  return { ...doc, annotations };
}

/** With `inserted` in the place of `length` units at `at`, and cut into words anew by our rules. */
export function edited(doc, at, length, inserted) {
  const text = doc.text.slice(0, at) + inserted + doc.text.slice(at + length);
  const by = inserted.length - length;
  const moved = ({ start, end }) => {
    const from = start >= at + length ? start + by : Math.min(start, at);
    return { start: from, end: Math.max(from, end > at ? Math.max(at, end + by) : end) };
  };
  const annotations = doc.annotations.map((each) =>
    each.at ? { ...each, at: each.at.map(moved) } : each,
  );
  return { ...doc, text, sentences: sentencesByLine(text), annotations };
}

export const HEADING = '# 🙂 Notes\n\n';
export const withHeading = (doc) => edited(doc, 0, 0, HEADING);
export const stored = (doc) => renumbered(edited(withHeading(doc), 0, HEADING.length, ''));

/** What the annotations say, without ids and sources. */
export function meaningOf({ text, annotations }) {
  const byId = new Map(annotations.map((each) => [each.id, each]));
  const said = ({ label, at = [], ends = [], value, layer }) =>
    [
      layer && `${layer}:`,
      label,
      ...at.map(({ start, end }) => JSON.stringify(text.slice(start, end))),
      ...ends.map(({ role, id }) => `${role}(${said(byId.get(id))})`),
      value,
    ]
      .filter(Boolean)
      .join(' ');
  return annotations.filter(({ kind }) => kind !== 'review' && kind !== 'sentence').map(said);
}

export const withAnnotations = (doc, change) => ({ ...doc, annotations: change(doc.annotations) });

export function spanOver({ text }, words, label, id = words) {
  const start = text.indexOf(words);
  return { id, kind: 'span', label, at: [{ start, end: start + words.length }] };
}

export const linkOf = (label, from, to) => ({
  id: `${from}>${to}`,
  kind: 'link',
  label,
  ends: [
    { role: 'from', id: from },
    { role: 'to', id: to },
  ],
});
