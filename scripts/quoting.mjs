// On Windows npm and code are batch files, which only cmd.exe can start, from one line of text.

/** A word as cmd.exe, and then the program's own parser, must see it to leave it whole. */
export function quoteForCmd(word) {
  if (/^[\w@+:./\\-]+$/.test(word)) return word;
  const escaped = word
    // Backslashes escape only where a quote follows, and the closing quote counts.
    .replace(/\\+(?="|$)/g, '$&$&')
    .replaceAll('"', '""')
    // Quotes do not stop %NAME% from expanding. An empty slice of %cd% after each % does.
    .replaceAll('%', '%%cd:~,%');
  return `"${escaped}"`;
}

/** What to give `spawn` so that the command receives exactly these arguments. */
export function invocationOf(command, args, platform = process.platform) {
  const shell = platform === 'win32' && !/\.exe$/i.test(command);
  return shell
    ? { file: [command, ...args].map(quoteForCmd).join(' '), words: [], shell }
    : { file: command, words: args, shell };
}
