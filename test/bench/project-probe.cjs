// The part of project.ts that runs inside a fresh extension host.
/* eslint-disable @typescript-eslint/no-require-imports */
const { cpSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');
const { run, workers } = require('../editor/host/support.cjs');
const { goFirst } = require('./go-first.cjs');

const ROUNDS = 20;
const workspace = vscode.workspace.workspaceFolders[0].uri.fsPath;
const options = JSON.parse(readFileSync(join(workspace, '../options.json'), 'utf8'));

const trained = new Promise((resolve) => {
  process.on('worker', (worker) =>
    worker.on('message', ({ output }) => output?.parameters && resolve()),
  );
});

async function hoverText() {
  const { document, selection } = vscode.window.activeTextEditor;
  const hovers = await vscode.commands.executeCommand(
    'vscode.executeHoverProvider',
    document.uri,
    selection.active,
  );
  return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join();
}

async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const untilHover = (pattern) =>
  timed(async () => {
    while (!pattern.test(await hoverText())) await sleep(10);
  });

exports.run = async () => {
  goFirst();
  const copy = (folder) =>
    cpSync(join(options.project, folder), join(workspace, folder), { recursive: true });
  copy('texts');
  if (!options.isCold) copy('annotations');
  await vscode.extensions.getExtension('marginalia.marginalia').activate();
  await vscode.workspace
    .getConfiguration('marginalia')
    .update('models', ['annotations/bio.jsonl'], true);
  // The editor's own watcher has 2,000 new files to take in.
  await sleep(8000);
  if (options.isCold) copy('annotations');
  const figures = {};
  const started = performance.now();
  const editor = await vscode.window.showTextDocument(
    vscode.Uri.file(join(workspace, 'texts/0.txt')),
  );
  figures.opened = performance.now() - started;
  // The last sentence of the file has no confirmed tags.
  const last = editor.document.positionAt(editor.document.getText().trimEnd().length - 4);
  editor.selection = new vscode.Selection(last, last);
  // Asking for hovers all the while would take one of the two cores.
  await trained;
  figures.trained = performance.now() - started;
  await untilHover(/█/);
  figures.suggested = performance.now() - started;
  figures.firstMemory = process.memoryUsage().rss / 1e6;
  await run('nextDoubt');
  await untilHover(/█/);
  figures.firstDoubt = performance.now() - started;
  if (options.isBrief) return writeFileSync(options.result, JSON.stringify(figures));
  await vscode.commands.executeCommand('marginalia.queue.focus');
  await sleep(30_000);

  let ticked = performance.now();
  figures.block = 0;
  const timer = setInterval(() => {
    figures.block = Math.max(figures.block, performance.now() - ticked);
    ticked = performance.now();
  }, 2);
  const [shown, written, moved] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    moved.push(await timed(() => run('nextDoubt')));
    await sleep(500);
    const writing = timed(() => run('applyLabel', 1));
    shown.push(await untilHover(/confirmed/));
    written.push(await writing);
    await sleep(500);
    await run('acceptSentence');
    await sleep(1000);
  }
  clearInterval(timer);
  const [median, slowest] = [ROUNDS >> 1, ROUNDS - 1];
  for (const times of [shown, written, moved]) times.sort((a, b) => a - b);
  Object.assign(figures, {
    correction: shown[median],
    slowestCorrection: shown[slowest],
    written: written[median],
    next: moved[median],
    slowestNext: moved[slowest],
  });

  await sleep(10_000);
  await run('nextDoubt');
  await sleep(5000);
  const corrected = performance.now();
  void run('acceptSentence');
  for (const [figure, part] of [
    ['retrained', 'parameters'],
    ['renewed', 'queue'],
  ]) {
    await new Promise((resolve) => {
      for (const worker of workers)
        worker.on('message', ({ output }) => output?.[part] && resolve());
    });
    figures[figure] = performance.now() - corrected;
  }
  figures.memory = process.memoryUsage().rss / 1e6;
  figures.peakMemory = process.resourceUsage().maxRSS / 1e3;
  writeFileSync(options.result, JSON.stringify(figures));
};
