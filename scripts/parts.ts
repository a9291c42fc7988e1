/** Runs the parts that the command line names, or all of them. */
export async function runParts(parts: Record<string, () => unknown>): Promise<void> {
  const [wanted, names] = [process.argv.slice(2), Object.keys(parts)];
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no part "${unknown}". The parts are ${names.join(', ')}.`);
    process.exit(2);
  }
  for (const name of wanted.length > 0 ? wanted : names) await parts[name]!();
}
