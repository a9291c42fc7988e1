const assert = require('node:assert/strict');
const vscode = require('vscode');
const { eventually, hoverAt, labelsOf, openTagged, reset, run, write } = require('./support.cjs');

const row = (id, word, tag) => `${id}\t${word}\t_\t${tag}\t_\t_\t_\t_\t_\t_\r\n`;

const problemsOf = ({ document }) =>
  vscode.languages
    .getDiagnostics(document.uri)
    .map(({ range, message }) => `${range.start.line + 1} ${document.getText(range)}: ${message}`)
    .join('\n');

const setTag = ({ document }, word, layerId, tag) =>
  run('setTag', { uri: `${document.uri}`, offset: document.getText().indexOf(word), layerId, tag });

/** Runs Export Tags with these answers to its questions, and gives what the file then holds. */
async function exported(answers, uri) {
  const { window } = vscode;
  const { showQuickPick, showSaveDialog } = window;
  window.showQuickPick = async (items) => items.find(({ label }) => answers.includes(label));
  window.showSaveDialog = async () => uri;
  try {
    await run('exportTags');
  } finally {
    Object.assign(window, { showQuickPick, showSaveDialog });
  }
  return Buffer.from(await vscode.workspace.fs.readFile(uri)).toString();
}

describe('corpus files', () => {
  afterEach(reset);

  it('marks a problem at its word, and follows edits', async () => {
    const uri = await write('problems.tagged', 'The/DT dog barks/VBZ\n');
    const editor = await vscode.window.showTextDocument(uri);
    await eventually(() => problemsOf(editor), '1 dog: "dog" has no tag; expected word/TAG');
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'A/DT cat/NN\n'));
    await eventually(() => problemsOf(editor), /^2 dog/);
    await editor.edit((edit) => edit.insert(new vscode.Position(1, 10), '/NN'));
    await eventually(() => problemsOf(editor), '');
  });

  it('corrects a tag in place, at the end of a long treebank with CRLF', async () => {
    const sentence = `${row(1, 'Dogs', 'NOUN')}${row(2, 'sleep', 'VERB')}\r\n`;
    const editor = await openTagged(sentence.repeat(20_000) + row(1, 'Hello', 'NOUN'), 'conllu');
    assert.match((await hoverAt(editor, 'Hello')).text, /INTJ|Tagged/);
    await setTag(editor, 'Hello', 'en-upos', 'INTJ');
    assert.equal(editor.document.lineAt(60_000).text, row(1, 'Hello', 'INTJ').trim());
    assert.equal(await labelsOf(editor), '');
  });

  it('exports the tags as shown, confirmed ones included', async () => {
    const editor = await openTagged('The dog slept.\n');
    await setTag(editor, 'dog', 'en-upos', 'X');
    const target = await write('shown.txt', 'old');
    const text = await exported(['word/TAG', 'Parts of speech'], target);
    assert.match(text, /^The\/DET dog\/X slept\/\w+ \.\/PUNCT\n$/);
    await run('undoAnnotation');
  });

  it('never exports over the document itself', async () => {
    const { document } = await openTagged('The dog slept.\n');
    assert.equal(await exported(['word/TAG', 'Parts of speech'], document.uri), 'The dog slept.\n');
  });
});
