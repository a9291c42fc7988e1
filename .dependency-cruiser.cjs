const { readdirSync } = require('node:fs');

/** The engine's layers; each may import only those before it. */
const engine = [
  'base',
  'kernels',
  'text',
  'document',
  'corpus',
  'lattice',
  'features',
  'encoder',
  'models',
  'learning',
  'annotation',
  'project',
  'suggest',
  'search',
  'views',
];
/** What knows of threads, files or a screen. These follow the engine's layers, in the same way. */
const hosts = ['files', 'workers', 'open-text', 'jobs', 'library', 'cli', 'editor', 'webview'];
const layers = [...engine, ...hosts];
const inside = (folders) => `^src/(${folders.join('|')})/`;

/**
 * Below the top level, the folders that their siblings import. Each may import only those before
 * it. A folder that is not listed comes last, and no sibling imports it.
 */
const orders = {
  'src/annotation': ['store', 'anchoring', 'editing'],
  'src/corpus': ['json', 'tables'],
  'src/editor': ['ui', 'project', 'layers', 'documents', 'tags', 'training', 'corpus', 'report'],
  'src/editor/annotation': ['links'],
  'src/models': ['linear', 'network', 'zero-shot', 'vectors', 'hmm', 'syntax'],
  'src/text': ['tokenizer'],
  'src/text/prose': ['markdown'],
  'src/webview': ['shared'],
};

/** A rule for each folder under `parent`, at any depth. */
function siblingRules(parent) {
  const order = orders[parent] ?? [];
  const folders = readdirSync(parent, { withFileTypes: true }).filter((each) => each.isDirectory());
  return folders.flatMap(({ name }) => {
    const folder = `${parent}/${name}`;
    const before = order.includes(name) ? order.slice(0, order.indexOf(name)) : order;
    const rule = {
      name: 'sibling-folders-import-in-order',
      severity: 'error',
      from: { path: `^${folder}/` },
      to: {
        path: `^${parent}/[^/]+/`,
        pathNot: `^${parent}/(${[name, ...before].join('|')})/`,
      },
    };
    return [rule, ...siblingRules(folder)];
  });
}

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...layers.slice(0, -2).map((layer, index) => ({
      name: `${layer}-imports-inward`,
      severity: 'error',
      from: { path: inside([layer]) },
      to: { path: [inside(layers.slice(index + 1)), '^src/[^/]+$'] },
    })),
    ...layers.flatMap((folder) => siblingRules(`src/${folder}`)),
    {
      name: 'portable-code-needs-no-node',
      severity: 'error',
      from: { path: inside([...engine, 'open-text', 'webview']) },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'only-the-editor-knows-vscode',
      severity: 'error',
      from: { pathNot: '^src/(editor/|extension)' },
      to: { path: '^vscode$|@types/vscode/' },
    },
    ...['cli', 'editor', 'webview'].map((host) => ({
      name: `${host}-is-a-leaf`,
      severity: 'error',
      from: { pathNot: host === 'editor' ? '^src/(editor/|extension)' : inside([host]) },
      to: { path: inside([host]) },
    })),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'default'],
    },
  },
};
