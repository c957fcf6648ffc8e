import { OpenAPIRouter } from 'openapi-backend/router.js';
import type { Call } from './call.js';
import { HttpError } from './http-error.js';
import { PathTree } from './path-tree.js';
import type { Route } from './route.js';

/** The subclasses work from the model, so the document that openapi-backend holds stays empty. */
export const NO_DEFINITION = { openapi: '3.1.0', info: { title: '', version: '' }, paths: {} };

/** openapi-backend's router, with the paths compiled once into a tree instead of on every request. */
export class Router extends OpenAPIRouter {
  private readonly routes: Route[];
  private readonly tree = new PathTree<Route>();

  constructor(routes: Route[], basePath: string) {
    super({ definition: NO_DEFINITION, apiRoot: basePath });
    this.routes = routes;
    for (const route of routes) {
      const catchAll = route.operation.parameters.some((parameter) => parameter.catchAll);
      this.tree.add(route.method, basePath + route.path, route, { catchAll });
    }
  }

  override getOperations(): Route[] {
    return this.routes;
  }

  /** Notes the route and the path's values on the call, or throws the 404 or 405. */
  override matchOperation(call: Call): Route {
    const { method, path, pathValues } = call;
    call.route = this.tree.find(
      path,
      pathValues,
      (methods) => methods.get(method) ?? (method === 'HEAD' ? methods.get('GET') : undefined),
    );
    if (call.route) return call.route;

    const allowed = new Set<string>();
    this.tree.find(path, [], (methods) => {
      for (const each of methods.keys()) allowed.add(each);
    });
    if (allowed.has('GET')) allowed.add('HEAD');
    throw allowed.size === 0
      ? new HttpError(404)
      : new HttpError(405, undefined, { headers: { allow: [...allowed].join(', ') } });
  }
}
