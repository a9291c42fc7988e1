import { memoised } from './memo';

const MOST_PATTERNS = 200;

const tidy = (pattern: string) => pattern.replaceAll('\\', '/').replace(/^\.?\/|\/+$/g, '');

/** Whether one name fits a pattern with `*` and `?`. Unlike a regular expression, this never takes long. */
function fitsName(pattern: string, name: string): boolean {
  let [at, to, star, resume] = [0, 0, -1, 0];
  while (to < name.length) {
    if (pattern[at] === '*') [star, resume] = [at++, to];
    else if (pattern[at] === '?' || pattern[at] === name[to]) [at, to] = [at + 1, to + 1];
    else if (star >= 0) [at, to] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(at));
}

/** `{a,b}` makes two patterns of one. Each is a list of names. */
const alternativesOf = memoised(MOST_PATTERNS, (pattern: string): string[][] => {
  let all = [''];
  for (const [at, part] of tidy(pattern)
    .split(/\{([^{}]*)\}/)
    .entries()) {
    const endings = at % 2 === 1 ? part.split(',') : [part];
    all = all.flatMap((start) => endings.map((end) => start + end)).slice(0, MOST_PATTERNS);
  }
  return all.map((each) => (/^[^/]*[*?][^/]*$/.test(each) ? ['**', each] : each.split('/')));
});

/**
 * Whether a path is the file, lies in the folder, or fits the glob that a pattern names. A glob
 * without a slash, such as `*.he.txt`, holds in every folder.
 */
export function fitsPattern(pattern: string, path: string): boolean {
  const names = path.split('/');
  return alternativesOf(pattern).some((parts) => {
    // How many of the path's names the parts so far may have taken.
    let taken = [0];
    for (const part of parts) {
      const [least = Infinity] = taken;
      if (part === '**') taken = [...names.keys(), names.length].filter((n) => n >= least);
      else
        taken = taken
          .filter((n) => n < names.length && fitsName(part, names[n]!))
          .map((n) => n + 1);
    }
    return taken.length > 0;
  });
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
