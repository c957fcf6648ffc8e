import type { OpenContract } from '../../contract/contract.js';
import { ASSET_FOLDER } from './assets.js';
import { type Resource, resource } from './resource.js';
import { viewOf } from './view.js';

/** Gets the relative URL of the app's root. */
export type Page = (root: string) => Resource;

const VIEWERS = {
  swagger: { styles: ['swagger-ui.css'], scripts: ['swagger-ui.js', 'start-swagger.js'] },
  redoc: { styles: [], scripts: ['redoc.js', 'start-redoc.js'] },
};

/** The page holds its own copy of the document, so it works when `/openapi.json` is off, guarded or an operation. */
export function pageFor(viewer: keyof typeof VIEWERS, contract: OpenContract, basePath: string): Page {
  const { styles, scripts } = VIEWERS[viewer];
  const { document, tokenOrigins } = viewOf(contract, basePath);
  const data = JSON.stringify(document).replaceAll('<', '\\u003c');
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    // Both viewers write styles as they render, and Redoc searches in a worker.
    "style-src 'self' 'unsafe-inline'",
    'worker-src blob:',
    "img-src 'self' data: blob:",
    "media-src 'self' blob:",
    ["connect-src 'self'", ...tokenOrigins].join(' '),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
  ].join('; ');

  return (root) => {
    const asset = (name: string): string => escapeHtml(root + ASSET_FOLDER.slice(1) + name);
    const lines = [
      '<!doctype html>',
      '<html lang="en">',
      '<meta charset="utf-8">',
      '<meta name="viewport" content="width=device-width, initial-scale=1">',
      `<title>${escapeHtml(contract.model.title)}</title>`,
      '<link rel="icon" href="data:,">',
      ...styles.map((name) => `<link rel="stylesheet" href="${asset(name)}">`),
      '<body style="margin: 0">',
      '<div id="viewer"></div>',
      '<noscript>This page needs JavaScript.</noscript>',
      `<script id="document" type="application/json">${data}</script>`,
      ...scripts.map((name) => `<script src="${asset(name)}"></script>`),
    ];
    return resource('text/html; charset=utf-8', lines.join('\n'), { 'content-security-policy': policy });
  };
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
