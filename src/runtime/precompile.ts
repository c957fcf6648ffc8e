import type { Media, Model, Operation, Schema } from '../contract/model.js';
import { reachableNames } from '../schema/children.js';
import type { Judge } from '../schema/judge.js';
import { type Direction, resolve } from '../schema/structure.js';

const inContent = (content: Media[] = []): Schema[] =>
  content.flatMap(({ schema, itemSchema = true }) => [schema, itemSchema]);

function schemasOf({ parameters, body, responses, websocket }: Operation, direction: Direction): Schema[] {
  return direction === 'request'
    ? [...parameters.map(({ schema }) => schema), ...inContent(body?.content), websocket?.receive ?? true]
    : Object.values(responses)
        .flatMap(({ headers, content }) => [...headers.map(({ schema }) => schema), ...inContent(content)])
        .concat(websocket?.send ?? true);
}

/** Has Ajv compile every schema that a request or a reply can reach. */
export function precompile(model: Model, judge: Judge): void {
  for (const direction of ['request', 'reply'] as const) {
    const roots = model.operations.flatMap((operation) => schemasOf(operation, direction));
    const named = [...reachableNames(model.schemas, { allOf: roots })].map((name) => resolve(model.schemas, name));
    for (const schema of [...roots, ...named]) judge.precompile(schema, direction);
  }
}
