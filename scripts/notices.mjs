import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, ScriptError } from './shell.mjs';

/** Its runtime and standard library are compiled into the kernels, where no bundler sees them. */
const COMPILED_IN = 'node_modules/assemblyscript';

/** What a package owes to another work, and does not say in its own licence file. */
const ORIGINS = {
  re2js: [
    "It is a port of RE2/J and of Go's regexp package, which are under this licence (BSD-3-Clause):",
    'scripts/go-license.txt',
  ],
};

const textOf = (...path) => readFileSync(join(...path), 'utf8').trim();

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(textOf(folder, 'package.json'));
  const files = readdirSync(folder).filter((entry) => /^(licen[sc]e|copying|notice)/i.test(entry));
  if (files.every((file) => /^notice/i.test(file)))
    throw new ScriptError(`${name} is bundled, but has no licence file to ship with it.`);
  const origin = ORIGINS[name] ? [ORIGINS[name][0], textOf(root, ORIGINS[name][1])] : [];
  const texts = files.sort().map((file) => textOf(folder, file));
  return `${[`${name} ${version} (${license})`, ...texts, ...origin].join('\n\n')}\n`;
}

/** The licence texts of the packages that these bundled files came from. */
export function noticesOf(files) {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set([...folders, COMPILED_IN])]
    .map((folder) => noticeOf(join(root, folder)))
    .sort();
  return ['Marginalia includes the following software.\n', ...notices].join(
    `\n${'-'.repeat(80)}\n\n`,
  );
}
