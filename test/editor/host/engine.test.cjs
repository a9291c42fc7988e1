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
  workers,
  write,
} = require('./support.cjs');

const shows = (editor, expected) => eventually(() => labelsOf(editor), expected);
const modelsAt = async (editor, word) =>
  (await hoverAt(editor, word))?.text.match(/(?<=>)en-[a-z-]+/g).join(' ') ?? '';
const valueOf = (key) => vscode.workspace.getConfiguration('marginalia').get(key);

// Outside any `describe`, so that it runs before the tests that tag.
it('no worker starts until something is tagged', async () => {
  await vscode.window.showTextDocument(await write('untagged.txt', 'The dog arrived.'));
  const { showQuickPick } = vscode.window;
  let offered = [];
  vscode.window.showQuickPick = async (items) => void (offered = await items);
  try {
    await run('selectModel');
  } finally {
    vscode.window.showQuickPick = showQuickPick;
  }
  const ticked = offered.filter(({ iconPath }) => iconPath?.id === 'check');
  assert.deepEqual(
    ticked.map(({ label }) => label),
    ['en-upos-accurate', 'en-entities'],
  );
  assert.equal(await hoverAt(vscode.window.activeTextEditor, 'dog'), undefined);
  assert.equal(workers.size, 0);
  await reset();
});

describe('the engine', () => {
  afterEach(reset);

  it('uses the accurate models, and the fast ones with one setting', async () => {
    const editor = await openTagged('She lives in London.');
    await eventually(() => modelsAt(editor, 'lives'), 'en-upos-accurate en-entities');
    await configure('fastModels', true);
    await eventually(() => modelsAt(editor, 'lives'), 'en-upos en-ner');
    await run('selectModel', 'en-xpos');
    await shows(editor, 'She/PRP lives/VBZ in/IN London/LOC');
    assert.deepEqual(valueOf('models'), ['en-xpos', 'en-entities']);
    await run('selectModel', 'en-upos-accurate');
    await eventually(() => modelsAt(editor, 'lives'), 'en-upos-accurate en-ner');
    assert.equal(valueOf('fastModels'), false);
  });

  it('goes on when its worker dies', async () => {
    const editor = await openTagged('The dog arrived.');
    await shows(editor, /dog\/NOUN/);
    const { showWarningMessage } = vscode.window;
    let warning = '';
    vscode.window.showWarningMessage = async (message) => void (warning += message);
    try {
      await Promise.all([...workers].map((worker) => worker.terminate()));
      await editor.edit((edit) => edit.insert(new vscode.Position(0, 4), 'old '));
      await shows(editor, 'The/DET old/ADJ dog/NOUN arrived/VERB');
    } finally {
      vscode.window.showWarningMessage = showWarningMessage;
    }
    assert.match(warning, /worker for tagging stopped .* has been restarted/);
  });
});
