import { expect, it } from 'vitest';
import { describeFailure } from '../../../src/cli/serve/failure.js';

it('gives the causes of a failure, but no stack', () => {
  const cause = new AggregateError([new Error('refused on ::1'), new Error('refused on 127.0.0.1')]);
  expect(describeFailure(new Error('No database', { cause }))).toBe(
    'No database\n  AggregateError\n  refused on ::1\n  refused on 127.0.0.1',
  );
});

it('gives the place of a slip in the code', () => {
  expect(describeFailure(new TypeError('x is not a function'))).toMatch(
    /^x is not a function\n {2}at .*failure\.test\.ts:\d+:\d+\)?$/,
  );
});
