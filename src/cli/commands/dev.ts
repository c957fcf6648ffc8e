import { dirname, join, resolve } from 'node:path';
import { defineCommand } from '../command.js';
import { ADDRESS_OPTIONS, ADDRESS_SETTINGS, entryArgument, freePort, withSettings } from '../serve/arguments.js';
import { Development } from '../serve/develop.js';
import { specArgument } from '../spec-argument.js';

/** Short, because a request left hanging by the old code would hold up every reload. */
const DEADLINE_MS = 2000;

export default defineCommand({
  usage: '[entry]',
  details: [
    'The entry (default: handlers/app.ts) default-exports a function that makes the app.',
    'A change to the contract regenerates and restarts; a change to the code or .env restarts.',
    'A broken edit prints its fault, and the last good server keeps answering.',
  ].join('\n'),
  options: {
    spec: { type: 'string', value: 'file', description: 'The document (default: openapi/openapi.yaml)' },
    out: { type: 'string', value: 'dir', description: 'Where to generate (default: generated, beside the document)' },
    ...ADDRESS_OPTIONS,
    'remote-refs': { type: 'boolean', description: 'Fetch $refs that are URLs' },
  },
  example: 'keelson dev\nkeelson dev src/app.ts --spec api.yaml --port 3001',
  async run([given], options) {
    const entry = entryArgument(given);
    const spec = resolve(specArgument(options.spec));
    const out = resolve(options.out ?? join(dirname(spec), 'generated'));
    const { host, port } = withSettings(ADDRESS_SETTINGS, { host: options.host, port: options.port });
    await new Development(
      { entry, host, port: await freePort(host, port), deadlineMs: DEADLINE_MS },
      { root: process.cwd(), entry: resolve(entry), spec, out, remoteRefs: options['remote-refs'] },
    ).run();
    return 0;
  },
});
