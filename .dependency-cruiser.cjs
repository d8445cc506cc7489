// Imports run downwards only: a layer may use itself and the layers after it.
const LAYERS = [
  ['index\\.ts', 'create-pressgate\\.ts', 'cli/', 'bundled-plugins/'],
  ['app\\.ts', 'jobs/', 'demo/'],
  ['http/'],
  ['graphql/', 'rest/', 'admin/'],
  ['content/', 'media/', 'deletion/', 'shop/', 'users/', 'mail/', 'import/', 'export/', 'plugins/'],
  ['store/'],
  ['query/', 'references/', 'render/', 'images/', 'hooks/', 'storage/'],
  ['site/'],
  ['formats/', 'db/', 'config/', 'errors\\.ts', 'cleanup\\.ts', 'log\\.ts'],
];
const anyOf = (folders) => `^src/(${folders.join('|')})`;

module.exports = {
  forbidden: [
    ...LAYERS.slice(1).map((layer, above) => ({
      name: 'imports-run-downwards',
      severity: 'error',
      from: { path: anyOf(layer) },
      to: { path: anyOf(LAYERS.slice(0, above + 1).flat()) },
    })),
    {
      name: 'every-file-has-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^src/', pathNot: anyOf(LAYERS.flat()) },
    },
    {
      name: 'pure-code-does-no-io',
      severity: 'error',
      from: { path: anyOf(['query/', 'references/', 'render/']) },
      to: { path: '^(src/(db|storage)/|(node:)?(fs|net|http))', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'bundled-plugins-use-the-public-api',
      severity: 'error',
      from: { path: '^src/bundled-plugins/' },
      to: { path: '^src/', pathNot: '^src/(index\\.ts|bundled-plugins/)' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
