// V8 reserves 10 GB of addresses around each WebAssembly memory, and a model has several. Under a limit
// such as a cluster's `ulimit -v`, Node has to be started with a flag that checks bounds instead.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

const FLAG = '--disable-wasm-trap-handler';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function needsRestart(): boolean {
  const isGiven = [...process.execArgv, process.env.NODE_OPTIONS].some((flags) =>
    flags?.includes(FLAG),
  );
  return !isGiven && process.allowedNodeEnvironmentFlags.has(FLAG) && hasAddressLimit();
}

export function hasAddressLimit(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1'));
  } catch {
    return false;
  }
}

/** Runs the same command line with the flag, and ends as that does. */
export function restart(): void {
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
  });
  const pass = (signal: NodeJS.Signals) => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, pass);
  child.on('exit', (code, signal) => {
    for (const each of SIGNALS) process.off(each, pass);
    if (signal) process.kill(process.pid, signal);
    else process.exitCode = code ?? 1;
  });
}
