/** Finds Prism, which is an optional peer, and says which parts of it are used. */
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** fp-ts's way to give an error or a result. */
export type Either<Value> = { _tag: 'Left'; left: unknown } | { _tag: 'Right'; right: Value };

export interface PrismRequest {
  method: string;
  url: { path: string };
  headers: Record<string, unknown>;
}

/** Prism's own form of an operation, which its loader would make from a document. */
export interface Resource {
  id: string;
  method: string;
  path: string;
  [field: string]: unknown;
}

export interface MockConfig {
  code?: number | undefined;
  dynamic: boolean;
  seed?: string;
}

export interface Components {
  route(call: { resources: Resource[]; input: PrismRequest }): Either<Resource>;
  validateInput(call: { resource: Resource; element: PrismRequest }): Either<unknown>;
  mock(call: {
    resource: Resource;
    input: { data: PrismRequest };
    config: MockConfig;
  }): (logger: object) => Either<{ statusCode: number }>;
}

export interface PrismServer {
  listen(port: number, host: string): Promise<string>;
  close(): Promise<void>;
}

export interface Prism extends Components {
  createServer(
    resources: Resource[],
    options: { cors: boolean; config: object; components: Components & { logger: object } },
  ): PrismServer;
}

export class PrismMissingError extends Error {
  override name = 'PrismMissingError';

  constructor() {
    super(
      'Prism is not installed. Install it with `npm install --save-dev @stoplight/prism-cli@5.14`, ' +
        'or run `keelson mock --stateful`, which does not need it.',
    );
  }
}

function locate(from: string): string | undefined {
  try {
    return createRequire(from).resolve('@stoplight/prism-cli/package.json');
  } catch {
    return undefined;
  }
}

/** Takes the copy in the user's project, or else one beside Keelson. */
export function loadPrism(origins = [join(process.cwd(), 'package.json'), import.meta.url]): Prism {
  const home = origins.map(locate).find((path) => path !== undefined);
  if (home === undefined) throw new PrismMissingError();
  const require = createRequire(home);
  return {
    createServer: require('@stoplight/prism-http-server').createServer,
    route: require('@stoplight/prism-http/dist/router').default,
    validateInput: require('@stoplight/prism-http/dist/validator').validateInput,
    mock: require('@stoplight/prism-http/dist/mocker').default,
  };
}
