// The default keys, for messages. An extension cannot ask for them, nor for the system of a remote
// window's keyboard, so both forms are given where that is not known.
import * as vscode from 'vscode';
import { PLATFORM } from './platform';

function keyOf(pc: string, mac: string): string {
  if (vscode.env.remoteName || !PLATFORM) return `${pc} (Mac: ${mac})`;
  return PLATFORM === 'darwin' ? mac : pc;
}

export const KEYS = {
  correct: keyOf('Alt+M', '⌃⌘M'),
  head: keyOf('Alt+Q H', '⌃⌘H'),
  labelled: (number: number) => keyOf(`Alt+Q ${number}`, `⌥⌘${number}`),
};
