// The window takes its keymap from the system that the browser says it runs on.
import { expect, test } from 'vitest';
import { contributes } from '../../../package.json';
import { Editor } from './driver';

const strokesOn = (system: 'key' | 'mac') =>
  contributes.keybindings.map((binding) => binding[system].split(' ')[0]);

test('no key types a character or opens a menu', () => {
  // Windows reports AltGr as Ctrl+Alt, and the menus are File, Edit, Selection, View, Go, Run, Terminal and Help.
  expect(strokesOn('key').filter((key) => /ctrl.*alt|^alt\+[fesvgrth]$/.test(key))).toEqual([]);
  // Without Cmd, Option types characters and Ctrl edits text.
  expect(strokesOn('mac').filter((key) => !key.includes('cmd'))).toEqual([]);
  // macOS keeps these: Look Up, Full Screen, Lock Screen and Emoji.
  const kept = /^ctrl\+cmd\+([dfq]|space)$/;
  expect(strokesOn('mac').filter((key) => kept.test(key))).toEqual([]);
});

test.each([
  ['Linux', 'X11; Linux x86_64'],
  ['Windows', 'Windows NT 10.0; Win64; x64'],
  ['macOS', 'Macintosh; Intel Mac OS X 10_15_7'],
])('on %s, no key of the extension is one of VS Code’s own', async (system, agent) => {
  const editor = await Editor.start({
    userAgent: `Mozilla/5.0 (${agent}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36`,
  });
  try {
    await editor.run('Preferences: Open Default Keyboard Shortcuts (JSON)');
    await editor.page.locator('.view-line', { hasText: '"key"' }).first().waitFor();
    await editor.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await editor.run('Select All');
    await editor.page.keyboard.press('Control+c');
    await editor.page.evaluate(() => document.execCommand('copy'));
    const text = await editor.page.evaluate(() => navigator.clipboard.readText());
    const bound = [...text.matchAll(/"key": "([^" ]+)[^\n]*?"command": "([^"]+)"/g)];
    const ours = bound.filter(([, , id]) => id.startsWith('marginalia.')).map(([, key]) => key);
    expect(new Set(ours).size).toBe(new Set(strokesOn(system === 'macOS' ? 'mac' : 'key')).size);
    expect(ours).toContain(system === 'macOS' ? 'ctrl+cmd+m' : 'alt+m');
    const clashes = bound.filter(
      ([, key, id]) => ours.includes(key) && !id.startsWith('marginalia.'),
    );
    expect(clashes.map(([line]) => line)).toEqual([]);
  } finally {
    await editor.close();
  }
});
