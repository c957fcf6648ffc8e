import type { Model } from '../../contract/model.js';
import { type MockOptions, type MockServer, originOf } from '../server.js';
import { componentsFor } from './components.js';
import { loadPrism } from './modules.js';

const ignore = (): void => {};
const silent = {
  info: ignore,
  warn: ignore,
  error: ignore,
  debug: ignore,
  success: ignore,
  child: (): object => silent,
};

/** The operations that Prism cannot answer as the real server would, each with the reason. */
export function prismGaps(model: Model): string[] {
  return model.operations.flatMap(({ method, path, websocket, parameters }) => {
    if (websocket) return `${method} ${path} is a WebSocket`;
    return parameters.some(({ catchAll }) => catchAll) ? `${method} ${path} takes slashes in its last parameter` : [];
  });
}

/** Runs Prism's server inside this process, so that it cannot outlive it. */
export async function startPrism(model: Model, options: MockOptions & { dynamic?: boolean }): Promise<MockServer> {
  const { host, port, seed = 1, dynamic = false, log = ignore } = options;
  const prism = loadPrism();
  let current = componentsFor(prism, model, { seed, log });
  const server = prism.createServer([], {
    cors: true,
    config: { isProxy: false, checkSecurity: true, validateRequest: true, validateResponse: false, mock: { dynamic } },
    components: {
      logger: silent,
      route: (call) => current.route(call),
      validateInput: (call) => current.validateInput(call),
      mock: (call) => current.mock(call),
    },
  });
  const address = await server.listen(port, host).catch((reason: unknown) => {
    // Prism rejects with the system error's message alone.
    const code = /\bE[A-Z_]{4,}\b/.exec(String(reason))?.[0];
    throw Object.assign(new Error(String(reason)), { code, syscall: 'listen', address: host, port });
  });
  return {
    url: originOf(host, Number(address.split(':').at(-1))),
    async reload(contract) {
      current = componentsFor(prism, contract.model, { seed, log });
    },
    close: () => server.close(),
  };
}
