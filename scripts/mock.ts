import { dispatch } from '../src/cli/dispatch.js';

process.exitCode = await dispatch(['mock', ...process.argv.slice(2)]);
