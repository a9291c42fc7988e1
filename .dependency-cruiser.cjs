/** The engine's layers; each may import only those before it. */
const engine = [
  'base',
  'text',
  'document',
  'corpus',
  'kernels',
  'lattice',
  'features',
  'encoder',
  'models',
  'learning',
  'annotation',
  'search',
  'views',
];
const hosts = ['files', 'cli', 'editor', 'webview'];
const inside = (folders) => `^src/(${folders.join('|')})/`;

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...engine.map((layer, index) => ({
      name: `${layer}-imports-inward`,
      severity: 'error',
      from: { path: inside([layer]) },
      to: { path: [inside([...engine.slice(index + 1), ...hosts]), '^src/[^/]+$'] },
    })),
    {
      name: 'portable-code-needs-no-node',
      severity: 'error',
      from: { path: inside([...engine, 'webview']) },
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
