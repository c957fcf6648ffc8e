import type { Media, Model, Schema } from '../../contract/model.js';
import { reachableNames } from '../../schema/children.js';
import { block, enclose, member, quote, unionType } from '../source-text.js';
import { AS_WRITTEN } from '../types/view.js';
import { operationComment, type Scope, typeIn } from './operation-parts.js';

const USERS = `/**
 * The type of each scheme's user, for \`request.auth\` and the verifiers. Add to it from a file of your own.
 *
 * @example
 * declare module '../openapi/generated/index.js' {
 *   interface Users {
 *     bearer: User;
 *   }
 * }
 */
export interface Users {}`;

function namesReachedFrom(model: Model, roots: Schema[]): Set<string> {
  return reachableNames(model.schemas, { allOf: roots });
}

/** A validator for a schema that no request holds would never run, so it has no place here. */
function validatorMembers(scope: Scope): string[] {
  const { model, module } = scope;
  const content = model.operations.flatMap(({ body }) => body?.content ?? []);
  const forms = content.filter(({ kind }) => kind === 'form' || kind === 'multipart');
  const schemasOf = (media: Media): Schema[] => [media.schema, media.itemSchema ?? true];
  const inForms = namesReachedFrom(model, forms.flatMap(schemasOf));
  const elsewhere = namesReachedFrom(model, [
    ...content.filter((media) => !forms.includes(media)).flatMap(schemasOf),
    ...model.operations.flatMap(({ parameters }) => parameters.map(({ schema }) => schema)),
    ...model.operations.map(({ websocket }) => websocket?.receive ?? true),
  ]);
  return Object.keys(model.schemas).flatMap((name) => {
    const types = [
      ...(elsewhere.has(name) ? [typeIn(scope, { $ref: name }, 'parsed')] : []),
      ...(inForms.has(name) ? [typeIn(scope, { $ref: name }, 'parsed', forms[0])] : []),
    ];
    if (types.length === 0) return [];
    return member(name, enclose(`${module.type('Validator', 'keelson')}<`, unionType(types), '>'), { optional: true });
  });
}

export function indexFile(scope: Scope): string {
  const { model, module, catalog } = scope;
  const asWritten = (schema: Schema): string => catalog.typeOf(schema, AS_WRITTEN, module.schema);
  const schemas = Object.keys(model.schemas).map((name) => member(name, asWritten({ $ref: name })));
  const webhooks = model.webhooks.map((webhook) => {
    const payloads = webhook.body?.content.map((media) => asWritten(media.itemSchema ?? media.schema)) ?? ['undefined'];
    return member(webhook.id, unionType(payloads), { comment: operationComment(webhook) });
  });
  const types = block([
    member('handlers', module.type('Handlers', './operations.js')),
    member('security', module.type('Security', './security.js')),
    member('validators', 'Validators'),
    member('calls', module.type('Client', './client.js')),
    member('tag', unionType(model.operations.flatMap(({ tags }) => tags.map(quote)))),
  ]);
  const fields = `format: 1, ${module.value('model', './contract.js')}, ${module.value('document', './contract.js')}`;
  return module.source([
    "export type * from './schemas.js';\nexport type { Handlers, Security };",
    `/** Pass it to \`createApp\` as \`spec\`. */\nexport const contract: ${module.type('Contract', 'keelson')}<${types}> = { ${fields} };`,
    USERS,
    `/** Each schema as it is written, by its name in the document. */\nexport interface Schemas ${block(schemas)}`,
    `/** Rules that a schema cannot state, by schema name. */\nexport interface Validators ${block(validatorMembers(scope))}`,
    `/** The payload of each webhook and callback. */\nexport interface Webhooks ${block(webhooks)}`,
  ]);
}
