/** Prism's router, validator and negotiator, each wrapped to work from the model. */
import type { Model, Operation } from '../../contract/model.js';
import { Random } from '../../schema/sample/random.js';
import { Sampler } from '../../schema/sample/sampler.js';
import { usualStatus } from '../samples.js';
import type { Components, Either, PrismRequest, Resource } from './modules.js';
import { resourceOf, routeOf } from './resources.js';
import { responsesOf } from './responses.js';

export interface PrismSettings {
  seed: number;
  /** Gets a line for each request. */
  log(line: string): void;
}

/** Prism turns this into a problem+json answer. */
function problem(status: number, message: string): Either<never> {
  return { _tag: 'Left', left: Object.assign(new Error(message), { name: 'about:blank', status }) };
}

/** The forms of a request that the real server routes alike, the closest first. */
function spellingsOf(input: PrismRequest, routes: Resource[]): PrismRequest[] {
  const { path } = input.url;
  const bare = path.replace(/(?<=.)\/$/, '');
  const declared = path !== bare && routes.some((route) => route.path.endsWith('/'));
  const paths = new Set(declared ? [path, bare] : [bare, `${bare}/`]);
  const methods = input.method === 'head' ? ['head', 'get'] : [input.method];
  return methods.flatMap((method) =>
    [...paths].map((each) => ({ ...input, method, url: { ...input.url, path: each } })),
  );
}

/** Prism would take the empty segment after a last slash for a path parameter, so it sees only routes that end alike. */
function findRoute(prism: Components, routes: Resource[], input: PrismRequest): Either<Resource> {
  const refusals: Either<Resource>[] = [];
  for (const spelling of spellingsOf(input, routes)) {
    const { path } = spelling.url;
    const resources = routes.filter((route) => route.path.endsWith('/') === path.endsWith('/'));
    if (resources.length === 0) continue;
    const result = prism.route({ resources, input: spelling });
    if (result._tag === 'Left') {
      refusals.push(result);
      continue;
    }
    input.url.path = path;
    return result;
  }
  return refusals[0] ?? problem(404, `No operation is at ${input.url.path}`);
}

/** An error that escaped one of these would end the process, since Prism does not await them. */
export function componentsFor(prism: Components, model: Model, { seed, log }: PrismSettings): Components {
  const sampler = new Sampler(model);
  const varying = new Random(seed, 'dynamic');
  const operations = new Map(model.operations.map((operation) => [operation.id, operation]));
  const routes = model.operations.flatMap((operation) => (operation.shadowedBy ? [] : routeOf(model, operation)));
  const resources = new Map<Operation, Resource>();

  return {
    route({ input }) {
      const found = findRoute(prism, routes, input);
      const operation = found._tag === 'Right' ? operations.get(found.right.id) : undefined;
      if (!operation) {
        log(`${input.method.toUpperCase()} ${input.url.path} matches no operation`);
        return found;
      }
      if (operation.websocket) return problem(501, 'Prism cannot serve a WebSocket. Use `keelson mock --stateful`.');
      const resource = resources.get(operation) ?? resourceOf(model, operation);
      resources.set(operation, resource);
      return { _tag: 'Right', right: resource };
    },

    validateInput(call) {
      try {
        return prism.validateInput(call);
      } catch (error) {
        return { _tag: 'Left', left: [{ severity: 0, message: `Prism cannot read the request: ${String(error)}` }] };
      }
    },

    mock:
      ({ resource, input, config }) =>
      (logger) => {
        const operation = operations.get(resource.id);
        if (!operation) return problem(404, `The operation ${resource.id} has left the contract`);
        const { dynamic } = config;
        const responses = responsesOf(sampler, operation, (code) => ({
          dynamic,
          random: dynamic && config.seed === undefined ? varying : new Random(config.seed ?? seed, operation.id, code),
        }));
        const succeeds = Object.keys(operation.responses).some((code) => code.startsWith('2'));
        const code = config.code ?? (succeeds ? undefined : usualStatus(operation));
        const line = `${input.data.method.toUpperCase()} ${input.data.url.path}`;
        let result: Either<{ statusCode: number }>;
        try {
          const call = { resource: { ...resource, responses }, input, config: { ...config, code, dynamic: false } };
          result = prism.mock(call)(logger);
        } catch (error) {
          result = problem(500, error instanceof Error ? error.message : String(error));
        }
        log(`${line} ${result._tag === 'Right' ? result.right.statusCode : String(result.left)}`);
        return result;
      },
  };
}
