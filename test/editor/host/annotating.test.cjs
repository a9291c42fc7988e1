const assert = require('node:assert/strict');
const vscode = require('vscode');
const {
  configure,
  eventually,
  hoverAt,
  labelsOf,
  openTagged,
  reset,
  run,
  write,
} = require('./support.cjs');

const { fs } = vscode.workspace;
const STORE = 'annotations/en-upos.conllu';
const TEXT = 'It was late. We saw her duck. Then we slept.';
const uriOf = (path) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, path);
const stored = async (path = STORE) => Buffer.from(await fs.readFile(uriOf(path))).toString();
const confirmed = async (editor) => (await labelsOf(editor)).match(/\S+✓/g)?.join(' ') ?? '';
const shows = (editor, tags) => eventually(() => confirmed(editor), tags);
const command = (id) => vscode.commands.executeCommand(id);

function setTag({ document }, word, tag, layerId = 'en-upos') {
  const offset = document.getText().indexOf(word);
  return run('setTag', { uri: document.uri.toString(), offset, layerId, tag });
}

function replace(editor, old, text) {
  const { document } = editor;
  const at = document.getText().indexOf(old);
  const range = new vscode.Range(document.positionAt(at), document.positionAt(at + old.length));
  return editor.edit((edit) => edit.replace(range, text));
}

describe('annotating', () => {
  let editor;
  const removeStore = () => fs.delete(uriOf('annotations'), { recursive: true });

  beforeEach(async () => {
    await configure('models', ['en-upos']);
    editor = await openTagged(TEXT);
    await setTag(editor, 'duck', 'VERB');
  });
  afterEach(async () => {
    await reset();
    await removeStore();
    // Until the extension has seen that, it would merge the next test's tags with these.
    const probe = await vscode.window.showTextDocument(editor.document.uri);
    await eventually(
      async () =>
        String(/✓|adapted/.test((await labelsOf(probe)) + (await hoverAt(probe, 'duck'))?.text)),
      'false',
    );
    await reset();
  });

  it('pins a tag, stores it, and leaves the prose alone', async () => {
    await shows(editor, 'duck/VERB✓');
    assert.match(await stored(), /model = en-upos\n.*\n3\ther\t_\t_\t.*\n4\tduck\t_\tVERB\t/s);
    assert.match((await hoverAt(editor, 'duck')).text, /VERB confirmed/);
    assert.deepEqual([editor.document.getText(), editor.document.isDirty], [TEXT, false]);
    await run('undoAnnotation');
    await shows(editor, '');
    await run('redoAnnotation');
    await shows(editor, 'duck/VERB✓');
  });

  it('shows what was corrected under a fast model under its accurate twin', async () => {
    await configure('models', undefined);
    await eventually(async () => (await hoverAt(editor, 'duck')).text, /en-upos-accurate/);
    await shows(editor, 'duck/VERB✓');
    await setTag(editor, 'her', 'DET', 'en-upos-accurate');
    assert.match(await stored(), /model = en-upos\n.*her\t_\tDET.*duck\t_\tVERB/s);
    await setTag(editor, 'late', 'ADJ');
    await setTag(editor, 'slept', 'VERB');
    await eventually(async () => (await hoverAt(editor, 'saw')).text, /accurate \\\(adapted/);
  });

  it('applies quick corrections in order, at their words, while the text changes', async () => {
    await configure('models', undefined);
    await eventually(async () => (await hoverAt(editor, 'duck')).text, /en-entities/);
    await Promise.all([
      setTag(editor, 'her', 'B-ORG', 'en-entities'),
      setTag(editor, 'her', 'B-PER', 'en-entities'),
      setTag(editor, 'saw', 'ADJ'),
      setTag(editor, 'saw', 'NOUN'),
      setTag(editor, 'late', 'X'),
      run('undoAnnotation'),
      replace(editor, 'It was', 'By then it was'),
    ]);
    await shows(editor, /^saw\/NOUN✓ (her\/PER✓ duck\/VERB✓|duck\/PER✓)$/);
  });

  it('takes no step of undo for confirming a tag again', async () => {
    await setTag(editor, 'duck', 'VERB');
    await run('undoAnnotation');
    await shows(editor, '');
    await run('redoAnnotation');
    await shows(editor, 'duck/VERB✓');
  });

  it('keeps what was tagged in unsaved text when that is reverted', async () => {
    await replace(editor, 'We saw', 'We both saw');
    await setTag(editor, 'saw', 'NOUN');
    await command('workbench.action.files.revert');
    await shows(editor, 'saw/NOUN✓ duck/VERB✓');
  });

  it('follows a rename of the file and of its folder', async () => {
    for (const [from, to] of [
      [editor.document.uri, uriOf('old/a.txt')],
      [uriOf('old'), uriOf('new')],
    ]) {
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(from, to);
      assert.ok(await vscode.workspace.applyEdit(edit));
    }
    await eventually(stored, /document = new\/a\.txt/);
    editor = await vscode.window.showTextDocument(uriOf('new/a.txt'));
    await shows(editor, 'duck/VERB✓');
  });

  it('finds a file that was renamed outside the editor', async () => {
    await command('workbench.action.closeAllEditors');
    require('node:fs').renameSync(editor.document.uri.fsPath, uriOf('moved.txt').fsPath);
    editor = await vscode.window.showTextDocument(uriOf('moved.txt'));
    await eventually(stored, /document = moved\.txt/);
  });

  it('merges with another window, and follows a checkout', async () => {
    const first = await stored();
    await write(STORE, first.replace('\tsaw\t_\t_', '\tsaw\t_\tNOUN'));
    await setTag(editor, 'her', 'DET');
    assert.match(await stored(), /saw\t_\tNOUN.*her\t_\tDET.*duck\t_\tVERB/s);
    await shows(editor, 'saw/NOUN✓ her/DET✓ duck/VERB✓');
    await write(STORE, first);
    await shows(editor, 'duck/VERB✓');
  });

  for (const [fault, damage] of [
    ['a merge conflict', (text) => `<<<<<<< HEAD\n${text}=======\n>>>>>>> other\n`],
    ['a newer format', (text) => text.replace('format = 1', 'format = 2')],
  ]) {
    it(`never overwrites a store with ${fault}`, async () => {
      const whole = await stored();
      await write(STORE, damage(whole));
      await setTag(editor, 'saw', 'NOUN');
      await setTag(editor, 'her', 'DET');
      assert.equal(await stored(), damage(whole));
      await write(STORE, whole);
      await eventually(async () => {
        await setTag(editor, 'late', 'ADV');
        return stored();
      }, /late\t_\tADV.*duck\t_\tVERB/s);
    });
  }

  it('adapts a bundled model, and writes nothing but the annotations', async () => {
    await setTag(editor, 'late', 'ADJ');
    await setTag(editor, 'slept', 'VERB');
    await eventually(async () => (await hoverAt(editor, 'saw')).text, /adapted/);
    const files = await fs.readDirectory(uriOf('annotations'));
    assert.deepEqual(files.map(([name]) => name).sort(), ['.gitattributes', 'en-upos.conllu']);
  });

  it('edits a corpus file in place', async () => {
    const corpus = await openTagged('We/PRON saw/NOUN her/PRON ./PUNCT\n', 'tagged');
    await setTag(corpus, 'saw', 'VERB');
    assert.equal(corpus.document.getText(), 'We/PRON saw/VERB her/PRON ./PUNCT\n');
    assert.doesNotMatch(await stored(), /\.tagged/);
  });
});
