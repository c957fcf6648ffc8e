import { createApp } from 'keelson';
import { contract } from '../openapi/generated/index.js';
import { handlers } from './index.js';
import { security } from './security.js';

/** `keelson dev` and `keelson run` call this and listen. Tests call it and need no socket. */
export default function createApi() {
  return createApp({ spec: contract, handlers, security });
}
