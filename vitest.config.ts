import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('./src', import.meta.url));

export default defineConfig({
  // Tests import 'keelson' as a user does, and get the source, so that they need no build.
  resolve: {
    alias: [
      { find: /^keelson$/, replacement: `${source}/index.ts` },
      { find: /^keelson\/(client|testing)$/, replacement: `${source}/$1/index.ts` },
      { find: /^keelson\/(.+)$/, replacement: `${source}/features/$1/index.ts` },
    ],
  },
  test: {
    // The default leaves one core free, which on two cores halves the speed.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: { name: 'core', include: ['test/**/*.test.ts'], exclude: ['test/**/*.services.test.ts'] },
      },
      // These need PostgreSQL, Redis or Chromium, which `.ci/run` provides.
      { extends: true, test: { name: 'services', include: ['test/**/*.services.test.ts'] } },
    ],
  },
});
