/** The pieces of an operation's types that handlers and clients have in common. */
import type { Media, Model, Operation, Parameter, Schema } from '../../contract/model.js';
import { hasNoBody } from '../../http/responses.js';
import { typesOf } from '../../schema/structure.js';
import { docComment, member, objectType, quote, templateText, unionType } from '../source-text.js';
import type { TypeCatalog } from '../types/catalog.js';
import { type Side, viewOf } from '../types/view.js';
import type { Module } from './module.js';

/** What is needed to write types into one file. */
export interface Scope {
  model: Model;
  catalog: TypeCatalog;
  module: Module;
}

export function typeIn({ catalog, module }: Scope, schema: Schema, side: Side, media?: Media): string {
  return catalog.typeOf(schema, viewOf(side, media), module.schema);
}

/** The type of a body whose schema applies to it as a whole. */
export function valueType(scope: Scope, media: Media, side: Side): string {
  const type = typeIn(scope, media.schema, side, media);
  if (media.kind === 'text' && !typesOf(scope.model.schemas, media.schema) && type === 'unknown') return 'string';
  const isForm = media.kind === 'form' || media.kind === 'multipart';
  return isForm && type === 'unknown' ? '{ [key: string]: unknown }' : type;
}

export function parametersIn({ parameters }: Operation, place: 'path' | 'query' | 'header' | 'cookie'): Parameter[] {
  return parameters.filter(
    (parameter) => parameter.in === place || (place === 'query' && parameter.in === 'querystring'),
  );
}

export function optionalMember(name: string, type: string, comment = ''): string {
  return member(name, type === 'unknown' ? type : unionType([type, 'undefined']), { optional: true, comment });
}

export function parametersType(scope: Scope, parameters: Parameter[], side: Side): string {
  const members = parameters.map(({ name, schema, required, description, deprecated }) => {
    const about = typeof schema === 'boolean' ? {} : schema;
    const comment = docComment({ description: description ?? about.description, deprecated, default: about.default });
    const type = typeIn(scope, schema, side);
    const isThere = required || (side === 'parsed' && scope.catalog.isFilled([schema]));
    return isThere ? member(name, type, { comment }) : optionalMember(name, type, comment);
  });
  return objectType(members);
}

export function mediaTypeType({ type }: Media): string {
  if (type.startsWith('*')) return 'string';
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the source of a template literal type
  return type.includes('*') ? `\`${type.split('*').map(templateText).join('${string}')}\`` : quote(type);
}

/** The media types by the type of their body, so that those which share one are written once. */
export function groupByBody(content: Media[], bodyOf: (media: Media) => string): Map<string, Media[]> {
  const groups = new Map<string, Media[]>();
  for (const media of content) {
    const body = bodyOf(media);
    groups.set(body, [...(groups.get(body) ?? []), media]);
  }
  return groups;
}

/** The statuses that a key of `responses` stands for: those that no more exact key has taken. */
export function statusType({ module }: Scope, { responses }: Operation, key: string): string {
  if (/^\d+$/.test(key)) return key;
  const keys = Object.keys(responses);
  const firstDigits =
    key === 'default' ? ['2', '3', '4', '5'].filter((digit) => !keys.includes(`${digit}XX`)) : [key[0]];
  if (firstDigits.length === 0) return 'never';
  const range = `${module.type('StatusRange', 'keelson/client')}<${firstDigits.join(' | ')}>`;
  const taken = keys.filter((other) => /^\d+$/.test(other) && firstDigits.includes(other[0]));
  return taken.length > 0 ? `Exclude<${range}, ${taken.join(' | ')}>` : range;
}

export function isBodiless({ method }: Operation, key: string): boolean {
  return method === 'HEAD' || hasNoBody(Number(key));
}

export function operationComment({ method, path, summary, description, deprecated }: Operation): string {
  const paragraphs = [`\`${method} ${path}\`${summary ? `: ${summary.trim()}` : ''}`];
  if (description?.trim() && description.trim() !== summary?.trim()) paragraphs.push(description.trim());
  return docComment({ description: paragraphs.join('\n\n'), deprecated });
}
