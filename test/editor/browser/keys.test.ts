// The window takes its keymap from the system that the browser says it runs on.
import { expect, test } from 'vitest';
import { contributes } from '../../../package.json';
import { Editor } from './driver';

/** These work only in the texts of a tag set of the user's own, and may take the place of others there. */
const OF_TAG_SETS = /\+(?:\d|enter|k)$/;

test('the keys that may overrule VS Code’s need a tag set of the user’s own', () => {
  const clauses = contributes.keybindings
    .filter(({ key }) => OF_TAG_SETS.test(key))
    .flatMap(({ when }) => when.split(' || '));
  expect(clauses.filter((clause) => !clause.includes('marginalia.hasTagSet'))).toEqual([]);
  expect(clauses.length).toBeGreaterThan(0);
});

test.each([
  ['Linux', 'X11; Linux x86_64'],
  ['Windows', 'Windows NT 10.0; Win64; x64'],
  ['macOS', 'Macintosh; Intel Mac OS X 10_15_7'],
])('on %s, no other key of the extension is one of VS Code’s own', async (system, agent) => {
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
    expect(ours).toHaveLength(contributes.keybindings.length);
    expect(ours).toContain(system === 'macOS' ? 'ctrl+cmd+m' : 'alt+m');
    const clashes = bound.filter(
      ([, key, id]) => ours.includes(key) && !id.startsWith('marginalia.'),
    );
    expect(clashes.filter(([, key]) => !OF_TAG_SETS.test(key)).map(([line]) => line)).toEqual([]);
  } finally {
    await editor.close();
  }
});
