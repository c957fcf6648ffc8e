import { createRequire } from 'node:module';

/** Node would read the whole compiler three times for an `import`: to tell its format, to list its exports, and to run it. */
export const ts: typeof import('typescript') = createRequire(import.meta.url)('typescript');
