import { ScriptError } from './shell.mjs';

const WHY = 'it drives code-server, which does not run on Windows. It runs in WSL.';

/** The suites to run out of `all`, and a note on any that this platform has to leave out. */
export function chooseSuites(all, only, platform = process.platform) {
  if (only && !all.includes(only)) throw new ScriptError(`Choose a suite from: ${all.join(', ')}.`);
  const asked = only ? [only] : all;
  if (platform !== 'win32' || !asked.includes('browser')) return { chosen: asked };
  if (only) throw new ScriptError(`The browser suite cannot run here: ${WHY}`);
  return {
    chosen: asked.filter((suite) => suite !== 'browser'),
    note: `The browser suite was skipped: ${WHY}`,
  };
}
