import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { loadContract } from '../../../src/contract/load.js';
import { runContractTests } from '../../../src/testing/contract/run.js';
import { urlTarget } from '../../../src/testing/contract/target.js';
import { libraryContract } from './library-contract.js';
import { libraryServer, TOKEN } from './library-server.js';

const { model } = await loadContract(libraryContract);

async function reportOn(fault, options = {}) {
  const { url } = await libraryServer(fault);
  return runContractTests({ model, target: urlTarget(`${url}/v1`) }, { auth: { bearer: TOKEN }, runs: 2, ...options });
}

describe('contract tests of a plain node:http server', () => {
  it.each([1, 2])('pass its correct version with seed %i, and reach every declared status', async (seed) => {
    const { passed, operations } = await reportOn(undefined, { seed });
    expect(operations.flatMap(({ failures, unreached }) => [...failures, ...unreached])).toEqual([]);
    expect(passed).toBe(true);
  });

  it.each([
    ['crashes on accents', 'addBook', 'server-error', 'got 500'],
    ['crashes on broken JSON', 'addBook', 'server-error', 'got 500'],
    ['drops the connection', 'removeBook', 'no-answer', 'socket hang up'],
    ['answers 200 for 201', 'addBook', 'answer-breaks-contract', 'declares only 201, 401, 415, 422'],
    ['omits a header', 'listBooks', 'answer-breaks-contract', 'header.x-total: Field required'],
    ['puts text in a number header', 'listBooks', 'answer-breaks-contract', 'header.x-total'],
    ['sends the wrong media type', 'listBooks', 'answer-breaks-contract', 'with text/plain'],
    ['omits a required field', 'getBook', 'answer-breaks-contract', 'body.pages: Field required'],
    ['gives away a secret', 'getBook', 'answer-breaks-contract', 'body.pin, which is writeOnly'],
    ['takes any media type', 'addBook', 'invalid-accepted', 'the media type is undeclared'],
    ['sends a number as text', 'getBook', 'answer-breaks-contract', 'body.id'],
    ['words its errors differently', 'addBook', 'answer-breaks-contract', 'body.detail: Field required'],
    ['refuses the longest title', 'addBook', 'valid-refused', 'body.title is 40 characters long'],
    ['refuses one genre', 'addBook', 'valid-refused', 'got 422'],
    ['refuses null', 'addBook', 'valid-refused', 'body.note is null'],
    ['takes too long a title', 'addBook', 'invalid-accepted', 'body.title is 41 characters long'],
    ['takes a book without a title', 'addBook', 'invalid-accepted', 'body.title is missing'],
    ['takes zero pages', 'addBook', 'invalid-accepted', 'body.pages is 0'],
    ['takes a fraction', 'addBook', 'invalid-accepted', 'body.pages is a fraction'],
    ['takes any genre', 'addBook', 'invalid-accepted', 'body.genre is not one of its choices'],
    ['takes any email', 'addBook', 'invalid-accepted', 'body.contact is not of the format email'],
    ['takes repeated tags', 'addBook', 'invalid-accepted', 'body.tags is a list with a repeated item'],
    ['takes unknown fields', 'addBook', 'invalid-accepted', 'body.undeclared_field is present'],
    ['takes any limit', 'listBooks', 'invalid-accepted', 'query.limit is 51'],
    ['lets anyone delete', 'removeBook', 'credentials-not-required', 'got 204'],
    ['forgets a new book', 'addBook', 'created-not-readable', 'then answered 404'],
    ['keeps a deleted book', 'removeBook', 'deleted-still-readable', 'then answered 200'],
  ])('catch one that %s', async (fault, id, check, words) => {
    const { passed, operations } = await reportOn(fault, { only: [id] });
    expect(operations.find((operation) => operation.id === id).failures).toContainEqual(
      expect.objectContaining({ check, message: expect.stringContaining(words) }),
    );
    expect(passed).toBe(false);
  });

  it('shrink a failure to a curl line that repeats it, with the token in a variable', async () => {
    const { operations, text } = await reportOn('crashes on thick books', { only: ['addBook'] });
    const [line] = operations[0].failures[0].curl;
    expect(line).toMatch(/-H 'authorization: Bearer '"\$BEARER" .*--data-raw '\{"title":".","pages":1250\}'$/);
    expect(text).not.toContain(TOKEN);
    const { stdout } = await promisify(exec)(line, { env: { PATH: process.env.PATH, BEARER: TOKEN } });
    expect(stdout).toMatch(/^HTTP\/1.1 500/);
  });

  it('let a custom rule excuse only the refusals that it states', async () => {
    const mayRefuse = { addBook: ({ body }) => body.genre === 'travel' };
    expect((await reportOn('refuses one genre', { mayRefuse, only: ['addBook'] })).passed).toBe(true);
    expect((await reportOn('refuses the longest title', { mayRefuse, only: ['addBook'] })).passed).toBe(false);
  });

  it('say which operations never succeeded for want of credentials', async () => {
    const { text } = await reportOn(undefined, { auth: {}, only: ['addBook'] });
    expect(text).toMatch(/POST \/books +401×\d+ +201 415 422 +never succeeded: give it credentials/);
  });
});
