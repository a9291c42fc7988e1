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
const STORE = 'annotations/en-upos.jsonl';
const TEXT = 'It was late. We saw her duck. Then we slept.';
const uriOf = (path) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, path);
const stored = async (path = STORE) => Buffer.from(await fs.readFile(uriOf(path))).toString();
/** The store's word tags, in the order of its lines. */
const storedTags = async () =>
  [...(await stored()).matchAll(/"kind":"tag","label":"(\w+)","text":"(\w+)"/g)]
    .map(([, tag, word]) => `${word}/${tag}`)
    .join(' ');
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
    assert.match(await stored(), /"model":"en-upos"/);
    assert.equal(await storedTags(), 'duck/VERB');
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
    assert.equal(await storedTags(), 'her/DET duck/VERB');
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
    await eventually(stored, /"label":"new\/a\.txt"/);
    editor = await vscode.window.showTextDocument(uriOf('new/a.txt'));
    await shows(editor, 'duck/VERB✓');
  });

  it('finds a file that was renamed outside the editor', async () => {
    await command('workbench.action.closeAllEditors');
    require('node:fs').renameSync(editor.document.uri.fsPath, uriOf('moved.txt').fsPath);
    editor = await vscode.window.showTextDocument(uriOf('moved.txt'));
    await eventually(stored, /"label":"moved\.txt"/);
  });

  it('merges with another window, and follows a checkout', async () => {
    const first = await stored();
    const [, sentence] = /"at":\[\["(\w+)"/.exec(first);
    await write(STORE, `${first}{"kind":"tag","label":"NOUN","at":[["${sentence}",2,2]]}\n`);
    await setTag(editor, 'her', 'DET');
    assert.equal(await storedTags(), 'saw/NOUN her/DET duck/VERB');
    await shows(editor, 'saw/NOUN✓ her/DET✓ duck/VERB✓');
    await write(STORE, first);
    await shows(editor, 'duck/VERB✓');
  });

  for (const [fault, damage] of [
    ['a merge conflict', (text) => `<<<<<<< HEAD\n${text}=======\n>>>>>>> other\n`],
    ['a newer format', (text) => text.replace('"marginalia":2', '"marginalia":3')],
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
        // A correction that came before the window had seen the damage is kept, and written now.
        return (await storedTags()).replace('saw/NOUN ', '');
      }, 'late/ADV duck/VERB');
    });
  }

  it('opens a store of format 1 that the settings name, and keeps showing it once it is migrated', async () => {
    const head = ['format = 1', 'layer = ner', 'labels = BIRD']
      .map((line) => `# marginalia.${line}\n`)
      .join('');
    const rows = 'We saw her duck .'
      .split(' ')
      .map(
        (word, at) =>
          `${at + 1}\t${word}${'\t_'.repeat(7)}\t${word === 'duck' ? 'NE=B-BIRD|SpaceAfter=No' : '_'}\n`,
      );
    const path = vscode.workspace.asRelativePath(editor.document.uri);
    await write(
      'annotations/birds.conllu',
      `${head}# sent_id = 1\n# document = ${path}\n# before = It was late.\n# after = Then we slept.\n${rows.join('')}\n`,
    );
    await configure('models', ['annotations/birds.conllu']);
    await shows(editor, 'duck/BIRD✓');
    await setTag(editor, 'late', 'B-BIRD', 'annotations/birds.conllu');
    await shows(editor, 'late/BIRD✓ duck/BIRD✓');
    const names = (await fs.readDirectory(uriOf('annotations'))).map(([name]) => name);
    assert.deepEqual(
      names.filter((name) => name.startsWith('birds')),
      ['birds.jsonl'],
    );
  });

  it('adapts a bundled model, and writes nothing but the annotations', async () => {
    await setTag(editor, 'late', 'ADJ');
    await setTag(editor, 'slept', 'VERB');
    await eventually(async () => (await hoverAt(editor, 'saw')).text, /adapted/);
    const files = await fs.readDirectory(uriOf('annotations'));
    assert.deepEqual(files.map(([name]) => name).sort(), ['.gitattributes', 'en-upos.jsonl']);
  });

  it('edits a corpus file in place', async () => {
    const corpus = await openTagged('We/PRON saw/NOUN her/PRON ./PUNCT\n', 'tagged');
    await setTag(corpus, 'saw', 'VERB');
    assert.equal(corpus.document.getText(), 'We/PRON saw/VERB her/PRON ./PUNCT\n');
    assert.doesNotMatch(await stored(), /\.tagged/);
  });
});
