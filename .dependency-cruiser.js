/** The one-way imports of docs/architecture.md. `npm run imports:check` holds the source to them. */
const LAYERS = ['contract', 'schema', 'http', 'runtime', 'features'];
const TOOLS = 'check|generate|client|mock|testing|diff';
const COMPOSERS = '^src/(index|create-app)\\.ts$';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...LAYERS.map((layer, index) =>
      forbid(
        `${layer}-imports-only-earlier-folders`,
        { path: `^src/${layer}/` },
        { path: '^src/', pathNot: `^src/(${LAYERS.slice(0, index + 1).join('|')})/` },
      ),
    ),
    forbid('nothing-imports-the-cli', { path: '^src/', pathNot: '^src/cli/' }, { path: '^src/cli/' }),
    forbid(
      'serving-imports-tools-lazily',
      { path: COMPOSERS },
      { path: `^src/(${TOOLS})/`, dynamic: false, dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'the-package-knows-nothing-of-the-shop',
      { path: '^src/' },
      { path: '^(handlers|openapi|mocks|scripts|test)/' },
    ),
    forbid(
      'the-package-needs-no-dev-dependency',
      { path: '^src/' },
      { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['npm-peer', 'type-only'], pathNot: '/@types/' },
    ),
    forbid(
      'the-shop-imports-keelson-as-a-user-does',
      { path: '^(handlers|openapi)/' },
      { path: '^(src|dist|scripts|test)/', dependencyTypesNot: ['aliased-tsconfig'] },
    ),
    forbid(
      'the-client-runs-in-a-browser',
      { path: '^src/client/index\\.ts$' },
      { pathNot: '^src/(client|contract|schema|http)/', reachable: true },
    ),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
