import { basename, extname, join, relative } from 'node:path';
import { formatProblem, InputError } from '../base/problem';
import { describeDetected } from '../corpus/detect';
import { addLosses, describeBeyondTags, type Losses } from '../corpus/losses';
import { isProse } from '../corpus/options';
import { formatOfText } from '../corpus/read';
import { aboutFormat, filesFor, type OutputFormat } from '../corpus/formats';
import { describeLosses } from '../corpus/write-docs';
import { readTextFile } from '../files/bytes';
import { streamCorpusFiles } from '../files/corpus-files';
import { filesInFolder } from '../files/folders';
import { openModelData } from '../files/models';
import { type OutputPart, writeParts } from '../files/output';
import { readingFor, taggedPart } from '../files/tagging';
import { syntaxOfFile } from '../text/prose';
import type { ModelData } from '../workers/protocol';
import type { ReportProgress } from './job';

const MOST_NOTES = 1000;
const DOCUMENTS = ['text', 'markdown', 'html', 'latex'];

interface FolderPlan {
  folder: string;
  /** A new folder. The caller renames or removes it, so a cancelled job leaves nothing behind. */
  draft: string;
  model: ModelData;
  format: OutputFormat;
}

interface FolderOutput {
  written: number;
  /** Files that could not be read. */
  failed: number;
  /** Sentences left out because of a problem. */
  skipped: number;
  /** The messages on what the tags or the format could not hold. */
  lost: string[];
  /** Lines for the log. */
  notes: string[];
}

/** Documents and corpora, but not the programs, settings and pictures that lie among them. */
async function isWanted(file: string): Promise<boolean> {
  const syntax = syntaxOfFile(file);
  if (syntax && DOCUMENTS.includes(syntax)) return true;
  const start = await readTextFile(file, { startOnly: true }).catch(() => undefined);
  if (start === undefined) return false;
  return !isProse(formatOfText(start, { file })) || (!syntax && extname(file) === '');
}

/** `a.md` gives `a.conll`; if `a.txt` has taken that, `a.md.conll`. */
function outputNames(extension: string): (file: string) => string {
  const taken = new Set<string>();
  return (file) => {
    let name = file.slice(0, file.length - extname(file).length);
    while (taken.has(name.toLowerCase())) name += extname(file) || '_';
    taken.add(name.toLowerCase());
    return name + extension;
  };
}

export async function tagFolder(plan: FolderPlan, report: ReportProgress): Promise<FolderOutput> {
  const { folder, draft, format } = plan;
  const model = await openModelData(plan.model);
  const output: Omit<FolderOutput, 'lost'> = { written: 0, failed: 0, skipped: 0, notes: [] };
  const losses: Record<'read' | 'written', Losses> = { read: {}, written: {} };
  const note = (text: string) => output.notes.length < MOST_NOTES && output.notes.push(text);
  const nameFor = outputNames(aboutFormat(format).extension);

  async function* partsOf(file: string): AsyncGenerator<OutputPart> {
    for await (const batch of streamCorpusFiles([file], readingFor(model, format))) {
      output.skipped += batch.skipped;
      addLosses(losses.read, batch.losses);
      for (const problem of batch.problems) note(formatProblem(problem));
      if (batch.last) note(`${file}: read as ${describeDetected(batch.detected)}`);
      yield taggedPart([{ name: '', model }], batch.sentences, { format, title: basename(file) });
    }
  }

  const files = await filesInFolder(folder);
  for (const [index, file] of files.entries()) {
    const name = relative(folder, file);
    report({ message: `${index + 1} of ${files.length}: ${name}`, fraction: index / files.length });
    if (!(await isWanted(file))) {
      note(`${file}: passed over, since it is neither a document nor a corpus`);
      continue;
    }
    try {
      const targets = filesFor(join(draft, nameFor(name)), format);
      addLosses(losses.written, (await writeParts(partsOf(file), targets)).losses);
      output.written++;
    } catch (error) {
      // A file that cannot be read costs only itself, but a full disk ends the job.
      if (!(error instanceof InputError) || error.message.startsWith(draft)) throw error;
      output.failed++;
      note(error.message);
    }
  }
  const lost = [describeBeyondTags(losses.read), describeLosses(losses.written, format)];
  return { ...output, lost: lost.filter((message) => message !== undefined) };
}
