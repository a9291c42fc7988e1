import type { Services } from '../services';
import type { AnnotatedDocuments } from './annotated-documents';
import type { Learner } from './learner';

export interface AnnotationServices extends Services {
  annotated: AnnotatedDocuments;
  learner: Learner;
}
