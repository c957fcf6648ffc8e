import { dispatch } from '../src/cli/dispatch.js';

process.exitCode = await dispatch(['gen', ...process.argv.slice(2)]);
