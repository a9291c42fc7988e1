import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { root, ScriptError } from './shell.mjs';

const [source, target] = [join(root, 'src'), join(root, 'dist/types')];

const ENTRIES = ['index', 'browser'];

/** Public types are inferred from valibot schemas, and users install no dependency of ours. */
const VALIBOT_TYPES = join(root, 'node_modules/valibot/dist/index.d.cts');

function declarationsOf(program, file) {
  let text;
  const write = (_name, emitted) => (text = emitted);
  const { diagnostics } = program.emit(program.getSourceFile(file), write, undefined, true);
  if (text !== undefined) return text;
  throw new ScriptError(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}

/** Writes the entries' .d.ts files, and under dist/types just the declarations that they lead to. */
export function writeTypes() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  const files = new Set(ENTRIES.map((name) => join(source, `${name}.ts`)));
  const host = ts.createCompilerHost(options);
  // An inferred type may mention an interface that its own file does not export.
  host.readFile = (file) => {
    const text = ts.sys.readFile(file);
    return file.includes('node_modules') ? text : text?.replaceAll(/^interface /gm, 'export $&');
  };
  const emitting = { ...options, noEmit: false, declaration: true };
  const program = ts.createProgram([...files], emitting, host);
  rmSync(target, { recursive: true, force: true });

  for (const file of files) {
    const text = declarationsOf(program, file);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue;
      const path = join(dirname(file), fileName);
      files.add(existsSync(`${path}.ts`) ? `${path}.ts` : join(path, 'index.ts'));
    }
    const out = join(target, relative(source, file).replace(/\.ts$/, '.d.ts'));
    const valibot = relative(dirname(out), join(target, 'valibot')).replaceAll('\\', '/');
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, text.replaceAll(/(['"])valibot\1/g, `'./${valibot}'`));
  }
  copyFileSync(VALIBOT_TYPES, join(target, 'valibot.d.ts'));
  for (const name of ENTRIES)
    writeFileSync(join(root, `dist/${name}.d.ts`), `export * from './types/${name}';\n`);
}
