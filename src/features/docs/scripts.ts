/** What the pages run in the browser. They are files rather than inline scripts, so that the CSP can forbid those. */

/** Stands for the app's root in the URLs of a page's document, until the browser puts in the real one. */
export const APP_ROOT = 'keelson:root';

const READ_DOCUMENT = `
const root = new URL('..', document.currentScript.src).href.slice(0, -1);
const spec = JSON.parse(document.getElementById('document').textContent, (_key, value) =>
  typeof value === 'string' && value.startsWith('${APP_ROOT}') ? root + value.slice(${APP_ROOT.length}) : value);
`;

export const START_SWAGGER = `{${READ_DOCUMENT}
window.ui = SwaggerUIBundle({
  spec,
  dom_id: '#viewer',
  deepLinking: true,
  validatorUrl: null,
  oauth2RedirectUrl: root + '/_keelson/oauth2-redirect.html',
});
window.ui.initOAuth({ usePkceWithAuthorizationCodeGrant: true });
}`;

export const START_REDOC = `{${READ_DOCUMENT}
for (const item of Object.values(spec.paths ?? {})) Object.assign(item ?? {}, item?.additionalOperations);
const fontFamily = 'system-ui, sans-serif';
const theme = { typography: { fontFamily, headings: { fontFamily } } };
Redoc.init(spec, { sanitize: true, theme }, document.getElementById('viewer'));
}`;
