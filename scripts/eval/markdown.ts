export const percent = (share: number): string => (100 * share).toFixed(2);

/** Prints a table under a heading, each row as soon as it is measured. */
export function startTable(title: string, head: readonly string[]): (...cells: string[]) => void {
  const printRow = (...cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n`);
  printRow(...head);
  printRow(...head.map(() => '---'));
  return printRow;
}

/** CPU time, which suffers less than the clock from whatever else the machine is doing. */
export function timed<Result>(work: () => Result): { result: Result; seconds: string } {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: ((user + system) / 1e6).toFixed(1) };
}
