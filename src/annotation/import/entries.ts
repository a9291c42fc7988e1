// The entries for a corpus's sentences, at the places where their texts were found.
import { groupedBy } from '../../base/grouped-by';
import { otherFieldsOf } from '../text-record';
import { formatFields } from '../../corpus/record';
import { lostAnchor, placesOf, putAt } from '../anchoring/anchor';
import { type Entry, type Notes, withoutSpace } from '../entry';
import type { Range } from '../../base/range';
import { annotatedTextOf, type ProjectText } from '../project-text';
import { storedWords } from '../rewrite';
import type { SourceText } from './source-texts';
import type { Found } from './text-finder';

const LAYER = '';
/** The comment that keeps what an imported record says and the workspace's text does not. */
export const RECORD_KEY = 'record';

/** The corpus's tokens and sentences overrule the tokenizer's, but none runs over a paragraph's end. */
function sentencesAt({ sentences }: SourceText, { file, at: first }: Found) {
  let at = first;
  return sentences.flatMap(({ tokens }) => {
    const placed = tokens.flatMap(({ text, tag }, index) => {
      const stretch = { start: at, end: (at += withoutSpace(text).length) };
      if (stretch.end === stretch.start) return [];
      const number = file.wordAt(stretch.start);
      const [word, { start, end }] = [file.words[number]!, file.placeOf(stretch)];
      const startsSentence = word.startsSentence && word.at === stretch.start;
      const opensParagraph = startsSentence && file.words[number - 1]?.paragraph !== word.paragraph;
      const isCutAlike = startsSentence === (index === 0) || opensParagraph;
      const notes: Notes = {
        tag,
        fixed: start !== word.start || end !== word.end || undefined,
        sentence: isCutAlike ? undefined : index === 0 ? 'starts' : 'continues',
      };
      return { start, end, text, hidden: word.hidden, paragraph: word.paragraph, notes };
    });
    return [...groupedBy(placed, ({ paragraph }) => paragraph).values()];
  });
}

function recordComment({ record }: SourceText, { record: own }: Found): string[] | undefined {
  if (!record?.textField || !own) return undefined;
  // The offsets of its spans hold only for the very same text.
  const all = record.text === own.record.text ? record.fields : otherFieldsOf(record);
  const fields = [...all].filter(([key]) => key !== record.textField && key !== 'tokens');
  const isKnown = ([key, value]: [string, string]) =>
    own.record.fields.get(key) === value || value === JSON.stringify(own.name);
  return fields.every(isKnown) ? undefined : [`# ${RECORD_KEY} = ${formatFields(fields)}`];
}

const keyOf = (at: Range | undefined, { tag }: Notes) => `${at?.start} ${at?.end} ${tag}`;

/** The file's entries with the texts' among them, and how many of their sentences it had already. */
export function entriesWith(
  file: ProjectText,
  entries: readonly Entry[],
  texts: readonly [SourceText, Found][],
  ids: Set<string>,
): { entries: Entry[]; known: number } {
  const annotated = annotatedTextOf(file, [[LAYER, entries]]);
  const present = new Set(
    annotated.anchors.flatMap((anchor) =>
      placesOf(anchor).map((at, i) => keyOf(at, anchor.entry.words[i]!.notes)),
    ),
  );
  let known = 0;
  const added = texts.flatMap(([text, found]) => {
    const tagged = sentencesAt(text, found).filter((tokens) =>
      tokens.some(({ notes }) => notes.tag),
    );
    const fresh = tagged.filter((tokens) =>
      tokens.some((token) => token.notes.tag && !present.has(keyOf(token, token.notes))),
    );
    known += tagged.length - fresh.length;
    return fresh.map((tokens, index) => {
      const words = storedWords(
        { offset: 0, tokens },
        tokens.map(({ notes }) => notes),
        file.text,
      );
      const comments =
        index === 0 && fresh.length === tagged.length ? recordComment(text, found) : undefined;
      const entry = { id: '', document: file.path, before: '', after: '', words, comments };
      return putAt(lostAnchor(LAYER, entry), tokens, 'exact');
    });
  });
  annotated.add(added, ids);
  return { entries: annotated.entriesOf(LAYER), known };
}
