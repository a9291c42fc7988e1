import picomatch from 'picomatch/posix';

const tidy = (pattern: string) => pattern.replaceAll('\\', '/').replace(/^\.?\/|\/+$/g, '');

/**
 * Whether a path is the file, lies in the folder, or fits the glob that a pattern names. A glob
 * without a slash, such as `*.he.txt`, holds in every folder.
 */
export function fitsPattern(pattern: string, path: string): boolean {
  const glob = tidy(pattern).replace(/^[^/]*[*?][^/]*$/, '**/$&');
  // Brackets are part of a name.
  const escaped = glob.replace(/[()[\]|!]/g, '\\$&');
  return glob !== '' && picomatch([escaped, `${escaped}/**`], { dot: true })(path);
}

/** Of the patterns that fit, the one that spells out most. */
export function closestPattern(patterns: readonly string[], path: string): string | undefined {
  const weight = (pattern: string) => tidy(pattern).replace(/[*?]|\{[^{}]*\}/g, '').length;
  return patterns
    .filter((each) => fitsPattern(each, path))
    .sort((a, b) => weight(b) - weight(a))[0];
}

/** A path or pattern after files or folders were renamed. It stays as it is if none of them holds it. */
export function renamedPath(
  path: string,
  moves: readonly (readonly [from: string, to: string])[],
): string {
  const slashed = (text: string) => text.replaceAll('\\', '/').replace(/^\.\//, '');
  const move = moves.find(([from]) => `${slashed(path)}/`.startsWith(`${slashed(from)}/`));
  return move ? move[1] + slashed(path).slice(slashed(move[0]).length) : path;
}
