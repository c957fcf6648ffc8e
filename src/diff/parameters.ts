import type { Parameter, TypeName } from '../contract/model.js';
import { typesOf } from '../schema/structure.js';
import { transition } from './change.js';
import { type Identity, pair } from './pairing.js';
import { defaultChange } from './schemas/defaults.js';
import type { Scope } from './scope.js';

export function nameOf(parameter: Parameter): string {
  return `${parameter.in} ${parameter.name}`;
}

function labelOf({ in: location, name }: Parameter): string {
  return location === 'header' || location === 'cookie' ? `${location} ${name}` : `${location} parameter ${name}`;
}

/** A request's parameters, or a response's headers. */
export function compareParameters(
  scope: Scope,
  old: Parameter[],
  current: Parameter[],
  identityOf: Identity<Parameter> = nameOf,
): void {
  const { pairs, removed, added } = pair(old, current, identityOf);
  for (const was of removed) {
    scope.within(undefined, was, 'old').breaking('parameter-removed', `The ${labelOf(was)} was removed.`);
  }
  for (const is of added) {
    const here = scope.within(undefined, is);
    if (is.required) here.tightened('parameter-added', `The required ${labelOf(is)} was added.`);
    else here.safe('parameter-added', `The optional ${labelOf(is)} was added.`);
  }
  for (const [was, is] of pairs) compareParameter(scope.within(labelOf(is), is), was, is);
}

function compareParameter(scope: Scope, was: Parameter, is: Parameter): void {
  const { old, new: current } = scope.comparison;
  scope.required(was.required, is.required);
  const types = typesOf(old.schemas, was.schema);
  const [before, after] = [spellingOf(was, types), spellingOf(is, types)];
  if (before !== after) {
    scope.breaking('encoding-changed', transition('The encoding', describe(was), describe(is)), 'style');
  }
  for (const [flag, key] of [
    ['allowReserved', 'allowReserved'],
    ['catchAll', 'x-catch-all'],
  ] as const) {
    if (was[flag] && !is[flag]) scope.tightened('encoding-changed', `${key} was switched off.`, key);
    if (is[flag] && !was[flag]) scope.loosened('encoding-changed', `${key} was switched on.`, key);
  }
  if (is.deprecated && !was.deprecated) scope.safe('deprecated', 'It is now deprecated.', 'deprecated');
  scope.schemas(was.schema, is.schema);
  if (scope.direction === 'request' && !was.required && !is.required) {
    const change = defaultChange('The default', old, was.schema, current, is.schema);
    if (change) scope.record(change.breaking, change.difference);
  }
}

function describe({ media, style, explode, name }: Parameter): string {
  if (media) return media.type;
  return `${style}${style === 'matrix' ? ` ;${name}` : ''}${explode ? ' (exploded)' : ''}`;
}

/** The same text for two parameters that write values of these types alike. */
function spellingOf(parameter: Parameter, types: TypeName[] | undefined): string {
  const { media, style, explode, name } = parameter;
  if (media || !types || types.includes('object')) return describe(parameter);
  const prefix = style === 'matrix' ? `;${name}` : style === 'label' ? '.' : style === 'cookie' ? 'raw' : '';
  if (!types.includes('array')) return prefix;
  if (style === 'simple' || style === 'deepObject') return style;
  return prefix + (explode ? ' repeated' : ` ${style}`);
}
