import type { Draft } from '../store/draft';
import type { Store } from '../store/store';

/** Gives up annotations whose words in a sentence are gone. A review keeps what it says of other sentences. */
export function discarding(
  store: Store,
  ids: readonly string[],
  sentence: string | undefined,
): Draft {
  const put = ids
    .flatMap((id) => store.versionsOf(id))
    .flatMap((row) => {
      const at = row.at?.filter((piece) => piece.sentence !== sentence) ?? [];
      return at.length > 0 && row.kind !== 'span' ? { ...row, at } : [];
    });
  return {
    put,
    remove: ids.filter((id) => !put.some((row) => row.id === id)).map((id) => ({ id })),
  };
}
