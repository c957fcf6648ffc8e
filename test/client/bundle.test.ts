import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, it } from 'vitest';

it("bundles the shop's client for a browser in under 5 kB gzipped", async () => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../../openapi/generated/client.ts', import.meta.url))],
    platform: 'browser',
    format: 'esm',
    bundle: true,
    minify: true,
    write: false,
  });
  const bundle = outputFiles.map(({ text }) => text).join('');
  expect(bundle).toContain('getProduct');
  expect(bundle).not.toMatch(/\b(Buffer|process|require)\b/);
  expect(gzipSync(bundle).length).toBeLessThan(5000);
});
