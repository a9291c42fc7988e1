import { spawnSync } from 'node:child_process';

/** Runs the parts that the command line names, or all of them. */
export async function runParts(parts: Record<string, () => unknown>): Promise<void> {
  const [wanted, names] = [process.argv.slice(2), Object.keys(parts)];
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no part "${unknown}". The parts are ${names.join(', ')}.`);
    process.exit(2);
  }
  if (wanted.length === 1) {
    await parts[wanted[0]!]!();
    return;
  }
  // A process each: on Linux, a child's peak memory starts at the size of its parent.
  for (const name of wanted.length > 0 ? wanted : names) {
    const args = [...process.execArgv, process.argv[1]!, name];
    if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exit(1);
  }
}
