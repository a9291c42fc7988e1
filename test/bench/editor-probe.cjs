// The part of editor.ts that runs inside a fresh extension host.
/* eslint-disable @typescript-eslint/no-require-imports */
const assert = require('node:assert/strict');
const { copyFileSync, existsSync, readFileSync, writeFileSync } = require('node:fs');
const { Session } = require('node:inspector/promises');
const { basename, join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const v8 = require('node:v8');
const vm = require('node:vm');
const vscode = require('vscode');
const { eventually, run } = require('../editor/host/support.cjs');
const { goFirst } = require('./go-first.cjs');

const KEY_INTERVAL_MS = 100;
const SCHEDULE = '/proc/thread-self/schedstat';
const TYPED = 'the quick dog barks at a small cat ';
const SETTINGS = {
  'editor.wordWrap': 'on',
  'editor.quickSuggestions': { other: 'off' },
  'files.autoSave': 'off',
  'workbench.editorLargeFileConfirmation': 100,
  // These built-in features share the host, and go through the whole text after each keystroke.
  'merge-conflict.codeLens.enabled': false,
  'merge-conflict.decorators.enabled': false,
  'editor.links': false,
  'editor.lightbulb.enabled': 'off',
  'editor.folding': false,
  'editor.stickyScroll.enabled': false,
  'breadcrumbs.enabled': false,
};

const workspace = vscode.workspace.workspaceFolders[0].uri.fsPath;
const options = JSON.parse(readFileSync(join(workspace, '../options.json'), 'utf8'));
const KEYSTROKES = options.quick ? 100 : 300;
/** V8 tidies its heap some seconds after it has grown or been measured, whoever types meanwhile. */
const SETTLE_MS = options.quick ? 1000 : 15_000;
const execute = vscode.commands.executeCommand;

/** Milliseconds that this thread has run. Only Linux tells; elsewhere NaN, which JSON makes null. */
const cpuTime = existsSync(SCHEDULE)
  ? () => parseInt(readFileSync(SCHEDULE, 'latin1')) / 1e6
  : () => NaN;
/** Milliseconds that the event loop has not been waiting. */
const busyTime = () => performance.eventLoopUtilization().active;

async function profiled(name, work) {
  console.log(`${Math.round(process.uptime())} s: ${name}`);
  if (!options.profiles) return work();
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 250 });
  await session.post('Profiler.start');
  const result = await work();
  const { profile } = await session.post('Profiler.stop');
  writeFileSync(`${options.profiles}-${name}.cpuprofile`, JSON.stringify(profile));
  session.disconnect();
  return result;
}

/** The longest time for which a timer was kept from firing during the work. */
function longestBlock(name, work) {
  return profiled(name, async () => {
    const longest = [0, 0];
    let last = [performance.now(), cpuTime()];
    const timer = setInterval(() => {
      const now = [performance.now(), cpuTime()];
      for (const i of [0, 1]) longest[i] = Math.max(longest[i], now[i] - last[i]);
      last = now;
    }, 2);
    await work();
    await sleep(10);
    clearInterval(timer);
    return longest;
  });
}

/** Keys come from the window, as a person's do. Desktop VS Code has to be sent commands instead. */
async function type(text) {
  if (vscode.env.remoteName) return console.log(`Press every ${KEY_INTERVAL_MS} ms: ${text}`);
  for (const key of text) await execute('type', { text: key }).then(() => sleep(KEY_INTERVAL_MS));
}

/** All that the host does from each keystroke to the next, VS Code's own work included. */
async function keystrokes(count) {
  const times = [];
  await execute('workbench.action.focusActiveEditorGroup');
  const { document } = vscode.window.activeTextEditor;
  await new Promise((resolve) => {
    const listener = vscode.workspace.onDidChangeTextDocument((event) => {
      if (event.document !== document || event.contentChanges.length === 0) return;
      if (times.push([busyTime(), cpuTime()]) <= count) return;
      listener.dispose();
      resolve();
    });
    void type(TYPED.repeat(count).slice(0, count + 1));
  });
  const costs = [0, 1].map((i) => times.slice(1).map((time, key) => time[i] - times[key][i]));
  for (const list of costs) list.sort((a, b) => a - b);
  return (share) => costs.map((list) => list[Math.ceil(share * count) - 1]);
}

async function megabytes() {
  v8.setFlagsFromString('--expose-gc');
  for (let i = 0; i < 3; i++) {
    vm.runInNewContext('gc')();
    await sleep(200);
  }
  const { heapUsed, rss } = process.memoryUsage();
  return { heap: heapUsed / 1e6, resident: rss / 1e6 };
}

/** Loading the code and calling `activate`, as VS Code's own report on its start has timed them. */
async function activation() {
  await vscode.extensions.getExtension('marginalia.marginalia').activate();
  await execute('perfview.show');
  const row = /^\| *marginalia\.marginalia *\| *\w+ *\| *(\d+) *\| *(\d+) *\| *(\d+)/m;
  const report = () => vscode.window.activeTextEditor?.document.getText() ?? '';
  await eventually(report, row);
  const [, ...times] = row.exec(report());
  await execute('workbench.action.closeAllEditors');
  return times.reduce((sum, time) => sum + Number(time), 0);
}

/** Through the workbench: a document that an extension opens is kept for minutes. */
async function open(path) {
  await execute('vscode.open', vscode.Uri.file(path));
  await eventually(() => vscode.window.activeTextEditor?.document.uri.fsPath, path);
}

