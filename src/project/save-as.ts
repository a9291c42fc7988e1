import type { AnnotatedText } from '../annotation/anchoring/annotated-text';
import { adding, copiesOf } from '../annotation/editing/add';
import type { Project } from './project';

/** Gives a file that now has the same text copies of the annotations on screen. It keeps its own too. */
export function copyAnnotations(project: Project, source: AnnotatedText, path: string): void {
  const operations = [...new Set(source.anchors.all.map(({ layerId }) => layerId))].flatMap(
    (layerId) => {
      const { name, store } = project.tagSetOf(layerId, source.path)!;
      const tagSet = project.correctionsOf(name, { ...store!.header, model: layerId }, path);
      const excerpt = source.excerpt(layerId);
      const copies = { sentences: excerpt.sentences, additions: copiesOf(excerpt) };
      const { draft } = adding(
        project.annotate(source.blankCopy(path)),
        layerId,
        copies,
        project.newId,
      );
      return { tagSet, draft };
    },
  );
  project.apply(operations, { title: `copying the annotations to ${path}` });
}
