import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { generate } from '../../src/generate/generate.js';

const made: string[] = [];
afterAll(() => {
  for (const root of made) rmSync(root, { recursive: true });
});

/** A user's folder, which is removed when the test file ends. */
export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'keelson-project-')));

  constructor() {
    made.push(this.root);
    this.write('package.json', '{ "type": "module" }');
  }

  path(name: string) {
    return join(this.root, name);
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  write(name: string, text: string) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
    return this.path(name);
  }

  generate(spec: string | object, folder = 'generated') {
    const document =
      typeof spec === 'string' ? spec : { openapi: '3.1.0', info: { title: 'Test', version: '1' }, ...spec };
    return generate(document, this.path(folder));
  }
}
