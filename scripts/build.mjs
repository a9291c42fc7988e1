// Bundles everything into dist/. `--no-types` skips the library's declarations, which are slow.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { noticesOf } from './notices.mjs';
import { installDependencies, main, root, ScriptError } from './shell.mjs';

const dist = join(root, 'dist');
const node = { platform: 'node', format: 'cjs', target: 'node20', mainFields: ['module', 'main'] };

/** Each folder of src/webview with a main.tsx is a panel: dist/webview/FOLDER.js and .css. */
function panels() {
  const entries = readdirSync(join(root, 'src/webview'))
    .map((name) => [`webview/${name}`, `src/webview/${name}/main.tsx`])
    .filter(([, file]) => existsSync(join(root, file)));
  return Object.fromEntries(entries);
}

/** Keeps language.js out of extension.js, so that activation does not pay for parsing it. */
const lazyLanguage = {
  name: 'lazy-language',
  setup: (build) =>
    build.onResolve({ filter: /\/corpus\/language$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { path: './language.js', external: true } : undefined,
    ),
};

/** Otherwise esbuild copies all of VS Code's API anew for each file that imports it. */
const sharedVscode = {
  name: 'shared-vscode',
  setup(build) {
    build.onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'shared' ? { path, external: true } : { path, namespace: 'shared' },
    );
    build.onLoad({ filter: /^/, namespace: 'shared' }, () => ({
      contents: "export * from 'vscode';",
    }));
  },
};

/** No module of ours does anything by being imported, so one whose exports go unused is left out. */
const pureModules = {
  name: 'pure-modules',
  setup: (build) =>
    build.onResolve({ filter: /^\./ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || resolveDir.includes('node_modules')) return undefined;
      const found = await build.resolve(path, { kind, resolveDir, pluginData: true });
      return found.errors.length > 0 ? undefined : { path: found.path, sideEffects: false };
    }),
};

/** Large packages that most work does without. In Node each is a file, which is read on first use. */
const LAZY = [
  '@huggingface/tokenizers',
  '@lezer/markdown',
  'chardet',
  'htmlparser2',
  're2js',
  'yaml',
];
const fileOf = (name) => `packages/${name.replace(/^@(.*)\//, '$1-')}`;

const lazyPackages = {
  name: 'lazy-packages',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${LAZY.join('|')})$`) }, ({ path }) => ({
      path,
      namespace: 'lazy',
    }));
    build.onResolve({ filter: /^/, namespace: 'lazy' }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /^/, namespace: 'lazy' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^[a-z]\w*$/i.test(name));
      const getters = names.map((name) => `get ${name}() { return load().${name}; }`);
      return {
        contents: `let loaded;
          const load = () => (loaded ??= require('./${fileOf(path)}.js'));
          module.exports = { ${getters.join()} };`,
      };
    });
  },
};

const inEditor = {
  ...node,
  supported: { 'dynamic-import': false },
  plugins: [lazyLanguage, lazyPackages, sharedVscode, pureModules],
};

const bundles = [
  {
    platform: 'browser',
    format: 'cjs',
    target: 'es2022',
    plugins: [sharedVscode, pureModules],
    minify: true,
    entryPoints: { 'web/extension': 'src/extension-web.ts' },
  },
  {
    platform: 'browser',
    format: 'iife',
    target: 'es2022',
    plugins: [pureModules],
    minify: true,
    entryPoints: { 'web/engine': 'src/workers/thread/web.ts' },
  },
  {
    platform: 'browser',
    format: 'esm',
    target: 'es2022',
    plugins: [pureModules],
    entryPoints: { browser: 'src/browser.ts' },
    outExtension: { '.js': '.mjs' },
  },
  { ...node, entryPoints: Object.fromEntries(LAZY.map((name) => [fileOf(name), name])) },
  {
    ...node,
    plugins: [lazyPackages],
    entryPoints: {
      cli: 'src/cli/main.ts',
      index: 'src/index.ts',
      'library-worker': 'src/library/threads/worker.ts',
    },
  },
  {
    ...inEditor,
    entryPoints: {
      features: 'src/editor/node-features.ts',
      language: 'src/open-text/corpus/language.ts',
      engine: 'src/workers/thread/node.ts',
      worker: 'src/jobs/worker.ts',
    },
  },
  // What activation loads is small, and keeps the comments that name its sources.
  { ...inEditor, minifyWhitespace: false, entryPoints: { extension: 'src/extension.ts' } },
  { platform: 'browser', format: 'iife', target: 'es2022', entryPoints: panels(), minify: true },
];

async function bundle(options) {
  const { build } = await import('esbuild');
  const { metafile } = await build({
    absWorkingDir: root,
    outdir: dist,
    bundle: true,
    metafile: true,
    legalComments: 'none',
    // Names stay in Node, for stack traces. Less text loads sooner, and keeps the package under 45 MB.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    logLevel: 'warning',
    ...options,
  }).catch(() => {
    throw new ScriptError('The build failed.');
  });
  return Object.keys(metafile.inputs);
}

await main(async () => {
  const { values } = parseArgs({ options: { 'no-types': { type: 'boolean' } } });
  installDependencies();
  await import('./build-kernels.mjs');
  mkdirSync(dist, { recursive: true });
  const inputs = await Promise.all(bundles.map(bundle));
  writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), noticesOf(inputs.flat()));
  if (!values['no-types']) (await import('./types.mjs')).writeTypes();
});
