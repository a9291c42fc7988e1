// The word of a tree that a command or a hover is about, and the way to correct it.
import * as vscode from 'vscode';
import { changesForSyntax } from '../../../annotation/editing/syntax';
import { InputError } from '../../../base/problem';
import type { Range } from '../../../base/range';
import { slotOf } from '../../../corpus/conllu-block';
import { extentOf, type PlacedSentence, placeOf, type SyntaxPin } from '../../../document/sentence';
import type { Tree } from '../../../suggest/trees';
import { parsingLayerOf, treesOf } from '../../../open-text/trees';
import type { RequestOptions } from '../../../workers/engine';
import type { HostLayer } from '../../../open-text/host-layer';
import type { Services } from '../../services';
import { hint } from '../../ui/hint';
import type { Selections, Corrector } from '../corrector';

export interface ParsedWord {
  document: vscode.TextDocument;
  /** The layer that parses; absent in a treebank on which no parser is shown. */
  layer: HostLayer | undefined;
  sentence: PlacedSentence;
  tree: Tree;
  word: number;
}

/** The word that is just the range, or else the one at its start. */
export function wordAt(sentence: PlacedSentence, { start, end }: Range): number {
  const places = sentence.tokens.map((token) => placeOf(sentence, token));
  const exact = places.findIndex((place) => place.start === start && place.end === end);
  return exact >= 0
    ? exact
    : places.findLastIndex((place) => place.start <= start && place.start < place.end);
}

export async function parsedWordAt(
  { documents, layers, engine }: Services,
  document: vscode.TextDocument,
  at: Range,
  asking?: RequestOptions,
): Promise<ParsedWord | undefined> {
  const sentence = documents.get(document)?.sentencesIn(at.start, at.start).at(-1);
  const layer = parsingLayerOf(layers.of(document));
  const [tree] = sentence ? await treesOf(engine, [sentence], layer, asking) : [];
  return sentence && tree && { document, layer, sentence, tree, word: wordAt(sentence, at) };
}

/** The parsed word at the cursor. If there is none, the user has been told why. */
export async function wordToCorrect(corrector: Corrector, { document, selection }: Selections) {
  const { services } = corrector;
  await services.layers.load();
  const found = await parsedWordAt(services, document, selection);
  if (found) return !found.layer || (await corrector.prepare(document)) ? found : undefined;
  if (parsingLayerOf(services.layers.of(document))) hint('Put the cursor on a word.');
  else
    services.messages.inform(
      'No model in use finds trees. Choose en-syntax, en-roles or one of your own.',
      {
        'Select Model': () => vscode.commands.executeCommand('marginalia.selectModel'),
      },
    );
  return undefined;
}

export const pinsOf = ({ sentence, layer }: ParsedWord): readonly SyntaxPin[] =>
  (layer && sentence.syntaxPins?.get(layer.id)) ?? [];

/** Gives the sentence these pins, as one step of undo. */
export function pin(
  corrector: Corrector,
  parsed: ParsedWord,
  title: string,
  pins: readonly SyntaxPin[],
): void {
  const { file, text, origin } = corrector.services.annotated.open(parsed.document);
  const sentence = { ...parsed.sentence, offset: origin + parsed.sentence.offset };
  corrector.layerId = parsed.layer!.id;
  corrector.apply(
    [
      {
        tagSet: corrector.writableTagSet(parsed.layer!.id, text.path),
        text,
        ranges: [extentOf(sentence)],
        isUnsaved: file.isDirty,
        changes: (excerpt, newId) => changesForSyntax(excerpt, sentence, pins, newId),
      },
    ],
    {
      title,
      place: { path: text.path, offset: placeOf(sentence, sentence.tokens[parsed.word]!).start },
    },
  );
}

/** Writes cells of the word's line in a CoNLL-U file. */
export async function writeCells(
  { document, sentence, word }: ParsedWord,
  cells: Partial<Record<'lemma' | 'head' | 'deprel', string>>,
): Promise<void> {
  const line = document.lineAt(
    document.positionAt(placeOf(sentence, sentence.tokens[word]!).start),
  );
  const row = line.text.split('\t');
  for (const [column, value] of Object.entries(cells)) row[slotOf(column).index] = value;
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, line.range, row.join('\t'));
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new InputError('This file cannot be changed.');
}
