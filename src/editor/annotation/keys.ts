// The default keys, for messages. An extension cannot ask for them, nor for the system of a remote
// window's keyboard, so both forms are given where that is not known.
import * as vscode from 'vscode';
import { PLATFORM } from './host';

function keyOf(letter: string): string {
  const [pc, mac] = [`Alt+${letter}`, `⌃⌘${letter}`];
  if (vscode.env.remoteName || !PLATFORM) return `${pc} (Mac: ${mac})`;
  return PLATFORM === 'darwin' ? mac : pc;
}

export const KEYS = { correct: keyOf('M'), labelled: (number: number) => keyOf(`${number}`) };
