import type { Project } from '../project/project';
import type { AnnotatedDocuments } from './annotation/annotated-documents';
import type { Workspace } from './project/workspace';
import type { Cutters } from './documents/cutters';
import type { Documents } from './documents/documents';
import type { Engine } from '../workers/engine';
import type { JobRunner } from '../jobs/protocol';
import type { Layers } from './layers/layers';
import type { ModelLayers } from './layers/model-layers';
import type { Shell } from './shell';
import type { Messages } from './ui/messages';

/** What features share. Each is made once, in features.ts. */
export interface Services extends Shell {
  messages: Messages;
  documents: Documents;
  annotated: AnnotatedDocuments;
  cutters: Cutters;
  /** Every layer that is shown. */
  layers: Layers;
  /** The layers that come from the `models` setting. */
  models: ModelLayers;
  /** The workspace's annotations. */
  project: Project;
  workspace: Workspace;
  /** Scores and decodes for all that is shown. */
  engine: Engine;
  jobs: JobRunner;
}
