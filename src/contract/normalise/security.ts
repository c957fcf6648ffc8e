import type { Requirement, SecurityScheme } from '../model.js';
import { compact, describe, type Node, type Reader } from '../reader.js';
import { getOwn, isRecord, mapValues, setOwn } from '../record.js';
import { closest, didYouMean } from '../suggest.js';
import { textOf } from '../text-of.js';
import { isHeaderName } from './parameters.js';

const schemeTypes = ['http', 'apiKey', 'oauth2', 'openIdConnect', 'mutualTLS'];
const keyLocations = ['header', 'query', 'cookie'] as const;

function scopesOf({ flows }: Node): string[] {
  const each = Object.values(isRecord(flows) ? flows : {}).filter(isRecord);
  return [
    ...new Set(
      each.flatMap(({ scopes }) =>
        Array.isArray(scopes) ? scopes.map(textOf) : Object.keys(isRecord(scopes) ? scopes : {}),
      ),
    ),
  ];
}

/** The scheme, or the key that is wrong and what to do about it. */
function readScheme(node: Node, reader: Reader): SecurityScheme | [key: string, message: string] {
  const type = reader.text(node, 'type') ?? '';
  switch (type.toLowerCase()) {
    case 'http': {
      const scheme = reader.text(node, 'scheme') ?? '';
      if (!isHeaderName(scheme))
        return [
          'scheme',
          'An http scheme needs the word that starts its header. Add scheme: bearer, or scheme: basic.',
        ];
      if (scheme.toLowerCase() === 'basic') return { type: 'basic' };
      return { type: 'token', prefix: scheme.toLowerCase() === 'bearer' ? 'Bearer' : scheme };
    }
    case 'apikey': {
      const name = reader.text(node, 'name');
      const location = keyLocations.find((known) => known === reader.text(node, 'in')?.toLowerCase());
      if (!location) return ['in', 'An API key needs a place. Set in to header, query or cookie.'];
      if (!name) return ['name', `An API key needs the name of its ${location}. Add name.`];
      return { type: 'apiKey', in: location, name: location === 'header' ? name.toLowerCase() : name };
    }
    case 'oauth2':
      return { type: 'token', prefix: 'Bearer', scopes: scopesOf(node) };
    case 'openidconnect':
      return { type: 'token', prefix: 'Bearer' };
    case 'mutualtls':
      return { type: 'mutualTLS' };
    default:
      return [
        'type',
        `"${type}" is not a type of security scheme. ${didYouMean(type, schemeTypes, `Use one of ${schemeTypes.join(', ')}.`)}`,
      ];
  }
}

/** Nothing about security is guessed or skipped: what cannot be read would leave an operation open. */
export class SecurityReader {
  readonly schemes: Record<string, SecurityScheme> = {};
  readonly #broken = new Map<string, { node: Node; key: string; message: string }>();
  readonly #undeclared: { requirement: Node; name: string }[] = [];
  readonly #used = new Set<string>();
  readonly #reader: Reader;
  readonly #declared: Node;
  readonly #default: Requirement[];

  constructor(reader: Reader) {
    this.#reader = reader;
    this.#declared = reader.section('securitySchemes');
    for (const [name, node] of reader.entries(this.#declared)) {
      const scheme = readScheme(node, reader);
      if (Array.isArray(scheme)) this.#broken.set(name, { node, key: scheme[0], message: scheme[1] });
      else
        setOwn(
          this.schemes,
          name,
          reader.findings.derive(compact({ ...scheme, description: reader.text(node, 'description') }), node),
        );
    }
    this.#default = this.#read(reader.document) ?? [];
  }

  requirementsOf(operation: Node): Requirement[] {
    const requirements = this.#read(operation) ?? structuredClone(this.#default);
    return requirements.every((requirement) => Object.keys(requirement).length === 0) ? [] : requirements;
  }

  /** Security on a path is not OpenAPI, and ignoring it would open what its author meant to close. */
  refuseOnPath(item: Node): void {
    if (!Array.isArray(item.security) || item.security.length === 0) return;
    this.#reader.findings.reportKey(
      'bad-security',
      item,
      'security',
      'security has no effect on a path. Move it into each operation.',
    );
  }

  /** A broken scheme that nothing uses does no harm. */
  finish(): void {
    for (const { requirement, name } of this.#undeclared) this.#reportUndeclared(requirement, name);
    for (const [name, { node, key, message }] of this.#broken) {
      this.#reader.findings.report(this.#used.has(name) ? 'bad-security' : 'ignored-value', node, key, message);
    }
  }

  /**
   * A slip for a declared scheme is an error. Published documents also name schemes that their gateway handles, and
   * never declare them. Such a one is still demanded, so the app cannot start until it has a verifier of that name.
   */
  #reportUndeclared(requirement: Node, name: string): void {
    const { findings } = this.#reader;
    const declared = Object.keys(this.#declared);
    const guess = closest(name, declared) ?? (declared.some((each) => this.#used.has(each)) ? undefined : declared[0]);
    const fault = `There is no security scheme named ${name}`;
    if (guess !== undefined)
      findings.reportKey('unknown-scheme', requirement, name, `${fault}. Did you mean ${guess}?`);
    else {
      const message = `${fault}, so it is demanded as a bearer token. Declare it among the security schemes.`;
      findings.reportKey('undeclared-scheme', requirement, name, message);
    }
    setOwn<SecurityScheme>(this.schemes, name, { type: 'token', prefix: 'Bearer' });
  }

  #read(holder: Node): Requirement[] | undefined {
    const { findings } = this.#reader;
    if ((holder.security ?? undefined) !== undefined) {
      return this.#reader
        .objects(holder, 'security')
        .map((node) => mapValues(node, (_, name) => this.#readScopes(node, name)));
    }
    const misspelt = Object.keys(holder).find((key) => !key.startsWith('x-') && closest(key, ['security']));
    if (misspelt)
      findings.reportKey('bad-security', holder, misspelt, `${misspelt} protects nothing. Did you mean security?`);
    return undefined;
  }

  #readScopes(requirement: Node, name: string): string[] {
    const { findings } = this.#reader;
    this.#used.add(name);
    if (!Object.hasOwn(this.#declared, name)) this.#undeclared.push({ requirement, name });
    const written = requirement[name] ?? [];
    const scopes = isRecord(written) && Object.keys(written).length === 0 ? [] : [written].flat();
    const scheme = getOwn(this.schemes, name);
    const declared = scheme?.type === 'token' ? scheme.scopes : undefined;
    for (const [index, scope] of scopes.entries()) {
      const [holder, key] = Array.isArray(written) ? [written, String(index)] : [requirement, name];
      if (typeof scope === 'object') {
        findings.report('bad-security', holder, key, `A scope must be text, not ${describe(scope)}. Put it in quotes.`);
      } else if (declared && !declared.includes(String(scope))) {
        const advice = didYouMean(String(scope), declared, 'Add it to the scopes of a flow.');
        findings.report(
          'unknown-scope',
          holder,
          key,
          `${name} declares no scope named ${scope}, though it is still demanded. ${advice}`,
        );
      }
    }
    return scopes.map(textOf);
  }
}
