export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

/** Imports a user's module by its file URL. Only TypeScript loads tsx, so built code runs without any tool. */
export async function importModule(url: string): Promise<Record<string, unknown>> {
  if (isTypeScript(url)) {
    (await import('tsx/esm/api')).register();
    // In a package without "type": "module", a .ts file is CommonJS.
    (await import('tsx/cjs/api')).register();
  }
  const exports = await import(url);
  return exports.default?.__esModule ? exports.default : exports;
}
