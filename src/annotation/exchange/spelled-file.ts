import { lastAtOrBefore } from '../../base/numbers';
import { withoutSpace } from '../store/entry';
import type { Range } from '../../base/range';
import {
  type FileRecord,
  plainSentences,
  type ProjectText,
  recordAt,
  recordsOf,
} from '../anchoring/project-text';
import { placeOf } from '../../document/sentence';

interface PlacedWord extends Range {
  /** The word's offset in the file's letters, without spaces or markup. */
  at: number;
  text: string;
  hidden?: boolean;
  /** The offset of the word's paragraph. */
  paragraph: number;
  startsSentence: boolean;
  record: FileRecord;
}

/** A file's prose as one run of characters without spaces, and the way back from that to its offsets. */
export class SpelledFile {
  readonly words: PlacedWord[] = [];
  readonly spelling: string;

  constructor(readonly file: ProjectText) {
    const records = recordsOf(file);
    let spelling = '';
    for (const sentence of plainSentences(file.text, file.syntax)(0, file.text.length)) {
      const [paragraph, record] = [sentence.offset, recordAt(records, sentence.offset)];
      sentence.tokens.forEach((token, index) => {
        const [{ text, hidden }, { start, end }] = [token, placeOf(sentence, token)];
        this.words.push({
          start,
          end,
          at: spelling.length,
          text,
          hidden,
          paragraph,
          record,
          startsSentence: index === 0,
        });
        spelling += withoutSpace(text);
      });
    }
    this.spelling = spelling;
  }

  /** The index of the word that holds a character of the spelling. */
  wordAt(at: number): number {
    return lastAtOrBefore(this.words, (word) => word.at, at);
  }

  placeOf({ start, end }: Range): Range {
    const offsetOf = (word: PlacedWord, inside: number) => {
      const { spelled } = word.record;
      return spelled.toFile(spelled.fromFile(word.start) + inside);
    };
    const [first, last] = [this.words[this.wordAt(start)]!, this.words[this.wordAt(end - 1)]!];
    const isWhole = end - last.at === withoutSpace(last.text).length;
    return {
      start: offsetOf(first, start - first.at),
      end: isWhole ? last.end : offsetOf(last, end - last.at),
    };
  }
}
