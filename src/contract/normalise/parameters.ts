import type { Location, Parameter, Schema, Style } from '../model.js';
import { compact, type Node } from '../reader.js';
import { didYouMean } from '../suggest.js';
import type { Context } from './context.js';
import { readExamples } from './media.js';

/** The first of each is the default. */
const styles: Record<Location, [Style, ...Style[]]> = {
  path: ['simple', 'label', 'matrix'],
  query: ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'],
  querystring: ['form'],
  header: ['simple'],
  cookie: ['form', 'cookie'],
};
const locations: Location[] = ['path', 'query', 'querystring', 'header', 'cookie'];

/** The specification has these described by media types and security schemes alone. */
const reservedHeaders = new Set(['accept', 'content-type', 'authorization']);

export function isHeaderName(name: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name);
}

function readSchema(node: Node, { reader, schemas }: Context): Schema {
  if ((node.schema ?? undefined) !== undefined) return schemas.read(node, 'schema');
  if (node.type === undefined) return { type: ['string'] };
  reader.findings.reportKey(
    'repaired-value',
    node,
    'type',
    'This is read as the schema, as in Swagger 2.0. Move it under schema.',
  );
  const { required: _required, description: _description, example: _example, ...keywords } = node;
  return schemas.readObject(reader.findings.derive(keywords, node));
}

/** Also reads a Header Object, which is a parameter without a name and a location of its own. */
export function readParameter(node: Node, name: string, location: Location, context: Context): Parameter {
  const { reader } = context;
  const allowed = styles[location];
  const known = allowed.find((style) => style === (node.style ?? allowed[0]));
  const style = known ?? reader.ignore(node, 'style', `${allowed.join(' or ')} in the ${location}`) ?? allowed[0];
  const [media] = context.media.readContent(node);
  const parameter = compact<Parameter>({
    name: location === 'header' ? name.toLowerCase() : name,
    in: location,
    required: reader.flag(node, 'required') === true || location === 'path',
    style,
    explode: style === 'deepObject' || (reader.flag(node, 'explode') ?? (style === 'form' || style === 'cookie')),
    schema: media?.schema ?? readSchema(node, context),
    media,
    allowReserved: reader.flag(node, 'allowReserved') || undefined,
    catchAll: reader.flag(node, 'x-catch-all') || undefined,
    description: reader.text(node, 'description'),
    deprecated: reader.flag(node, 'deprecated') || undefined,
    examples: readExamples(node, reader) ?? media?.examples,
  });
  return reader.findings.derive(parameter, node);
}

function readListed(node: Node, context: Context): Parameter | undefined {
  const { reader } = context;
  const [name, written] = [reader.text(node, 'name'), reader.text(node, 'in')];
  const location = locations.find((known) => known === written?.toLowerCase());
  if (name === undefined || written === undefined) {
    reader.findings.report(
      'bad-parameter',
      node,
      undefined,
      `This parameter has no ${name === undefined ? 'name' : 'in'}. Add it.`,
    );
  } else if (!location) {
    const isBody = written === 'body' || written === 'formData';
    const advice = isBody
      ? 'OpenAPI 3 has requestBody for this.'
      : didYouMean(written, locations, `Use one of ${locations.join(', ')}.`);
    reader.findings.report('bad-parameter', node, 'in', `A parameter cannot be in ${written}. ${advice}`);
  } else if (location === 'querystring' && node.content === undefined) {
    reader.findings.report(
      'bad-parameter',
      node,
      'in',
      'A querystring parameter is read by its media type. Give it content.',
    );
  } else if (location === 'header' && !isHeaderName(name)) {
    reader.ignore(node, 'name', 'a name that HTTP allows for a header');
  } else if (location !== 'header' || !reservedHeaders.has(name.toLowerCase())) {
    return readParameter(node, name, location, context);
  }
  return undefined;
}

export interface ParameterList {
  /** By location and name. */
  found: Map<string, Parameter>;
  /** False if one could not be read, in which case its absence is no second fault. */
  isWhole: boolean;
}

/** The parameters of a path or an operation, over those that it inherits. */
export function readParameters(holder: Node, context: Context, inherited?: ParameterList): ParameterList {
  const { reader } = context;
  const own = new Map<string, Parameter>();
  let isWhole = inherited?.isWhole ?? true;
  for (const written of reader.objects(holder, 'parameters')) {
    const node = reader.follow(written);
    if (node?.name === undefined || !locations.some((known) => known === node.in)) isWhole = false;
    const parameter = node && readListed(node, context);
    if (!parameter) continue;
    const key = `${parameter.in} ${parameter.name}`;
    if (own.has(key)) {
      const message = `The ${parameter.in} parameter ${parameter.name} is listed twice, and only this one counts. Remove one.`;
      reader.findings.report('repeated-parameter', written, 'name', message);
    }
    own.set(key, parameter);
  }
  return { found: new Map([...(inherited?.found ?? []), ...own]), isWhole };
}
