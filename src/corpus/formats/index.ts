import { bioc } from './bioc';
import { brat } from './brat';
import { conll } from './conll';
import { conllu } from './conllu';
import { csv, tsv } from './csv';
import { brackets, htmlPage, plainText } from './display';
import { doccano } from './doccano';
import { type Format, textFileOf } from '../format';
import { entityTable } from './entities';
import { hf } from './hf';
import { inline } from './inline';
import { json } from './json';
import { labelStudio } from './label-studio';
import { taggedLines } from './lines';
import { ontonotes } from './ontonotes';
import { opennlp } from './opennlp';
import { props } from './props';
import { pubtator } from './pubtator';
import { rasa } from './rasa';
import { slash, underscore } from './slash';
import { spacy } from './spacy';
import { spans } from './spans';
import { trees } from './trees';
import { webanno } from './webanno';
import { xmi } from './xmi';

/** A file is in the first that recognises it, so those with the plainest marks come first. */
export const FORMATS = {
  brat,
  webanno,
  xmi,
  bioc,
  conllu,
  json,
  spans,
  doccano,
  hf,
  'label-studio': labelStudio,
  spacy,
  pubtator,
  props,
  ontonotes,
  trees,
  rasa,
  opennlp,
  inline,
  lines: taggedLines,
  slash,
  underscore,
  csv,
  tsv,
  conll,
  entities: entityTable,
  brackets,
  html: htmlPage,
  text: plainText,
};

type Name = keyof typeof FORMATS;
type Having<Key extends keyof Format> = {
  [Each in Name]: Key extends keyof (typeof FORMATS)[Each] ? Each : never;
}[Name];

export type CorpusFormat = Having<'read'>;
export type OutputFormat = Having<'write'> | Having<'writeDocs'>;

const having = <Key extends keyof Format>(...keys: Key[]) =>
  (Object.keys(FORMATS) as Name[]).filter((name) =>
    keys.some((key) => key in FORMATS[name]),
  ) as Having<Key>[];

export const CORPUS_FORMATS = having('read');
export const OUTPUT_FORMATS = having('write', 'writeDocs');

export const aboutFormat = (format: Name | 'markdown'): Format =>
  FORMATS[format === 'markdown' ? 'text' : format];

export const isWritten = (format: string): format is OutputFormat =>
  OUTPUT_FORMATS.some((name) => name === format);

/** The text that a file of standoff annotations points into. Undefined for any other file. */
export function textBeside(file: string): string | undefined {
  const isStandoff = (name: Name) => file.toLowerCase().endsWith(FORMATS[name].extension);
  return having('standoff').some(isStandoff) ? textFileOf(file) : undefined;
}

/** The file itself, or the pair that it names if the format's text lies apart. */
export function filesFor(path: string, format: OutputFormat): [string, OutputFormat][] {
  const about = aboutFormat(format);
  if (!about.standoff) return [[path, format]];
  const isNamed = path.toLowerCase().endsWith(about.extension) || /\.txt$/i.test(path);
  const annotations = (isNamed ? path.replace(/\.\w+$/, '') : path) + about.extension;
  return [
    [annotations, format],
    [textFileOf(annotations), 'text'],
  ];
}
