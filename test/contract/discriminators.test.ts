import { describe, expect, it } from 'vitest';
import { codesOf, schemasOf, withSchemas } from './documents.js';

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const tagged = (...tags: unknown[]) => ({ required: ['kind'], properties: { kind: { enum: tags } } });
const by = (more = {}) => ({ discriminator: { propertyName: 'kind', ...more } });
const child = (parent: string, more = {}) => ({ allOf: [ref(parent)], ...more });

/** The schema that each tag picks. */
function picks({ discriminator, oneOf }) {
  return Object.fromEntries(
    Object.entries(discriminator.mapping).map(([tag, index]) => [tag, oneOf[index].$ref ?? index]),
  );
}

describe('a discriminator on a union', () => {
  it('takes tags from the mapping, then from names, then from listed values', async () => {
    const anyOf = [ref('Cat'), ref('Dog'), ref('Fish'), tagged('a', 'b')];
    const { Pet } = await schemasOf({
      Pet: { anyOf, ...by({ mapping: { puss: 'Cat' } }) },
      Cat: {},
      Dog: {},
      Fish: tagged('cod'),
    });
    expect(picks(Pet)).toEqual({ puss: 'Cat', Dog: 'Dog', cod: 'Fish', a: 3, b: 3 });
    expect(Pet.anyOf).toBeUndefined();
  });

  it('goes by name where all branches share one list of tags', async () => {
    const { Pet } = await schemasOf({
      Pet: { oneOf: [ref('Cat'), ref('Dog')], ...by() },
      Cat: tagged('Cat', 'Dog'),
      Dog: tagged('Cat', 'Dog'),
    });
    expect(picks(Pet)).toEqual({ Cat: 'Cat', Dog: 'Dog' });
  });

  it('sees the tags of a union within a branch', async () => {
    const { Pet } = await schemasOf({
      Pet: { oneOf: [ref('Land'), tagged('cod')], ...by() },
      Land: { oneOf: [tagged('cat'), tagged('dog')] },
    });
    expect(picks(Pet)).toEqual({ cat: 'Land', dog: 'Land', cod: 1 });
  });

  it('falls back on defaultMapping', async () => {
    const { Pet } = await schemasOf(
      { Pet: { oneOf: [ref('Cat'), ref('Other')], ...by({ defaultMapping: 'Other' }) }, Cat: {}, Other: {} },
      '3.2.0',
    );
    expect(Pet.discriminator.fallback).toBe(1);
  });

  it('falls back on the only branch whose tag is optional', async () => {
    const { Pet } = await schemasOf({ Pet: { oneOf: [tagged('a'), { ...tagged('b'), required: [] }], ...by() } });
    expect(Pet.discriminator.fallback).toBe(1);
  });

  it.each([
    ['two branches share a tag', [tagged('a'), tagged('a', 'b')]],
    ['a branch has no tag', [tagged('a'), { type: 'object' }]],
  ])('is dropped, with a warning, if %s', async (_, anyOf) => {
    const schemas = { Pet: { anyOf, ...by() } };
    expect(Object.keys((await schemasOf(schemas)).Pet)).toEqual(['anyOf']);
    expect(await codesOf(withSchemas(schemas))).toEqual(['unusable-discriminator']);
  });

  it('lets branches extend the union that lists them', async () => {
    const schemas = await schemasOf({
      Pet: { required: ['kind'], oneOf: [ref('Cat')], ...by() },
      Cat: child('Pet'),
      Owned: child('Pet'),
    });
    expect(schemas).toEqual({
      Pet: { oneOf: [{ $ref: 'Cat' }], discriminator: { propertyName: 'kind', mapping: { Cat: 0 } } },
      PetBase: { required: ['kind'] },
      Cat: { allOf: [{ $ref: 'PetBase' }] },
      Owned: { allOf: [{ $ref: 'Pet' }] },
    });
  });

  it('still holds a branch that does not extend it to its own rules', async () => {
    const { Pet } = await schemasOf({
      Pet: { required: ['kind'], oneOf: [ref('Cat'), ref('Rock')] },
      Cat: child('Pet'),
      Rock: {},
    });
    expect(Pet).toEqual({ $ref: 'PetBase', oneOf: [{ $ref: 'Cat' }, { $ref: 'Rock' }] });
  });
});

describe('a discriminator on a parent', () => {
  const Pet = { description: 'Any pet', required: ['kind'], ...by() };

  it('makes the parent a union of its descendants and itself', async () => {
    const schemas = await schemasOf({ Pet, Cat: child('Pet'), Lion: child('Cat'), Alias: ref('Pet') });
    expect(picks(schemas.Pet)).toEqual({ Cat: 'Cat', Lion: 'Lion', Pet: 'PetBase' });
    expect(schemas).toMatchObject({
      Pet: { description: 'Any pet' },
      PetBase: { required: ['kind'] },
      Alias: { $ref: 'Pet' },
    });
    expect(schemas.Cat).toEqual({ allOf: [{ $ref: 'PetBase' }] });
  });

  it('maps a tag to the parent itself', async () => {
    const schemas = await schemasOf({
      Pet: by({ mapping: { any: 'Pet', cat: '#/components/schemas/Cat' } }),
      Cat: child('Pet'),
    });
    expect(picks(schemas.Pet)).toEqual({ any: 'PetBase', cat: 'Cat' });
  });

  it('gives the parent the listed tags that no child claims', async () => {
    const schemas = await schemasOf({ Pet: { ...tagged('cat', 'eel'), ...by() }, Cat: child('Pet', tagged('cat')) });
    expect(picks(schemas.Pet)).toEqual({ cat: 'Cat', eel: 'PetBase' });
  });

  it('lets a child choose among its own children by another property', async () => {
    const Cat = child('Pet', { discriminator: { propertyName: 'breed' } });
    const schemas = await schemasOf({ Pet, Cat, Manx: child('Cat') });
    expect(picks(schemas.Pet)).toEqual({ Cat: 'Cat', Pet: 'PetBase' });
    expect(picks(schemas.Cat)).toEqual({ Manx: 'Manx', Cat: 'CatBase' });
    expect(schemas.CatBase).toEqual({ allOf: [{ $ref: 'PetBase' }] });
  });

  it('leaves a child that repeats the discriminator as itself', async () => {
    const repeated = by({ mapping: { cat: 'Cat', dog: 'Dog' } });
    const schemas = await schemasOf({ Cat: child('Pet', repeated), Pet: repeated, Dog: child('Pet', repeated) });
    expect([schemas.Cat, schemas.Dog]).toEqual([{ allOf: [{ $ref: 'PetBase' }] }, { allOf: [{ $ref: 'PetBase' }] }]);
  });

  it('honours x-discriminator-value, and a taken base name', async () => {
    const schemas = await schemasOf({ Pet, PetBase: {}, Cat: child('Pet', { 'x-discriminator-value': 'puss' }) });
    expect(picks(schemas.Pet)).toEqual({ puss: 'Cat', Pet: 'PetBase2' });
  });

  it('keeps its own rules for a mapped schema that does not extend it', async () => {
    const schemas = await schemasOf({ Pet: { ...Pet, ...by({ mapping: { rock: 'Rock' } }) }, Rock: {} });
    expect(schemas.Pet).toMatchObject({ $ref: 'PetBase', oneOf: [{ $ref: 'Rock' }] });
  });

  it('is nothing without children', async () => {
    expect(await schemasOf({ Pet })).toEqual({ Pet: { description: 'Any pet', required: ['kind'] } });
  });
});
