import type { Doc } from '../document/doc';
import { sentencesOf } from './doc-sentences';
import type { WriteOptions } from './format';
import { aboutFormat, type OutputFormat } from './formats';
import { standoffText } from './formats/brat-writer';
import { isRejectedTask } from './span-view';
import { describeLost, type Losses } from './losses';
import { idOf } from './record';
import { formatCorpus } from './write';

export type { Losses } from './losses';

/** A file of output. Only standoff formats give it a name, which is a path in a folder. */
export interface WrittenFile {
  name?: string;
  content: string;
}

/** Four bytes each still fit in a file name. */
const LONGEST_NAME = 60;

export function writeDocs(
  docs: readonly Doc[],
  format: OutputFormat,
  options: WriteOptions = {},
): { files: WrittenFile[]; losses: Losses } {
  const losses: Losses = {};
  const about = aboutFormat(format);
  if (about.standoff) return { files: docs.flatMap(pairWriter(format, losses)), losses };
  const rows = format === 'conll' || format === 'conllu' ? format : undefined;
  const sentences = docs.flatMap((doc) => {
    const own = about.writeDocs ? [] : sentencesOf(doc, losses, rows);
    return own.length > 0 ? own : { tokens: [], doc };
  });
  return { files: [{ content: formatCorpus(sentences, format, options, losses) }], losses };
}

export const describeLosses = (losses: Losses, format: OutputFormat): string | undefined =>
  describeLost(losses, `the format ${format}`);

/** Gives each document's text and annotations, under a name that no earlier one has in any case. */
export function pairWriter(format: OutputFormat, losses: Losses) {
  /** For each name that is taken, the last number that was put after it. */
  const taken = new Map<string, number>();
  return (doc: Doc): Required<WrittenFile>[] => {
    const annotations = formatCorpus([{ tokens: [], doc }], format, {}, losses);
    if (isRejectedTask(doc)) return [];
    const wanted = nameOf(doc);
    let [name, count] = [wanted, taken.get(wanted.toLowerCase()) ?? 1];
    while (taken.has(name.toLowerCase())) name = `${wanted}-${++count}`;
    taken.set(name.toLowerCase(), 1).set(wanted.toLowerCase(), count);
    return [
      { name: `${name}.txt`, content: standoffText(doc) },
      { name: name + aboutFormat(format).extension, content: annotations },
    ];
  };
}

/** A file name for a document. The name stays inside the folder, whatever the document's id holds. */
function nameOf(doc: Doc): string {
  const parts = doc.name?.split(/[/\\]/).filter((part) => !/^\.*$|^[a-z]:$/i.test(part));
  if (parts?.length) return parts.join('/');
  const id = idOf(doc) ?? doc.file?.replace(/^.*[/\\]|\.\w+$/g, '') ?? '';
  const name = id.replace(/^.*\/|\.(?:txt|md)$/g, '').replace(/[^\p{L}\p{N}_-]+/gu, '-');
  // Windows keeps these names for its devices.
  const isDevice = /^(?:con|prn|aux|nul|com\d|lpt\d)$/i.test(name);
  return isDevice ? `${name}-text` : Array.from(name).slice(0, LONGEST_NAME).join('') || 'text';
}
