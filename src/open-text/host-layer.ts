import type { WordList } from '../features/word-list';
import type { Layer } from '../views/tagged-sentence';
import type { ModelHandle } from '../workers/engine';

/** A layer in the extension host, where its model is only a handle. */
export interface HostLayer extends Layer<ModelHandle> {
  /**
   * The model as the `models` setting names it. A fast and an accurate model differ in this, and
   * share their `id`.
   */
  readonly modelId: string;
  /** What the user has said that each label is for. */
  readonly descriptions?: ReadonlyMap<string, string>;
  /** Gives the suggestions until there is a model. */
  readonly terms?: WordList;
}
