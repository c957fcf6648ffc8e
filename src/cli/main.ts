#!/usr/bin/env node
import { dispatch } from './dispatch.js';

for (const output of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early. The command still finishes, and keeps its exit code.
  output.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

// `process.exit` would drop what a pipe has not taken yet.
process.exitCode = await dispatch(process.argv.slice(2));
