// Tells a folder from a name on Hugging Face. In doubt, nothing is asked of the network.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../base/problem';
import { BUNDLED_ENCODERS } from '../models/bundled';
import type { Place } from './encoder-folder';
import { errorCode, fileError } from './errors';

const HUB_ADDRESS = 'https://huggingface.co/';
const HUB_NAME = /^(?!.*(--|\.\.))\w[\w.-]{0,95}\/\w[\w.-]{0,95}$/;

export const isHubName = (name: string): boolean => HUB_NAME.test(name);
export const isBundled = (name: string): boolean => BUNDLED_ENCODERS.some((each) => each === name);

export function placeOfFolder(path: string): Place {
  const folder = resolve(path);
  return { path: path.replace(/(?<=[^/:])\/+$/, ''), origin: { name: basename(folder), folder } };
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A model's name or address on Hugging Face as `owner/model`; undefined for a folder. */
export function hubNameOf(given: string): string | undefined {
  if (given.startsWith(HUB_ADDRESS)) {
    const name = given.slice(HUB_ADDRESS.length).replace(/(\/tree\/main)?\/?$/, '');
    if (isHubName(name)) return name;
    throw new InputError(`${given}: the address of a model is ${HUB_ADDRESS}owner/model`);
  }
  try {
    if (statSync(given).isDirectory()) return undefined;
    throw new InputError(`${given}: this is a file; an encoder is a folder, as ${dirname(given)}`);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw fileError(error, given, 'read');
  }
  if (isHubName(given)) return given;
  if (/[/\\]/.test(given)) throw new InputError(`${given}: no such folder`);
  throw new InputError(
    `"${given}": no such encoder; give ${BUNDLED_ENCODERS.join(', ')}, a folder, or a name on Hugging Face with its owner, as owner/model`,
  );
}

/** Refuses an `owner/model` that is more likely a mistyped path. */
export function refuseLikelyPath(given: string): void {
  if (!isHubName(given)) return;
  const [owner, model] = given.split('/') as [string, string];
  const meant = namesHere().find((name) => isNear(name, owner) && isFolder(join(name, model)));
  if (!meant && !isFolder(owner)) return;
  throw new InputError(
    `${given}: no such folder${meant ? `; did you mean ${meant}/${model}?` : '.'} To download a model of this name, give ${HUB_ADDRESS}${given}`,
  );
}

function namesHere(): string[] {
  try {
    return readdirSync('.');
  } catch {
    return [];
  }
}

/** Whether the two differ only in case, and in at most two neighbouring characters. */
function isNear(first: string, second: string): boolean {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()];
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return Math.max(a.length, b.length) - start - end <= 2;
}
