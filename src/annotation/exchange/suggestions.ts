// Another model's output comes in as suggestions, which are no annotations.
import { writtenBy } from '../../corpus/span-view';
import { LABEL_STUDIO } from '../../corpus/json/label-studio';
import type { TaskLayout } from '../../corpus/json/task-marks';
import type { Annotation, Doc } from '../../document/doc';
import { SUGGESTED } from '../../document/sentence';
import { isLabelled } from '../store/entry';

const SCORE = /"(?:score|p|prob|probability|confidence)":\s*(\d[\d.]*(?:e-?\d+)?)/i;

/** A task of Label Studio's that has only a prediction. */
export const isPredicted = (doc: Doc): boolean =>
  !!writtenBy<TaskLayout>(LABEL_STUDIO, doc)?.guessed;

export const isSuggested = ({ layer }: Pick<Annotation, 'layer'>): boolean => layer === SUGGESTED;

function suggestionOf({ id, kind, label, at, p, source }: Annotation): Annotation {
  const score = p ?? Number(SCORE.exec(source?.written ?? '')?.[1]);
  return {
    id,
    kind,
    label,
    at,
    layer: SUGGESTED,
    value: score <= 1 ? String(Number(score.toFixed(4))) : undefined,
  };
}

/** Turns a document's spans and tags into suggestions, so that nothing in it counts as reviewed. */
export const asSuggestions = (doc: Doc): Doc => ({
  ...doc,
  annotations: doc.annotations.flatMap((each) =>
    isLabelled(each) ? suggestionOf(each) : each.layer ? each : [],
  ),
});

/** Links, attributes and labels of texts, which cannot be suggestions. */
export const countUnsuggested = ({ annotations }: Doc): number =>
  annotations.filter(({ at, layer }) => !at && !layer).length;
