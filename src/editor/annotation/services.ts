import type { TextLayouts } from '../documents/text-layouts';
import type { Engine } from '../../workers/engine';
import type { Services } from '../services';
import type { LabelFiles } from './labels/label-files';
import type { LearnedLayers } from './learned-layers';
import type { ReviewTexts } from './review-files';

export interface AnnotationServices extends Services {
  learned: LearnedLayers;
  labelFiles: LabelFiles;
  texts: ReviewTexts;
  layouts: TextLayouts;
  /** Retrains and surveys, so that the engine that tags never waits for either. */
  learningEngine: Engine;
}
