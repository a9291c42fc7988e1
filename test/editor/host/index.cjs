// The entry that the extension host calls. Runs every *.test.cjs of this folder.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const Mocha = require('mocha');
const vscode = require('vscode');

exports.run = async () => {
  const workspace = vscode.workspace.workspaceFolders[0].uri.fsPath;
  const options = JSON.parse(readFileSync(join(workspace, '../options.json'), 'utf8'));
  const mocha = new (Mocha.Mocha ?? Mocha)({
    ...options,
    timeout: 30_000,
    slow: 5000,
    color: false,
  });
  for (const file of readdirSync(__dirname)) {
    if (file.endsWith('.test.cjs')) mocha.addFile(join(__dirname, file));
  }
  const { failures, passes } = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
  if (failures > 0 || passes === 0) throw new Error(`${failures} failed, ${passes} passed.`);
};
