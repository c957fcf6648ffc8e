import { describe, expect, it } from 'vitest';
import { portablePattern } from '../../src/contract/normalise/pattern-dialects.js';
import { codesOf, schemasOf, withSchemas } from './documents.js';

const B = "$ref: '#/components/schemas/B'";
const orNull = { type: ['null'] };

describe('a schema', () => {
  it.each([
    ['a nullable type', '{type: string, nullable: true}', { type: ['string', 'null'] }],
    ['a nullable enum', '{enum: [a], nullable: true}', { enum: ['a', null] }],
    ['a nullable $ref', `{${B}, nullable: true, readOnly: true}`, { readOnly: true, anyOf: [{ $ref: 'B' }, orNull] }],
    [
      'a nullable allOf',
      `{allOf: [{${B}}], nullable: true, default: 1}`,
      { default: 1, anyOf: [{ $ref: 'B' }, orNull] },
    ],
    ['a nullable oneOf', `{oneOf: [{${B}}], nullable: true}`, { anyOf: [{ oneOf: [{ $ref: 'B' }] }, orNull] }],
    ['a nullable anyOf', `{anyOf: [{${B}}], nullable: true}`, { anyOf: [{ $ref: 'B' }, orNull] }],
    [
      'nullable in a part of allOf',
      `{allOf: [{${B}}, {nullable: true}]}`,
      { anyOf: [{ allOf: [{ $ref: 'B' }, {}] }, orNull] },
    ],
    [
      'nullable on two branches',
      '{oneOf: [{enum: [1], nullable: true}, {enum: [2], nullable: true}]}',
      { anyOf: [{ oneOf: [{ enum: [1, null] }, { enum: [2, null] }] }, orNull] },
    ],
    [
      'flags on bounds',
      '{minimum: 0, exclusiveMinimum: true, maximum: 9, exclusiveMaximum: false}',
      { exclusiveMinimum: 0, maximum: 9 },
    ],
    ['a tuple', '{items: [true, false], additionalItems: false}', { prefixItems: [true, false], items: false }],
    ['items with a stray dash', '{items: [{minimum: 1}]}', { items: { minimum: 1 } }],
    [
      'dependencies',
      '{dependencies: {a: [b], c: false}}',
      { dependentRequired: { a: ['b'] }, dependentSchemas: { c: false } },
    ],
    ['required on a property', '{properties: {a: {required: true}}}', { properties: { a: {} }, required: ['a'] }],
    ['required with repeats and numbers', '{required: [a, a, 1]}', { required: ['a', '1'] }],
    ['example', '{example: null, examples: [1]}', { examples: [null, 1] }],
    ['a file', '{type: file}', { type: ['string'], format: 'binary' }],
    ['a type of another language', '{type: [Int, null]}', { type: ['integer', 'null'] }],
    ['numbers and flags in quotes', "{maxLength: '5', readOnly: 'true'}", { maxLength: 5, readOnly: true }],
    ['keywords of the wrong kind', '{minLength: -1, multipleOf: 0, enum: a, allOf: []}', {}],
    ['an empty enum', '{enum: []}', { enum: [] }],
    ['the siblings of a $ref', `{${B}, type: object, maxLength: 3, xml: {name: a}}`, { $ref: 'B', maxLength: 3 }],
  ])('has one form for %s', async (_, written, wanted) => {
    expect((await schemasOf(`{A: ${written}, B: {type: string}}`, '3.0.3')).A).toStrictEqual(wanted);
  });

  it.each([
    ['{type: strng}', 'unknown-type'],
    ['{properties: {a: string}}', 'bad-structure'],
    ['{properties: [a]}', 'bad-structure'],
    ['{properties: {required: [a]}}', 'ignored-value'],
    ['{minimum: low}', 'ignored-value'],
    ['{type: string, nullable: true}', 'repaired-value'],
    ["{pattern: '(?R)'}", 'unsupported-pattern'],
  ])('reports %s as %s', async (written, code) => {
    expect(await codesOf(withSchemas(`A: ${written}`))).toEqual([code]);
  });
});

describe('a pattern of another dialect', () => {
  it.each([
    [String.raw`\Aab\z`, 'ab', 'Aabz'],
    ['(?i)^[a-c]+x$', 'aBX', 'dx'],
    ['(?i)^[^a]$', 'b', 'A'],
    ['^a(?i:b)c$', 'aBc', 'aBC'],
    ['(?s)^a.b$', 'a\nb', 'ab'],
    ['^[[:alpha:]_]+$', 'a_Z', ':]'],
    [String.raw`^\p{Alnum}\p{IsGreek}\pL$`, '1λé', 'éλé'],
    [String.raw`^\p{L}+\-\_$`, 'Zoë-_', 'p{L}-_'],
    [String.raw`^[\w-.]+$`, 'a-b.c', 'a,b'],
    ['^a++b$', 'aab', 'b'],
    ['^(?:a*+a|b)$', 'b', 'aa'],
    ['^(?>ab|a)b$', 'abb', 'ab'],
    ['^(?P<x>[ab])(?P=x)$', 'aa', 'ab'],
    [String.raw`^\Qa.b\E{,1}$`, 'a.', 'axb'],
    ['^[a-z&&[^aeiou]]+$', 'xyz', 'abc'],
    ['^{a}]$', '{a}]', 'a'],
    ['/^ab$/i', 'AB', '/ab/i'],
  ])('keeps the meaning of %s', (written, accepted, refused) => {
    const pattern = new RegExp(portablePattern(written) ?? '(', 'u');
    expect([pattern.test(accepted), pattern.test(refused)]).toEqual([true, false]);
  });

  it('is left as written if JavaScript reads it', () => {
    expect(portablePattern(String.raw`^[a-z\-]\/\p{L}(?<a>x)$`)).toBe(String.raw`^[a-z\-]\/\p{L}(?<a>x)$`);
  });

  it.each([String.raw`\Ga`, '(a', '(?x) a', String.raw`\p{Nonsense}`])(
    'is dropped rather than misread: %s',
    (written) => {
      expect(portablePattern(written)).toBeUndefined();
    },
  );
});
