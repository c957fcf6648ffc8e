/** Makes each path a template that can be routed, with one parameter for each placeholder. */
import type { Code } from '../codes.js';
import type { Findings } from '../findings.js';
import type { Operation, Parameter } from '../model.js';
import type { Node } from '../reader.js';
import { closest } from '../suggest.js';
import type { Draft } from './operations.js';

const placeholder = /\{([^{}]+)\}/g;

type Report = (code: Code, message: string) => void;

function placeholdersIn(template: string): string[] {
  return Array.from(template.matchAll(placeholder), ([, name = '']) => name);
}

/** Gateways write a catch-all as `{name+}` or `{name*}`, and call its parameter `name`. */
function readGreedyPlaceholder(operation: Operation): void {
  const [written, name] = operation.path.match(/\{[+*]?([^{}+*]+)[+*]?\}$/) ?? [];
  const parameter = operation.parameters.find((each) => each.in === 'path' && each.name === name);
  if (!written || !parameter || written === `{${name}}`) return;
  operation.path = `${operation.path.slice(0, -written.length)}{${name}}`;
  replaceParameter(operation, parameter, { ...parameter, catchAll: true });
}

/** A path's parameters are shared by its operations, so they are never changed in place. */
function replaceParameter(operation: Operation, old: Parameter, replacement?: Parameter): void {
  operation.parameters = operation.parameters.flatMap((each) => (each === old ? (replacement ?? []) : each));
}

function reportMissing(name: string, { operation }: Draft, spare: string[], report: Report): void {
  const elsewhere = operation.parameters.find((parameter) => parameter.name === name);
  const guess = closest(name, spare);
  let advice = `Add one with name: ${name} and in: path.`;
  if (elsewhere) advice = `${name} is declared in: ${elsewhere.in}. Change that to in: path.`;
  else if (guess) advice = `Did you mean {${guess}}?`;
  report(
    'missing-path-parameter',
    `${operation.method} ${operation.path} has no path parameter for {${name}}. ${advice}`,
  );
}

function matchParameters(draft: Draft, suffix: string, findings: Findings, report: Report): void {
  const { operation } = draft;
  const names = placeholdersIn(operation.path);
  const declared = operation.parameters.filter((parameter) => parameter.in === 'path');
  const spare = declared.filter(({ name }) => !names.includes(name));
  const missing = names.filter((name) => !declared.some((parameter) => parameter.name === name));
  for (const name of draft.hasAllParameters ? missing : [])
    reportMissing(
      name,
      draft,
      spare.map((each) => each.name),
      report,
    );

  for (const parameter of spare) {
    const key = [...new URLSearchParams(suffix)].find(([, value]) => value === `{${parameter.name}}`)?.[0];
    const moved =
      key === undefined
        ? undefined
        : findings.derive<Parameter>({ ...parameter, name: key, in: 'query', style: 'form' }, parameter);
    const isListed = operation.parameters.some((each) => each.in === 'query' && each.name === key);
    replaceParameter(operation, parameter, isListed ? undefined : moved);
    if (moved || missing.length > 0) continue;
    const message = `${operation.path} has no {${parameter.name}}, so this parameter is ignored. Add the placeholder, or change in.`;
    findings.report('unused-path-parameter', parameter, 'name', message);
  }
  for (const parameter of operation.parameters.filter(({ catchAll }) => catchAll)) {
    if (parameter.in === 'path' && operation.path.endsWith(`/{${parameter.name}}`)) continue;
    const message = `Only a path parameter that is the whole last segment can hold slashes. Move {${parameter.name}} there, or remove this.`;
    findings.report('bad-extension', parameter, 'x-catch-all', message);
  }
}

/** Gives back the `?query` or `#fragment` that was cut off. Authors add one to list a route more than once. */
function tidyPath(draft: Draft, findings: Findings, report: Report): string {
  const { operation } = draft;
  const [, path = '', suffix = ''] = operation.path.trim().match(/^(.*?)(\{[?&][^{}]*\}$|[?#].*|$)/s) ?? [];
  operation.path = path.startsWith('/') ? path : `/${path}`;
  if (operation.path !== path)
    report('repaired-value', `A path starts with a slash, so this is served as ${operation.path}. Add the slash.`);
  readGreedyPlaceholder(operation);

  const names = placeholdersIn(operation.path);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (/[{}]/.test(operation.path.replace(placeholder, '')))
    report('bad-path', 'The braces in this path do not pair up. Write each placeholder as {name}.');
  else if (repeated)
    report('bad-path', `{${repeated}} stands twice in this path, and could have two values. Rename one.`);
  else matchParameters(draft, suffix, findings, report);
  return suffix;
}

function shapeOf({ method, path, parameters }: Operation): string {
  return `${method} ${path.replace(placeholder, '{}')}${parameters.some(({ catchAll }) => catchAll) ? '*' : ''}`;
}

export function settleRoutes(drafts: Draft[], paths: Node, findings: Findings): void {
  const routes = drafts.map((draft) => {
    const written = draft.operation.path;
    const report: Report = (code, message) => findings.reportKey(code, paths, written, message);
    return { operation: draft.operation, written, report, suffix: tidyPath(draft, findings, report) };
  });

  const owners = new Map<string, Operation>();
  for (const { operation, written, report, suffix } of routes.sort(
    (left, right) => Number(left.suffix !== '') - Number(right.suffix !== ''),
  )) {
    const { method, path } = operation;
    const owner = owners.get(shapeOf(operation));
    if (!owner) {
      owners.set(shapeOf(operation), operation);
      if (suffix)
        report(
          'repaired-value',
          `Requests are routed by their path alone, so this is served as ${path}. Remove ${suffix}.`,
        );
    } else if (suffix) {
      operation.path = `${path}#${encodeURIComponent(suffix.slice(1).replace(/\p{Cs}/gu, ''))}`;
      operation.shadowedBy = owner.id;
      report(
        'unreachable-operation',
        `Requests are routed by their path alone, so those for ${method} ${written} reach ${owner.id}. Merge the two operations.`,
      );
    } else {
      report(
        'clashing-paths',
        `${method} ${path} matches the same requests as ${method} ${owner.path}. Merge the two, or change a fixed part of one.`,
      );
    }
  }
}
