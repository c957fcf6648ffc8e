/** Derives a client's plan from the model. It runs in `gen` and in tests, never in a browser. */
import type { Media, Model, Operation, Parameter, Response, Schema, SecurityScheme } from '../contract/model.js';
import { mapValues } from '../contract/record.js';
import { allOf, possiblePartsOf, propertiesOf, typesOf } from '../schema/structure.js';
import { ConversionPlanner } from './conversions.js';
import type { ClientPlan, HeaderLayout, MediaLayout, ParameterLayout, ResponseLayout, Route } from './plan.js';

/** A WebSocket is opened with the platform's own class. */
export function callableOperations(model: Model): Operation[] {
  return model.operations.filter((operation) => !operation.websocket);
}

/** The model leaves these to the handler as bytes, but a client can still tell the events apart. */
export function isUntypedEventStream({ type, kind }: Media): boolean {
  return kind === 'binary' && type === 'text/event-stream';
}

function requestMedia({ type, kind, encoding, events }: Media): MediaLayout {
  return { type, kind, ...(encoding && { encoding }), ...(events && { events }) };
}

function parameterLayout(parameter: Parameter): ParameterLayout {
  const { name, in: place, style, explode, media, allowReserved, catchAll } = parameter;
  return {
    name,
    in: place,
    ...(style !== (place === 'path' || place === 'header' ? 'simple' : 'form') && { style }),
    ...(explode !== (style === 'form') && { explode }),
    ...(media && { media: requestMedia(media) }),
    ...(allowReserved && { allowReserved }),
    ...(catchAll && { catchAll }),
  };
}

function schemeLayout({ description: _, ...scheme }: SecurityScheme): SecurityScheme {
  return scheme.type === 'token' ? { type: 'token', prefix: scheme.prefix } : scheme;
}

export class Planner {
  readonly #model: Model;
  readonly #conversions: ConversionPlanner;

  constructor(model: Model) {
    this.#model = model;
    this.#conversions = new ConversionPlanner(model);
  }

  /** The conversions that the routes so far refer to. */
  get conversions(): ConversionPlanner['named'] {
    return this.#conversions.named;
  }

  plan(): ClientPlan {
    const { securitySchemes } = this.#model;
    const routes = callableOperations(this.#model).map((operation) => [operation.id, this.route(operation)]);
    return {
      routes: Object.fromEntries(routes),
      ...(Object.keys(securitySchemes).length > 0 && { schemes: mapValues(securitySchemes, schemeLayout) }),
      ...(Object.keys(this.conversions).length > 0 && { conversions: this.conversions }),
    };
  }

  route({ method, path, parameters, body, responses, security }: Operation): Route {
    // The encoder's defaults serve a parameter that is not listed.
    const special = parameters
      .map(parameterLayout)
      .filter((layout) => Object.keys(layout).length > 2 || layout.in === 'querystring');
    return {
      method,
      path,
      ...(special.length > 0 && { parameters: special }),
      ...(body && { body: { content: body.content.map(requestMedia) } }),
      ...(security.length > 0 && { security: security.map((requirement) => Object.keys(requirement)) }),
      responses: mapValues(responses, (response) => this.#response(response)),
    };
  }

  #response(response: Response): ResponseLayout {
    const headers = response.headers
      .map((header) => this.#header(header))
      .filter((layout) => layout.form ?? layout.conversion);
    return {
      ...(headers.length > 0 && { headers }),
      ...(response.content.length > 0 && { content: response.content.map((media) => this.#media(media)) }),
    };
  }

  #header({ name, schema, explode, media }: Parameter): HeaderLayout {
    const isJson = media?.kind === 'json';
    const conversion = isJson ? this.#conversions.ofJson(schema) : this.#conversions.ofText(schema);
    const objectForm = conversion?.properties && (explode ? 'assignments' : 'pairs');
    const form = isJson ? 'json' : conversion?.items ? 'list' : objectForm;
    return { name, ...(form && { form }), ...(conversion && { conversion }) };
  }

  #media(media: Media): MediaLayout {
    const { type, kind, schema, itemSchema = true, events } = media;
    if (isUntypedEventStream(media)) return { type, kind: 'events', events: { envelope: true, json: false } };
    if (kind === 'text' || kind === 'json') {
      const conversion = kind === 'text' ? this.#conversions.ofText(schema, true) : this.#conversions.ofJson(schema);
      return { type, kind, ...(conversion && { conversion }) };
    }
    if (kind !== 'events' && kind !== 'lines') return { type, kind };

    const data = events?.envelope ? this.#dataOf(itemSchema) : itemSchema;
    const conversion = this.#conversions.ofJson(data);
    const mixed = !events?.json && typesOf(this.#model.schemas, data)?.join() !== 'string';
    return {
      type,
      kind,
      ...(events && { events: { ...events, ...(mixed && { mixed }) } }),
      ...(conversion && { conversion }),
    };
  }

  #dataOf(event: Schema): Schema {
    const given = propertiesOf(possiblePartsOf(this.#model.schemas, event)).get('data') ?? [];
    return given.length > 1 ? { anyOf: given } : allOf(given);
  }
}
