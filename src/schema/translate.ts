/** From a schema of the model to the one that Ajv is given for one direction. */
import type { NamedSchemas, Schema, SchemaObject } from '../contract/model.js';
import { getOwn, isRecord } from '../contract/record.js';
import { assertionsOf, type Dialect } from './assertions.js';
import type { AjvSchema, Test } from './engine.js';
import { dateFormatOf, toPlain } from './plain.js';
import { byTag } from './source.js';
import { type Direction, excusedNamesOf, isHidden, partsOf, possiblePartsOf, resolve } from './structure.js';
import { branchFor, type Union, unionsOf } from './union.js';

export interface Translation extends Dialect {
  schemas: NamedSchemas;
  direction: Direction;
  /** For a reply before it is filtered: it may hold `Date`s and extra fields, and so match several of a `oneOf`. */
  draft: boolean;
  /** The test for another schema, compiled when it is first needed. */
  testOf(schema: Schema, hidden: readonly string[]): Test;
  /** The same for a named schema, which is judged once per value if it holds itself. */
  namedTestOf(name: string, hidden: readonly string[]): Test;
}

interface Place {
  /** Properties that some schema of this value hides, and which none may therefore demand. */
  hidden: readonly string[];
  /** Under `unevaluated...`, Ajv must see all of the value's schemas itself. */
  inline: boolean;
  /** The value's schemas so far, since one may hide inside a property what another demands there. */
  parts: SchemaObject[];
}

/** Ajv takes an inherited `constructor` for a present property, and skips one named `__proto__`. */
const isInherited = (name: string): boolean => name in Object.prototype;

export function translate(schema: Schema, translation: Translation, hidden: readonly string[] = []): AjvSchema {
  return translateAt(schema, translation, { hidden, inline: false, parts: [] });
}

function translateAt(schema: Schema, translation: Translation, outer: Place): AjvSchema {
  if (typeof schema === 'boolean') return schema;
  const { schemas, direction, engine } = translation;
  const place = {
    hidden: [...new Set([...outer.hidden, ...excusedNamesOf(schemas, schema, direction)])],
    inline: outer.inline || schema.unevaluatedProperties !== undefined || schema.unevaluatedItems !== undefined,
    parts: [...new Set([...outer.parts, ...partsOf(schemas, schema)])],
  };
  const here = (part: Schema): AjvSchema => translateAt(part, translation, place);
  const asked = (part: Schema): AjvSchema => translateAt(part, translation, { ...place, hidden: [], parts: [] });
  const demanded = (names: string[]): AjvSchema =>
    required(
      names.filter((name) => !place.hidden.includes(name)),
      translation,
    );
  const whenPresent = (name: string, then: AjvSchema): AjvSchema => ({
    if: { type: 'object', allOf: [required([name], translation)] },
    then,
  });

  const all: AjvSchema[] = assertionsOf(schema, translation);
  if (schema.required) all.push(demanded(schema.required));
  if (schema.$ref !== undefined) {
    const target = resolve(schemas, schema.$ref);
    const hidden = demandedBy(schemas, target, place.hidden);
    all.push(place.inline ? here(target) : engine.passes(translation.namedTestOf(schema.$ref, hidden)));
  }
  all.push(...(schema.allOf ?? []).map(here));
  all.push(...unionsOf(schemas, schema, direction).map((union) => translateUnion(union, translation, place)));
  if (schema.not !== undefined) all.push({ not: asked(schema.not) });
  if (schema.if !== undefined) {
    all.push({ if: asked(schema.if), then: here(schema.then ?? true), else: here(schema.else ?? true) });
  }
  for (const [name, names] of Object.entries(schema.dependentRequired ?? {}))
    all.push(whenPresent(name, demanded(names)));
  for (const [name, part] of Object.entries(schema.dependentSchemas ?? {})) all.push(whenPresent(name, here(part)));

  return { ...(all.length > 0 && { allOf: all }), ...translateChildren(schema, translation, place) };
}

function demandedBy(schemas: NamedSchemas, schema: Schema, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const demanded = possiblePartsOf(schemas, schema).flatMap((part) => [
    ...(part.required ?? []),
    ...Object.values(part.dependentRequired ?? {}).flat(),
  ]);
  return names.filter((name) => demanded.includes(name));
}

