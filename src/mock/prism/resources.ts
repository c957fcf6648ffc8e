/**
 * Hands Prism the model's operations in its own form. It never sees a document, so it has no `$ref` to fetch, no
 * callback to send, and no cycle to unfold.
 */
import type { Media, Model, Operation, Parameter, SecurityScheme } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { valuesOf } from '../../schema/sample/bounds.js';
import { allOf, hiddenNamesOf, partsOf, propertiesOf } from '../../schema/structure.js';
import type { Resource } from './modules.js';
import { Bundle } from './schemas.js';

/** Prism reads paths as URI templates, whose names are plainer than OpenAPI's. */
const templateName = (name: string): string => name.replace(/\W/g, '_');

/** Enough to route by. */
export function routeOf(model: Model, { id, method, path }: Operation): Resource {
  const template = path.replace(/\{([^}]*)\}/g, (_, name: string) => `{${templateName(name)}}`);
  return { id, method: method.toLowerCase(), path: model.basePath + template };
}

/** `undefined` for a scheme that Prism cannot look for. */
function schemeOf(scheme: SecurityScheme | undefined): object | undefined {
  if (scheme?.type === 'apiKey') return scheme;
  if (scheme?.type === 'basic') return { type: 'http', scheme: 'basic' };
  if (scheme?.type !== 'token') return undefined;
  if (scheme.prefix.toLowerCase() === 'bearer') return { type: 'http', scheme: 'bearer' };
  return { type: 'apiKey', in: 'header', name: 'authorization' };
}

/** Prism sees only whether a list or an object is there, and takes an empty query value for an absent one. */
function parameterOf(bundle: Bundle, parameter: Parameter): object {
  const { name, required, style, media } = parameter;
  const schema = media || (style !== 'form' && style !== 'simple') ? undefined : bundle.scalar(parameter.schema);
  return {
    name: parameter.in === 'path' ? templateName(name) : name,
    required: required && schema !== undefined && parameter.in !== 'path',
    schema: schema ?? {},
  };
}

function formSchemaOf(bundle: Bundle, { schema }: Media): object {
  const parts = partsOf(bundle.schemas, schema);
  const hidden = hiddenNamesOf(bundle.schemas, parts, 'request');
  const scalars = [...propertiesOf(parts)].flatMap(([name, given]) => {
    const scalar = hidden.includes(name) ? undefined : bundle.scalar(allOf(given));
    return scalar ? [[name, scalar] as const] : [];
  });
  const required = scalars.map(([name]) => name).filter((name) => valuesOf(parts, 'required').flat().includes(name));
  return { type: 'object', properties: Object.fromEntries(scalars), required };
}

function contentOf(bundle: Bundle, media: Media): object {
  if (/^application\/(.+\+)?json$/.test(media.type) && media.kind === 'json') {
    return { mediaType: media.type, schema: bundle.body(media.schema) };
  }
  return { mediaType: media.type, schema: media.kind === 'form' ? formSchemaOf(bundle, media) : undefined };
}

/** With all that Prism checks a request against. */
export function resourceOf(model: Model, operation: Operation): Resource {
  const bundle = new Bundle(model.schemas);
  const { parameters, body, deprecated } = operation;
  const within = (place: Parameter['in']): object[] =>
    parameters.filter((parameter) => parameter.in === place).map((parameter) => parameterOf(bundle, parameter));
  const security = operation.security.map((requirement) =>
    Object.keys(requirement).flatMap((name) => schemeOf(getOwn(model.securitySchemes, name)) ?? []),
  );
  return {
    ...routeOf(model, operation),
    deprecated,
    security: security.some((schemes) => schemes.length === 0) ? [] : security,
    request: {
      path: within('path'),
      query: within('query'),
      headers: within('header'),
      body: body && { required: body.required, contents: body.content.map((media) => contentOf(bundle, media)) },
    },
    __bundled__: bundle.targets,
  };
}
