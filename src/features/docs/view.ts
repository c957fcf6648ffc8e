/** The copy of the document that the pages show: all of it points at the server that served the page. */
import type { OpenContract } from '../../contract/contract.js';
import type { Model } from '../../contract/model.js';
import { APP_ROOT } from './scripts.js';

type Node = Record<string, unknown>;

export interface View {
  document: Node;
  /** Authorization servers elsewhere, which the page calls when its user signs in. */
  tokenOrigins: Set<string>;
}

export function viewOf(contract: OpenContract, basePath: string): View {
  const document = structuredClone(contract.document());
  const components = nodeOf(document.components);
  const localise = localiser(contract.model, childrenOf(document.servers), basePath);
  const tokenOrigins = new Set<string>();

  document.servers = [{ url: APP_ROOT + basePath }];
  for (const pathItem of [...childrenOf(document.paths), ...childrenOf(components.pathItems)]) {
    const operations = [...childrenOf(pathItem), ...childrenOf(pathItem.additionalOperations)];
    for (const holder of [pathItem, ...operations]) delete holder.servers;
    for (const operation of operations) childrenOf(operation.responses).forEach(showItems);
  }
  childrenOf(components.responses).forEach(showItems);

  const info = nodeOf(document.info);
  if (!String(nodeOf(info['x-logo']).url).startsWith('data:')) delete info['x-logo'];

  for (const scheme of childrenOf(components.securitySchemes)) {
    for (const flow of childrenOf(scheme.flows)) {
      for (const key of ['authorizationUrl', 'tokenUrl', 'refreshUrl']) {
        if (typeof flow[key] === 'string') flow[key] = localise(flow[key]);
      }
      const origin = outsideOrigin(flow.tokenUrl);
      if (origin) tokenOrigins.add(origin);
    }
    if (typeof scheme.openIdConnectUrl !== 'string') continue;
    const discovery = localise(scheme.openIdConnectUrl);
    if (discovery.startsWith(APP_ROOT)) scheme.openIdConnectUrl = discovery;
    else askForToken(scheme);
  }
  return { document, tokenOrigins };
}

/** A URL that names one of the app's operations goes to that operation, however the document spells it. */
function localiser(model: Model, servers: Node[], basePath: string): (url: string) => string {
  const paths = new Set(model.operations.map(({ path }) => path));
  const prefixes = [...servers.map(({ url }) => String(url).replace(/\/$/, '')), model.basePath, ''];
  return (url) => {
    const absolute = /^([a-z][a-z\d+.-]*:|\/\/)/i.test(url);
    const rooted = absolute || url.startsWith('/') ? url : `/${url.replace(/^\.\//, '')}`;
    const pathAfter = (prefix: string): string => rooted.slice(prefix.length).replace(/\?.*/s, '');
    const prefix = prefixes.find((start) => rooted.startsWith(start) && paths.has(pathAfter(start)));
    if (prefix !== undefined) return APP_ROOT + basePath + rooted.slice(prefix.length);
    if (absolute) return url;
    return APP_ROOT + (url.startsWith('/') ? '' : basePath) + rooted;
  };
}

/** Only a plain host may enter the CSP: a URL's host can hold `;` and `*`. */
function outsideOrigin(url: unknown): string | undefined {
  const origin = typeof url === 'string' && URL.canParse(url) ? new URL(url).origin : '';
  return /^https?:\/\/[a-z\d.-]+(:\d+)?$/.test(origin) ? origin : undefined;
}

/** Swagger UI would fetch the provider's discovery document as soon as the page opens. */
function askForToken(scheme: Node): void {
  const note = `A token from the OpenID Connect provider at ${scheme.openIdConnectUrl}`;
  delete scheme.openIdConnectUrl;
  const description = scheme.description ? `${scheme.description}\n\n${note}` : note;
  Object.assign(scheme, { type: 'http', scheme: 'bearer', description });
}

/** Neither viewer shows a stream's `itemSchema`, so it is shown as the array that the specification equates it to. */
function showItems(response: Node): void {
  for (const media of childrenOf(response.content)) {
    const items = media.itemSchema ?? media['x-itemSchema'];
    if (items !== undefined) media.schema ??= { type: 'array', items };
  }
}

function nodeOf(value: unknown): Node {
  return typeof value === 'object' && value !== null ? (value as Node) : {};
}

function childrenOf(value: unknown): Node[] {
  return Object.values(nodeOf(value)).map(nodeOf);
}
