/** Where the runtime meets the loader, the features and the mocks, each of which is loaded only if the app needs it. */
import { type ContractTypes, isContract, type OpenContract, openContract } from './contract/contract.js';
import { buildApp, type Extensions } from './runtime/app.js';
import { HttpError } from './runtime/http-error.js';
import type { App, AppOptions, DocsOptions, Unimplemented, UntypedContract } from './runtime/options.js';
import type { Options } from './runtime/routes.js';

const PAGES: Required<DocsOptions> = {
  swagger: '/docs',
  redoc: '/redoc',
  json: '/openapi.json',
  yaml: '/openapi.yaml',
};
const ASSETS = '/_keelson/';

function pagesOf(contract: OpenContract, docs: Options['docs'], basePath: string): Extensions['pages'] {
  if (docs === false) return () => undefined;
  const declared = new Set(contract.model.operations.map(({ path }) => (basePath + path).replace(/\/$/, '')));
  const pages = { ...PAGES };
  for (const name of Object.keys(PAGES) as (keyof DocsOptions)[]) {
    const path = docs?.[name] ?? PAGES[name];
    pages[name] = path !== false && !declared.has(path) && path;
  }
  const paths = Object.values(pages).flatMap((path) => (path === false ? [] : [path, `${path}/`]));
  let loading: Promise<ReturnType<typeof import('./features/docs/index.js').docsPages>> | undefined;
  return (call) => {
    const { method, path } = call;
    if (!(paths.includes(path) || path.startsWith(ASSETS)) || (method !== 'GET' && method !== 'HEAD')) return undefined;
    loading ??= import('./features/docs/index.js').then(({ docsPages }) => docsPages(contract, { pages, basePath }));
    return loading.then(async (serve) => (await serve(call, path)) ?? Promise.reject(new HttpError(404)));
  };
}

/** For tools that have loaded the contract themselves. */
export async function createAppFrom(contract: OpenContract, options: Options): Promise<App> {
  const { model } = contract;
  const { docs, formats, codecs, unimplemented, websocketOrigins = [] } = options;
  const basePath = `/${options.basePath ?? model.basePath}`.replace(/^\/+/, '/').replace(/\/+$/, '');
  const hasSockets = model.operations.some(({ websocket }) => websocket);
  return buildApp(
    model,
    { ...options, basePath },
    {
      pages: pagesOf(contract, docs, basePath),
      mock:
        unimplemented === 'mock'
          ? (await import('./mock/unimplemented.js')).mockHandlers(model, { formats, codecs })
          : undefined,
      sockets: hasSockets ? (await import('./features/websocket/index.js')).webSockets(websocketOrigins) : undefined,
    },
  );
}

/**
 * Makes an app that serves a contract, and starts its app providers. It rejects, naming the cause, if the contract is
 * broken or a handler or verifier is missing.
 *
 * @example
 * const app = await createApp({ spec: contract, handlers, security });
 * const { url } = await app.listen({ port: 8000 });
 */
export function createApp<Types extends ContractTypes = UntypedContract, Mode extends Unimplemented = 'error'>(
  options: AppOptions<Types, Mode>,
): Promise<App<Types>>;
export async function createApp({ spec, ...options }: AppOptions): Promise<App> {
  if (spec === undefined || spec === null) {
    throw new TypeError('createApp needs a spec: the generated contract, the path of a document, or a document.');
  }
  if (typeof spec === 'object' && isContract(spec)) return createAppFrom(openContract(spec), options);
  const { loadContract } = await import('./contract/load.js');
  return createAppFrom(await loadContract(spec), options);
}
