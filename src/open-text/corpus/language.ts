import { isSurelyCorpus } from '../../corpus/evidence';
import { type InputFormat, isProse } from '../../corpus/options';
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

/** The corpus language of a text that begins with `start`, if it can hardly be anything else. */
export function languageOfText(start: string, file: string): string | undefined {
  const format = formatOfText(start, { file });
  return hasLanguage(format) && isSurelyCorpus(start, { file, format })
    ? LANGUAGES[format]
    : undefined;
}

/**
 * The format of a document in a corpus language, which its content overrules: many a `.conll` file
 * holds CoNLL-U, and many an `.iob` file word|TAG. Undefined for a format that has no language.
 */
export function formatOfLanguage(languageId: string, start: string): PartFormat | undefined {
  const format = formatOfText(start, { file: '' });
  if (!isProse(format) && !(languageId === 'conllu' && format === 'conll'))
    return hasLanguage(format) ? format : undefined;
  return languageId === 'conll' || languageId === 'conllu' ? languageId : 'slash';
}
