import type { InputFormat } from '../../corpus/options';
import type { PartFormat } from '../../corpus/parts';
import { formatOfText } from '../../corpus/read';

/** The editor's language for each format that has one. */
export const LANGUAGES: Record<PartFormat, string> = {
  slash: 'word-tag',
  underscore: 'word-tag',
  conll: 'conll',
  conllu: 'conllu',
};

export const hasLanguage = (format: InputFormat): format is PartFormat => format in LANGUAGES;

/** The corpus language of a text that begins with `start`, if it is in one. */
export function languageOfText(start: string, file: string): string | undefined {
  const format = formatOfText(start, { file });
  return hasLanguage(format) ? LANGUAGES[format] : undefined;
}

/** The format of a document in this language. Many a `.conll` file holds CoNLL-U. */
export function formatOfLanguage(languageId: string, start: string): PartFormat | undefined {
  if (languageId === 'conllu') return languageId;
  if (languageId !== 'conll' && languageId !== 'word-tag') return undefined;
  const format = formatOfText(start, { file: '' });
  if (languageId === 'conll') return format === 'conllu' ? format : 'conll';
  return format === 'underscore' ? format : 'slash';
}
