import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { type Resource, resource } from './resource.js';
import { START_REDOC, START_SWAGGER } from './scripts.js';

export const ASSET_FOLDER = '/_keelson/';

const SCRIPT = 'text/javascript; charset=utf-8';

const ASSETS = new Map<string, () => Promise<Resource>>([
  ['swagger-ui.css', () => packaged('swagger-ui-dist/swagger-ui.css', 'text/css; charset=utf-8')],
  ['swagger-ui.js', () => packaged('swagger-ui-dist/swagger-ui-bundle.js', SCRIPT)],
  ['start-swagger.js', async () => resource(SCRIPT, START_SWAGGER)],
  ['oauth2-redirect.js', () => packaged('swagger-ui-dist/oauth2-redirect.js', SCRIPT)],
  ['oauth2-redirect.html', oauthRedirect],
  ['redoc.js', redoc],
  ['start-redoc.js', async () => resource(SCRIPT, START_REDOC)],
]);

const loaded = new Map<string, Promise<Resource>>();

/** Only the names above are served, so no path from a request reaches the disk. */
export function assetNamed(name: string): Promise<Resource> | undefined {
  const asset = loaded.get(name) ?? ASSETS.get(name)?.();
  if (!asset) return undefined;
  loaded.set(name, asset);
  asset.catch(() => loaded.delete(name));
  return asset;
}

function read(file: string): Promise<Buffer> {
  return readFile(createRequire(import.meta.url).resolve(file));
}

async function packaged(file: string, type: string): Promise<Resource> {
  return resource(type, await read(file));
}

async function oauthRedirect(): Promise<Resource> {
  return resource('text/html; charset=utf-8', await read('swagger-ui-dist/oauth2-redirect.html'), {
    'content-security-policy': "default-src 'none'; script-src 'self'",
    'referrer-policy': 'no-referrer',
  });
}

/** Redoc has no option for either change. Should a release no longer hold this text, the page still works. */
async function redoc(): Promise<Resource> {
  const source = String(await read('redoc/bundles/redoc.standalone.js'))
    // It hides a logo that fails to load, and keeps the credit beside it.
    .replace('https://cdn.redoc.ly/redoc/logo-mini.svg', 'data:,')
    // It leaves out any operation whose method is not in this table. Additional operations are in upper case.
    .replace('delete:!0,options:!0,', '$&trace:!0,query:!0,__proto__:new Proxy({},{has:(_,key)=>/^[A-Z]/.test(key)}),');
  return resource(SCRIPT, Buffer.from(source));
}
