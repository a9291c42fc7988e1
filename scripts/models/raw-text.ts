import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { splitSentences } from '../../src/text/tokens';
import { dataPath } from '../data';

/** Where training/ leaves its results, and where what takes long to make is kept. */
export const WORK = process.env.MARGINALIA_WORK ?? join(__dirname, '../../.cache/encoder');
const SUFFIX = '.txt.gz';

/** The names of the collections of raw text, such as `news-wikinews`. */
export function rawTextNames(): string[] {
  return readdirSync(dataPath('text'))
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length))
    .sort();
}

/** A collection's documents, each as its sentences' words. A line of the file is a paragraph. */
export function readRawText(name: string): string[][][] {
  return gunzipSync(readFileSync(dataPath(`text/${name}${SUFFIX}`)))
    .toString()
    .split('\n\n')
    .map((document) => document.split('\n').flatMap((paragraph) => splitSentences(paragraph)))
    .map((sentences) => sentences.map((tokens) => tokens.map(({ text }) => text)));
}
