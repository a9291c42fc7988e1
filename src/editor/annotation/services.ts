import type { Engine } from '../engine/engine';
import type { Services } from '../services';
import type { AnnotatedDocuments } from './annotated-documents';
import type { Learner } from './learner';

export interface AnnotationServices extends Services {
  annotated: AnnotatedDocuments;
  learner: Learner;
  /** Retrains and surveys, so that the engine that tags never waits for either. */
  learningEngine: Engine;
}