function required(names: string[], { engine }: Translation): AjvSchema {
  const odd = names.filter((name) => isInherited(name) || name === '');
  const usual = { required: names.filter((name) => !odd.includes(name)) };
  if (odd.length === 0) return usual;
  return {
    allOf: [usual, engine.passes((value) => !isRecord(value) || odd.every((name) => Object.hasOwn(value, name)))],
  };
}

function translateUnion({ keyword, branches, tag }: Union, translation: Translation, place: Place): AjvSchema {
  const { engine, draft } = translation;
  const mode = draft ? 'anyOf' : keyword;
  if (!tag) {
    const { schemas } = translation;
    // To Ajv a file is an object, so beside a branch for files, one for objects would match it too.
    const isForFiles = branches.map((branch) =>
      possiblePartsOf(schemas, branch).some(({ format }) => format === 'binary'),
    );
    const notFile = isForFiles.includes(true) && engine.passes((value) => !(value instanceof Blob));
    const translated = branches.map((branch) => translateAt(branch, translation, place));
    return {
      [mode]: translated.map((branch, index) =>
        notFile && !isForFiles[index] ? { allOf: [notFile, branch] } : branch,
      ),
    };
  }
  if (place.inline) {
    const isChosen = (index: number): AjvSchema =>
      engine.passes((value) => !isRecord(value) || branchFor(tag, value) === index);
    return {
      [mode]: branches.map((branch, index) => ({ allOf: [isChosen(index), translateAt(branch, translation, place)] })),
    };
  }
  const tests = branches.map((branch) => translation.testOf(branch, place.hidden));
  const judgeAny: Test = (value) => {
    if (isRecord(value)) return tests[branchFor(tag, value) ?? -1]?.(value) ?? false;
    const matches = tests.filter((test) => test(value)).length;
    return mode === 'oneOf' ? matches === 1 : matches > 0;
  };
  return engine.passes(byTag(tag, tests, judgeAny));
}

function translateChild(schema: Schema, translation: Translation, hidden: string[] = []): AjvSchema {
  if (!translation.draft || schema === true) return translate(schema, translation, hidden);
  const test = translation.testOf(schema, hidden);
  return translation.engine.passes((value) => {
    const plain = toPlain(value, () => dateFormatOf(translation.schemas, [schema]));
    return plain === undefined || test(plain);
  });
}

function translateChildren(schema: SchemaObject, translation: Translation, { parts }: Place): Record<string, unknown> {
  const { schemas, direction } = translation;
  const child = (subschema: Schema): AjvSchema => translateChild(subschema, translation);
  const keywords: Record<string, unknown> = {};
  for (const keyword of ['items', 'unevaluatedItems', 'contains', 'propertyNames'] as const) {
    if (schema[keyword] !== undefined) keywords[keyword] = child(schema[keyword]);
  }
  for (const keyword of ['additionalProperties', 'unevaluatedProperties'] as const) {
    const others = schema[keyword];
    if (others !== undefined) keywords[keyword] = translation.draft && others === false ? true : child(others);
  }
  if (schema.contains !== undefined) {
    Object.assign(keywords, { minContains: schema.minContains, maxContains: schema.maxContains });
  }
  if (schema.prefixItems?.length) keywords.prefixItems = schema.prefixItems.map(child);

  const properties: [string, AjvSchema][] = [];
  const patterns = Object.entries(schema.patternProperties ?? {}).map(([key, item]) => [`(?:${key})`, child(item)]);
  for (const [name, item] of Object.entries(schema.properties ?? {})) {
    const others = parts.flatMap((part) => (part === schema ? [] : (getOwn(part.properties, name) ?? [])));
    const hidden = others.flatMap((other) => excusedNamesOf(schemas, other, direction));
    // What will be dropped, such as a password that is null, has no say in which branch a reply fits.
    const judged =
      translation.draft && isHidden(schemas, item, 'reply') ? true : translateChild(item, translation, hidden);
    if (isInherited(name)) patterns.push([`^${name}$`, judged]);
    else properties.push([name, judged]);
  }
  if (properties.length > 0) keywords.properties = Object.fromEntries(properties);
  if (patterns.length > 0) keywords.patternProperties = Object.fromEntries(patterns);
  return keywords;
}