async function close(path) {
  await execute('workbench.action.revertAndCloseActiveEditor');
  const isOpen = () => vscode.workspace.textDocuments.some(({ uri }) => uri.fsPath === path);
  await eventually(isOpen, false);
}

/** The extension makes a decoration type in the turn in which it first draws with it. */
function onFirstDrawing(notice) {
  const { createTextEditorDecorationType: create } = vscode.window;
  vscode.window.createTextEditorDecorationType = (look) => {
    if (look.color) setImmediate(notice, 'firstTags');
    if (look.borderRadius) setImmediate(notice, 'allTags');
    return create(look);
  };
}

/** All that the host does once typing stops: the labels and entities of the screen are renewed. */
async function pauses(count) {
  const costs = [];
  for (let i = 0; i < count; i++) {
    await keystrokes(4);
    const before = [busyTime(), cpuTime()];
    await sleep(1500);
    costs.push([busyTime() - before[0], cpuTime() - before[1]]);
  }
  return costs.sort((a, b) => a[0] - b[0])[count >> 1];
}

/** Starts the second worker, which retrains the model and reads a text for the side bar. */
async function learn() {
  const path = join(workspace, 'notes.txt');
  writeFileSync(path, readFileSync(options.document, 'utf8').slice(0, 200_000));
  await open(path);
  await run('tagDocument');
  const editor = vscode.window.activeTextEditor;
  editor.selection = new vscode.Selection(0, 0, 6, 0);
  await run('acceptSentence');
  await eventually(hoverText, /adapted/);
  await run('nextDoubt');
  await run('nextDoubt');
}

async function labels() {
  const { document, visibleRanges } = vscode.window.activeTextEditor;
  const hints = await execute('vscode.executeInlayHintProvider', document.uri, visibleRanges[0]);
  return hints.map(({ label }) => label).join();
}

const isTreebank = () => vscode.window.activeTextEditor.document.languageId === 'conllu';

async function expectLabels() {
  assert.ok(isTreebank() || (await labels()), 'There are no labels.');
}

async function hoverText() {
  const { document } = vscode.window.activeTextEditor;
  const at = new vscode.Position(0, 1);
  const hovers = await execute('vscode.executeHoverProvider', document.uri, at);
  return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join();
}

async function jump(command) {
  await execute(command);
  await sleep(2500);
  await expectLabels();
}

async function train() {
  const plan = join(workspace, 'large.train.json');
  writeFileSync(plan, JSON.stringify({ files: [options.corpus] }));
  await Promise.all([run('trainModel', vscode.Uri.file(plan)), keystrokes(30)]);
  assert.ok(existsSync(join(workspace, 'large.marginalia')), 'No model was trained.');
  await sleep(1000);
}

/** Once all code has run: what opening, tagging and typing take, and what is left after closing. */
async function heapOfVisit(path) {
  const before = await megabytes();
  await open(path);
  await sleep(2500);
  await jump('cursorTop');
  await jump('cursorBottom');
  await keystrokes(10);
  const opened = (await megabytes()).heap - before.heap;
  await close(path);
  await sleep(1000);
  return { opened, left: (await megabytes()).heap - before.heap };
}

exports.run = async () => {
  goFirst();
  const figures = { activation: await activation() };
  // A run that is cut short leaves the figures so far.
  const save = () => writeFileSync(options.result, JSON.stringify(figures));
  for (const [key, value] of Object.entries(SETTINGS)) {
    await vscode.workspace.getConfiguration().update(key, value, true);
  }
  const path = join(workspace, basename(options.document));
  copyFileSync(options.document, path);
  await profiled('opening', () => open(path).then(() => sleep(5000)));
  // A treebank starts with a comment, and typing before its mark would spoil the sentence.
  if (path.endsWith('.conllu')) await execute('cursorLineEnd');

  await sleep(SETTLE_MS);
  const unloaded = await profiled('off', () => keystrokes(KEYSTROKES));
  Object.assign(figures, { keyOffMedian: unloaded(0.5), keyOff: unloaded(0.99) });
  figures.blockOff = await longestBlock('off-block', () => keystrokes(30));
  const untagged = await megabytes();
  figures.blockLoading = await longestBlock('first', async () => {
    const before = [performance.now(), cpuTime()];
    const elapsed = () => [performance.now() - before[0], cpuTime() - before[1]];
    onFirstDrawing((figure) => (figures[figure] ??= elapsed()));
    await run('tagDocument');
    await sleep(2500);
    await expectLabels();
  });
  figures.models = (await megabytes()).resident - untagged.resident;
  save();
  await sleep(SETTLE_MS);

  const loaded = await profiled('keys', () => keystrokes(KEYSTROKES));
  Object.assign(figures, { keyMedian: loaded(0.5), key: loaded(0.99) });
  figures.pause = await profiled('pause', () => pauses(5));
  figures.blockTyping = await longestBlock('typing', () => keystrokes(30).then(() => sleep(3000)));
  figures.blockJump = await longestBlock('jump', () => jump('cursorBottom'));
  save();
  await close(path);
  Object.assign(figures, await profiled('visit', () => heapOfVisit(path)));

  await open(path);
  if (!isTreebank()) {
    await profiled('learning', learn);
    figures.learning = (await megabytes()).resident - untagged.resident;
    save();
    await open(path);
  }
  figures.blockTraining = await longestBlock('training', train);
  save();
};
