import { describe, expect, it } from 'vitest';
import { codesOf, modelOf, ok, withOperation } from './documents.js';

const securitySchemes = {
  bearer: { type: 'http', scheme: 'BEARER' },
  basic: { type: 'http', scheme: 'Basic' },
  key: { type: 'apiKey', in: 'header', name: 'X-Key' },
  oauth: { type: 'oauth2', flows: { password: { scopes: { read: '' } }, implicit: { scopes: { write: '' } } } },
};
const components = { securitySchemes };

describe('security', () => {
  it('says how each scheme travels', async () => {
    expect((await modelOf({ components })).securitySchemes).toEqual({
      bearer: { type: 'token', prefix: 'Bearer' },
      basic: { type: 'basic' },
      key: { type: 'apiKey', in: 'header', name: 'x-key' },
      oauth: { type: 'token', prefix: 'Bearer', scopes: ['read', 'write'] },
    });
  });

  it('applies the default unless an operation has its own', async () => {
    const item = {
      get: { responses: ok },
      put: { responses: ok, security: [] },
      post: { responses: ok, security: [{}, { key: null }] },
    };
    const { operations } = await modelOf({ components, security: [{ oauth: ['read'] }], paths: { '/a': item } });
    expect(operations.map(({ security }) => security)).toEqual([[{ oauth: ['read'] }], [], [{}, { key: [] }]]);
  });

  it.each([
    ['security: [{berer: []}, {key: []}]', 'unknown-scheme'],
    ['security: [{gateway: []}]', 'unknown-scheme'],
    ['security: [{oauth: [raed]}]', 'unknown-scope'],
    ['security: [bearer]', 'bad-structure'],
    ['security: {bearer: []}', 'bad-structure'],
    ['securty: [{bearer: []}]', 'bad-security'],
  ])('reports %s as %s', async (operation, code) => {
    expect(await codesOf({ components, ...withOperation(operation) })).toEqual([code]);
  });

  it('refuses security on a path, which would protect nothing', async () => {
    const paths = { '/a': { security: [{ key: [] }], get: { responses: ok } } };
    expect(await codesOf({ components, paths })).toEqual(['bad-security']);
  });

  it('still demands a scheme that is never declared', async () => {
    const rest = withOperation('security: [{gateway: []}]');
    expect(await codesOf(rest)).toEqual(['undeclared-scheme']);
    expect(await modelOf(rest)).toMatchObject({
      operations: [{ security: [{ gateway: [] }] }],
      securitySchemes: { gateway: { type: 'token' } },
    });
  });

  it('refuses a broken scheme only if it is used', async () => {
    const broken = { components: { securitySchemes: { key: { type: 'apiKey', name: 'a' } } } };
    expect(await codesOf(broken)).toEqual(['ignored-value']);
    expect(await codesOf({ ...broken, security: [{ key: [] }] })).toEqual(['bad-security']);
  });
});
