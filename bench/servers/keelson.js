import { createApp } from '../../dist/index.js';
import { contract, options } from './keelson-app.js';
import { address } from './service.js';

const app = await createApp({ spec: contract, ...options });
await app.listen(address);
