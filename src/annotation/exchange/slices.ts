// Parts of a document, as documents.
import { hullOf, type Range } from '../../base/range';
import type { Annotation, Doc } from '../../document/doc';
import { withoutDangling } from '../editing/add';

const isWithin = (outer: Range) => (at: Range) => at.start >= outer.start && at.end <= outer.end;

/** The document with only these sentences and the annotations in them. Its text stays whole. */
export function withSentences(doc: Doc, runs: readonly Doc['sentences'][]): Doc {
  const hulls = runs.map((run) => hullOf(run.map(hullOf)));
  // A span may have white space at its edges.
  const isKept = ({ start, end }: Range) => {
    const covered = doc.text.slice(start, end);
    const trimmed = {
      start: end - covered.trimStart().length,
      end: start + covered.trimEnd().length,
    };
    return hulls.some((hull) => isWithin(hull)(trimmed));
  };
  const annotations = doc.annotations.flatMap((each): Annotation | [] => {
    const at = each.at?.filter(isKept);
    if (each.kind === 'review') return at!.length > 0 ? { ...each, at } : [];
    return at?.length === each.at?.length ? each : [];
  });
  return { ...doc, sentences: runs.flat(), annotations: withoutDangling(annotations) };
}

/** A run of sentences as a text of its own. */
export function sliceOf(doc: Doc, run: Doc['sentences']): Doc {
  const { start, end } = hullOf(run.map(hullOf));
  const inside = (offset: number) => Math.max(0, Math.min(end, offset) - start);
  const moved = <At extends Range>(at: At): At => ({
    ...at,
    start: inside(at.start),
    end: inside(at.end),
  });
  return {
    ...doc,
    text: doc.text.slice(start, end),
    sentences: run.map((words) => words.map(moved)),
    annotations: withSentences(doc, [run]).annotations.map((each) => ({
      ...each,
      at: each.at?.map(moved),
    })),
  };
}
