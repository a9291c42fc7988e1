// Runs test/editor/host inside an extension host: desktop VS Code if it can be had, else code-server.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { failAfter, isWindows, root, ScriptError } from '../shell.mjs';
import { launchChromium } from './chromium.mjs';
import { startCodeServer } from './code-server.mjs';
import { desktopVSCode, runOnDesktop } from './desktop.mjs';

const SUITE_MS = 300_000;
const WORKBENCH_CHATTER =
  /builtin extensions|^ChatSession|connection token|a socket|Service Worker/;

/** By logging this, a module has keys pressed in the window. */
const PRESS_KEYS = /^Press every (\d+) ms: (.+)$/;

async function press(page, keys, delay) {
  for (const key of keys) await Promise.all([page.keyboard.type(key), sleep(delay)]);
}

async function runOnCodeServer(home, workspace, paths, limitMs) {
  const server = await startCodeServer({ home, runsTests: true });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    await page.exposeFunction('codeAutomationLog', (_level, args) => {
      const [, delay, keys] = PRESS_KEYS.exec(args[0]) ?? [];
      if (keys) void press(page, keys, Number(delay));
      else if (!WORKBENCH_CHATTER.test(args[0])) console.log(...args);
    });
    await page.exposeFunction('codeAutomationExit', finish);
    await page.goto(server.urlOf(workspace, paths));
    const code = await Promise.race([finished, failAfter(limitMs, 'The host tests hung.')]);
    if (code !== 0) throw new ScriptError('The extension host tests failed.');
  } finally {
    await browser.close();
    await server.stop();
  }
}

/**
 * Has an extension host call `run` of the module `entry`, with the extension loaded from this
 * checkout. The module finds `options` in options.json, beside its empty workspace.
 */
export async function runInHost(entry, options, limitMs = SUITE_MS) {
  const paths = { extensionDevelopmentPath: root, extensionTestsPath: join(root, entry) };
  const home = mkdtempSync(join(tmpdir(), 'marginalia-host-'));
  const workspace = join(home, 'workspace');
  mkdirSync(workspace);
  writeFileSync(join(home, 'options.json'), JSON.stringify(options));
  try {
    const desktop = await desktopVSCode().catch((error) => {
      if (isWindows) throw new ScriptError(`These tests need desktop VS Code: ${error.message}.`);
      console.log(`Using code-server in place of desktop VS Code: ${error.message}.`);
    });
    await (desktop
      ? runOnDesktop(desktop, home, workspace, paths)
      : runOnCodeServer(home, workspace, paths, limitMs));
  } finally {
    // On Windows the editor's helpers hold its files for a moment after it has gone.
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
}

export const runHostTests = (grep) => runInHost('test/editor/host/index.cjs', { grep });
