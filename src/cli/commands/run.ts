import { setting } from '../../features/settings/index.js';
import { defineCommand } from '../command.js';
import { ADDRESS_OPTIONS, ADDRESS_SETTINGS, entryArgument, freePort, withSettings } from '../serve/arguments.js';
import { supervise } from '../serve/supervise.js';

const WORKERS = { minimum: 1, maximum: 256 };

const SETTINGS = { ...ADDRESS_SETTINGS, workers: setting.integer({ default: 1, ...WORKERS }) };

export default defineCommand({
  usage: '[entry]',
  details: [
    'The entry (default: handlers/app.ts) default-exports a function that makes the app.',
    'HOST, PORT and WORKERS are read from the environment or .env. A worker that dies is replaced.',
    'SIGTERM and Ctrl-C finish the requests and tasks under way.',
  ].join('\n'),
  options: {
    workers: { type: 'integer', value: 'n', ...WORKERS, description: 'Processes that serve (default: WORKERS, or 1)' },
    ...ADDRESS_OPTIONS,
    deadline: {
      type: 'integer',
      value: 'seconds',
      default: 10,
      minimum: 0,
      maximum: 86_400,
      description: 'How long a shutdown waits for work under way',
    },
  },
  example: 'keelson run\nkeelson run dist/handlers/app.js --workers 4 --host 0.0.0.0',
  async run([given], { deadline, ...options }) {
    const entry = entryArgument(given);
    const { host, port, workers } = withSettings(SETTINGS, options);
    await supervise({ entry, host, port: await freePort(host, port), deadlineMs: deadline * 1000 }, workers);
    return 0;
  },
});
