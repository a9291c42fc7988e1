import { type Mark, type MarkOptions, marksOf } from '../views/marks';
import type { Layer, Tagging } from '../views/tagged-sentence';
import type { WrittenSentence } from './sentence-source';

/**
 * What to draw on a sentence of a corpus file. The file's own tags give the colours and need no
 * label; only a token that it leaves untagged gets one. A tag that the model disputes is a doubt.
 */
export function writtenMarksOf(
  sentence: WrittenSentence,
  taggings: readonly { layer: Layer<unknown>; tagging: Tagging }[],
  options: MarkOptions,
): Mark[] {
  const { offset, tokens } = sentence;
  return taggings.flatMap(({ layer, tagging }) => {
    const written = sentence.writtenTags(layer);
    const tags = tagging.tags.map((tag, i) => written?.[i] ?? tag);
    const confidence = tagging.confidence?.map((p, i) => {
      if (written?.[i] === undefined) return written ? p : 1;
      return written[i] === tagging.tags[i] ? 1 : 0;
    });
    const shown = { tagSet: layer.tagSet, tagging: { tags, confidence } };
    // Between the words of a span stand tags and other columns, so each word is marked alone.
    return marksOf({ offset, tokens }, [shown], options).flatMap((mark) =>
      tokens.flatMap((token, i) => {
        const [start, end] = [offset + token.start, offset + token.end];
        if (start < mark.start || end > mark.end) return [];
        const isLabelled = end === mark.end && written && written[i] === undefined;
        return { ...mark, start, end, label: isLabelled ? mark.label : undefined };
      }),
    );
  });
}
