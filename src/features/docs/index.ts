import type { OpenContract } from '../../contract/contract.js';
import type { Answer, RawRequest } from '../../runtime/exchange.js';
import type { DocsOptions } from '../../runtime/options.js';
import { ASSET_FOLDER, assetNamed } from './assets.js';
import { type Page, pageFor } from './page.js';
import { answerWith, type Resource, resource } from './resource.js';

type Route = (request: RawRequest, path: string) => Promise<Resource> | Resource;

/** Serves the documentation pages, their assets and the document. Each is made when it is first asked for. */
export function docsPages(
  contract: OpenContract,
  { pages, basePath }: { pages: Required<DocsOptions>; basePath: string },
): (request: RawRequest, path: string) => Promise<Answer | undefined> {
  const routes = new Map<string, Route>();
  const add = (path: string | false, route: Route): void => {
    if (path !== false) routes.set(withoutTrailingSlash(path), route);
  };
  const viewer = (name: 'swagger' | 'redoc'): Route => {
    const page: () => Page = once(() => pageFor(name, contract, basePath));
    return (request, path) => page()(pathToRoot(request, path));
  };
  const json = once(() => resource('application/json', JSON.stringify(contract.document())));
  const yaml = once(async () => {
    const { stringify } = await import('yaml');
    // Many tools read YAML 1.1, where an unquoted `no` or date is not a string.
    const text = stringify(contract.document(), { compat: 'yaml-1.1', aliasDuplicateObjects: false, lineWidth: 0 });
    return resource('application/yaml; charset=utf-8', text);
  });
  add(pages.swagger, viewer('swagger'));
  add(pages.redoc, viewer('redoc'));
  add(pages.json, json);
  add(pages.yaml, yaml);
  const hasViewer = pages.swagger !== false || pages.redoc !== false;

  return async (request, path) => {
    const route = routes.get(withoutTrailingSlash(path));
    if (route) return answerWith(await route(request, path), request);
    const asset = hasViewer && path.startsWith(ASSET_FOLDER) ? assetNamed(path.slice(ASSET_FOLDER.length)) : undefined;
    return asset && answerWith(await asset, request);
  };
}

/** A relative URL, because only the browser knows the prefix that a proxy has taken off the path. */
function pathToRoot(request: RawRequest, path: string): string {
  const { originalUrl = request.url } = (request.node ?? {}) as { originalUrl?: string };
  const [asked = ''] = originalUrl.split('?');
  // Express hands a request for its mount path, /api, to the app as /.
  if (path === '/' && !asked.endsWith('/')) return `.${asked.slice(asked.lastIndexOf('/'))}/`;
  const depth = withoutTrailingSlash(path).split('/').length - (asked.endsWith('/') ? 1 : 2);
  return depth > 0 ? '../'.repeat(depth) : './';
}

function withoutTrailingSlash(path: string): string {
  return path.replace(/\/$/, '');
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
