import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, ScriptError } from './shell.mjs';

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^(licen[sc]e|copying)/i.test(entry));
  if (!file) throw new ScriptError(`${name} is bundled, but has no licence file to ship with it.`);
  return `${name} ${version} (${license})\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

/** The licence texts of the packages that these bundled files came from. */
export function noticesOf(files) {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].map((folder) => noticeOf(join(root, folder))).sort();
  return ['Marginalia includes the following software.\n', ...notices].join(
    `\n${'-'.repeat(80)}\n\n`,
  );
}
