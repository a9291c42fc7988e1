// Compiles the AssemblyScript kernels and embeds each in a module, so that no host loads a file.
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const source = fileURLToPath(new URL('../src', import.meta.url));
const files = readdirSync(source, { recursive: true }).map((file) => join(source, file));
const kernelFiles = files.filter((file) => /[\\/]assembly[\\/].*\.ts$/.test(file));
const newest = Math.max(...kernelFiles.map((file) => statSync(file).mtimeMs));

for (const entry of kernelFiles.filter((file) => /[\\/]index\.ts$/.test(file))) {
  const target = join(entry, '../../kernels.generated.ts');
  if (existsSync(target) && statSync(target).mtimeMs > newest) continue;
  const { default: asc } = await import('assemblyscript/asc');
  const flags =
    '-O3 --enable simd --runtime stub --noAssert --use abort= --importMemory --disableWarning 112';
  let binary;
  const { error } = await asc.main([entry, '--outFile', 'kernels.wasm', ...flags.split(' ')], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  writeFileSync(
    target,
    `export const KERNELS: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
