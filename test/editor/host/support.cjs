const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');

/** The threads that are running in this host. */
const workers = new Set();
process.on('worker', (worker) => workers.add(worker.on('exit', () => workers.delete(worker))));

const run = (name, ...args) => vscode.commands.executeCommand(`marginalia.${name}`, ...args);
const fileUri = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);

async function write(name, text) {
  await vscode.workspace.fs.writeFile(fileUri(name), Buffer.from(text));
  return fileUri(name);
}

/** Each text gets a file of its own: a reused untitled name can bring back the last document. */
async function openTagged(content, extension = 'txt') {
  const editor = await vscode.window.showTextDocument(
    await write(`${crypto.randomUUID()}.${extension}`, content),
  );
  await run('tagDocument');
  return editor;
}

/** The document's labels, as `word/LABEL word/LABEL`. */
async function labelsOf({ document }) {
  const all = document.validateRange(new vscode.Range(0, 0, document.lineCount, 0));
  const hints = await vscode.commands.executeCommand(
    'vscode.executeInlayHintProvider',
    document.uri,
    all,
  );
  const wordBefore = ({ line, character }) =>
    /\S*$/.exec(document.lineAt(line).text.slice(0, character))[0];
  return hints.map(({ position, label }) => `${wordBefore(position)}/${label.trim()}`).join(' ');
}

async function hoverAt({ document }, word) {
  const position = document.positionAt(document.getText().indexOf(word) + 1);
  const [hover] = await vscode.commands.executeCommand(
    'vscode.executeHoverProvider',
    document.uri,
    position,
  );
  return hover && { range: hover.range, text: hover.contents.map(({ value }) => value).join('\n') };
}

/** Waits until `read` gives the string, or one that matches the pattern. */
async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.equal;
  for (const deadline = Date.now() + 15_000; ; await sleep(50)) {
    try {
      return check(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

const configure = (key, value) =>
  vscode.workspace.getConfiguration('marginalia').update(key, value, true);

async function reset() {
  for (const { document } of vscode.window.visibleTextEditors) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  const settings = vscode.workspace.getConfiguration('marginalia');
  for (const key of ['models', 'fastModels', 'autoTag', 'labels', 'onlyTags']) {
    const { globalValue, workspaceValue } = settings.inspect(key);
    if (globalValue !== undefined) await settings.update(key, undefined, true);
    if (workspaceValue !== undefined) await settings.update(key, undefined, false);
  }
}

module.exports = {
  configure,
  eventually,
  hoverAt,
  labelsOf,
  openTagged,
  reset,
  run,
  workers,
  write,
};
