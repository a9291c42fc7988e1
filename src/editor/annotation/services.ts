import type { Engine } from '../engine/engine';
import type { Services } from '../services';
import type { AnnotatedDocuments } from './annotated-documents';
import type { LabelFiles } from './labels/label-files';
import type { Learner } from './learner';
import type { ProjectFiles } from './review-files';

export interface AnnotationServices extends Services {
  annotated: AnnotatedDocuments;
  learner: Learner;
  labelFiles: LabelFiles;
  project: ProjectFiles;
  /** Retrains and surveys, so that the engine that tags never waits for either. */
  learningEngine: Engine;
}
