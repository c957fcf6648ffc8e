import type { Security } from '../openapi/generated/index.js';

/** A verifier for each security scheme that the contract uses. */
export const security: Security = {};
