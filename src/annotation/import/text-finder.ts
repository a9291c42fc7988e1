// Finds a corpus's texts among those of the workspace, however they are spaced or marked up.
import { groupedBy } from '../../base/grouped-by';
import { idOf } from '../../corpus/record';
import type { FileRecord } from '../project-text';
import type { SourceText } from './source-texts';
import type { SpelledFile } from './spelled-file';

/** Texts are looked up by so many of their first characters. */
const KEY_LENGTH = 16;
/** A shorter text may be in a file by chance. */
const TELLING_LENGTH = 30;

export interface Found {
  file: SpelledFile;
  /** In the file's spelling. */
  at: number;
  /** The file's record that is just this text, if one is. */
  record?: FileRecord;
}

/** By spelling, in the order of the files. */
function placesOf(texts: readonly SourceText[], files: readonly SpelledFile[]) {
  const byKey = groupedBy(new Set(texts.map(({ spelling }) => spelling)), (each) =>
    each.slice(0, KEY_LENGTH),
  );
  const lengths = [...new Set([...byKey.keys()].map(({ length }) => length))].filter(Boolean);
  const places = new Map<string, Found[]>();
  for (const file of files) {
    const { words, spelling } = file;
    words.forEach(({ at, record, startsSentence }, index) => {
      const keys = (startsSentence ? lengths : [KEY_LENGTH]).map((length) =>
        spelling.slice(at, at + length),
      );
      for (const wanted of new Set(keys.flatMap((key) => byKey.get(key) ?? []))) {
        if (!spelling.startsWith(wanted, at)) continue;
        const last = file.wordAt(at + wanted.length - 1);
        const next = words[last + 1];
        if ((next?.at ?? spelling.length) !== at + wanted.length) continue;
        const isRecord =
          words[index - 1]?.record !== record &&
          words[last]!.record === record &&
          next?.record !== record;
        const found = { file, at, record: isRecord ? record : undefined };
        if (!places.get(wanted)?.push(found)) places.set(wanted, [found]);
      }
    });
  }
  return places;
}

const idsOf = (text: SourceText, { record }: Found) => [
  text.record && idOf(text.record),
  record && idOf(record.record),
];

function hasSameId(text: SourceText, found: Found): boolean {
  const [id, own] = idsOf(text, found);
  return id !== undefined && id === (own ?? found.record?.name);
}

/** A place for each text that has one, and never the same for two. */
export function findTexts(texts: readonly SourceText[], files: readonly SpelledFile[]) {
  const places = placesOf(texts, files);
  const claimed = new Map<SourceText, Found>();
  const used = new Map(files.map((file) => [file, new Uint8Array(file.spelling.length)]));
  // Where most of a corpus is at hand, its short and its renumbered texts are no chance likeness.
  const atHand = new Set(
    [...groupedBy(texts, ({ file }) => file).values()]
      .filter((own) => 2 * own.filter(({ spelling }) => places.has(spelling)).length >= own.length)
      .flat(),
  );
  const isFitting = (text: SourceText, found: Found) =>
    atHand.has(text) ||
    (text.spelling.length >= TELLING_LENGTH && idsOf(text, found).includes(undefined));
  const isWhole = (text: SourceText, found: Found) => !!found.record && isFitting(text, found);
  // A record that is part of another's text is not that one, unless it was exported as a part.
  const isPart = (text: SourceText, found: Found) =>
    isFitting(text, found) &&
    (!text.record?.textField ||
      text.record.fields.has('offset') ||
      typeof found.file.file.syntax === 'string' ||
      found.file.file.syntax.records === 'lines');
  for (const fits of [hasSameId, isWhole, isPart]) {
    const open = texts.filter((each) => !claimed.has(each));
    // The longest first, so that "Yes." is not placed in "Yes. I do."
    for (const text of open.sort((a, b) => b.spelling.length - a.spelling.length)) {
      const room = ({ file, at }: Found) => used.get(file)!.subarray(at, at + text.spelling.length);
      const found = places
        .get(text.spelling)
        ?.find((each) => fits(text, each) && !room(each).includes(1));
      if (!found) continue;
      room(found).fill(1);
      claimed.set(text, found);
    }
  }
  return claimed;
}
