/** Keeps credentials out of reports, by putting the names of shell variables in their place. */
import type { Model } from '../../contract/model.js';
import { mapValues } from '../../contract/record.js';
import { isFields } from '../../schema/sample/sites.js';
import type { TestRequest } from './options.js';
import type { Sender } from './wire.js';

const SECRET_NAME = /auth|cookie|credential|key|pass|secret|session|signature|token/i;
const SHORTEST_SCRUBBED = 6;

/** It survives every encoding, and is turned into a variable once the command has been quoted. */
export const VARIABLE = /~keelson~(\w+?)~/g;
const variable = (name: string): string =>
  `~keelson~${name
    .toUpperCase()
    .replace(/\W/g, '_')
    .replace(/^(?=\d|$)/, '_')}~`;

function mapText(value: unknown, change: (text: string, name: string) => string, name = ''): unknown {
  if (typeof value === 'string') return change(value, name);
  if (Array.isArray(value)) return value.map((item) => mapText(item, change, name));
  return isFields(value) ? mapValues(value, (field, key) => mapText(field, change, key)) : value;
}

/** The strings in a value that stand under a name such as `password`. */
export function secretsIn(value: unknown): string[] {
  const found: string[] = [];
  mapText(value, (text, name) => {
    if (SECRET_NAME.test(name)) found.push(text);
    return text;
  });
  return found;
}

export class Secrets {
  readonly #values = new Set<string>();
  /** The headers that the contract's schemes use. */
  readonly #schemeHeaders: string[];

  constructor({ securitySchemes }: Model) {
    const names = Object.values(securitySchemes).flatMap((scheme) => {
      if (scheme.type !== 'apiKey') return [];
      return scheme.in === 'query' ? [] : scheme.in === 'cookie' ? 'cookie' : scheme.name;
    });
    this.#schemeHeaders = ['authorization', 'cookie', ...names];
  }

  add(values: string[]): void {
    for (const value of values) this.#values.add(value);
  }

  addSender({ auth, headers }: Sender): void {
    for (const given of Object.values(auth)) {
      if (typeof given === 'string') this.add([given]);
      else if (given) this.add([given.password, Buffer.from(`${given.username}:${given.password}`).toString('base64')]);
    }
    for (const [name, value] of Object.entries(headers)) {
      if (this.#isSecretHeader(name)) this.add([value, value.replace(/^\w+[ =]/, '')]);
    }
  }

  /** The same sender without any credential. */
  anonymous({ headers }: Sender): Sender {
    return {
      auth: {},
      headers: Object.fromEntries(Object.entries(headers).filter(([name]) => !this.#schemeHeaders.includes(name))),
    };
  }

  maskSender({ auth, headers }: Sender): Sender {
    return {
      auth: mapValues(auth, (given, name) => given && variable(name)),
      headers: mapValues(headers, (value, name) => (this.#isSecretHeader(name) ? variable(name) : value)),
    };
  }

  maskRequest(request: TestRequest): TestRequest {
    const mask = (text: string, name: string): string =>
      this.#values.has(text) && (SECRET_NAME.test(name) || text.length >= SHORTEST_SCRUBBED) ? variable(name) : text;
    return mapText(request, mask) as TestRequest;
  }

  /** For what a server said, which may repeat what it was sent. */
  scrub(text: string): string {
    return [...this.#values]
      .filter((value) => value.length >= SHORTEST_SCRUBBED)
      .flatMap((value) => [value, encodeURIComponent(value), JSON.stringify(value).slice(1, -1)])
      .reduce((clean, value) => clean.replaceAll(value, '[hidden]'), text);
  }

  #isSecretHeader(name: string): boolean {
    return this.#schemeHeaders.includes(name) || SECRET_NAME.test(name);
  }
}
