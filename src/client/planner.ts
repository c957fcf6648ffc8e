/** Derives a client's plan from the model. It runs in `gen` and in tests, never in a browser. */
import type { Media, Model, Operation, Parameter, Response, Schema, SecurityScheme } from '../contract/model.js';
import { mapValues } from '../contract/record.js';
import { allOf, possiblePartsOf, propertiesOf, typesOf } from '../schema/structure.js';
import { parseConverted } from './extras/parse-converted.js';
import { readItems } from './extras/read-items.js';
import type { ClientPlan, MediaLayout, ResponseLayout, Route, TextLayout } from './plan.js';
import { ConversionPlanner } from './planning/conversions.js';
import { requestLayout } from './planning/request-layout.js';

/** A WebSocket is opened with the platform's own class. */
export function callableOperations(model: Model): Operation[] {
  return model.operations.filter((operation) => !operation.websocket);
}

/** The model leaves these to the handler as bytes, but a client can still tell the events apart. */
export function isUntypedEventStream({ type, kind }: Media): boolean {
  return kind === 'binary' && type === 'text/event-stream';
}

function schemeLayout({ description: _, ...scheme }: SecurityScheme): SecurityScheme {
  return scheme.type === 'token' ? { type: 'token', prefix: scheme.prefix } : scheme;
}

/** An operation that succeeds only by redirecting is asked for the redirect itself. */
function isRedirector({ responses }: Operation): boolean {
  const statuses = Object.keys(responses);
  return (
    statuses.some((status) => /^3(0[12378]|XX)/.test(status)) && !statuses.some((status) => status.startsWith('2'))
  );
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

  route(operation: Operation): Route {
    const { method, responses, security } = operation;
    return {
      method,
      ...requestLayout(operation),
      ...(security.length > 0 && { security: security.map((requirement) => Object.keys(requirement)) }),
      ...(isRedirector(operation) && { redirect: 'manual' }),
      responses: mapValues(responses, (response) => this.#response(response)),
    };
  }

  #response(response: Response): ResponseLayout {
    const headers = response.headers
      .map((header) => [header.name, this.#header(header)] as const)
      .filter(([, layout]) => layout.to ?? layout.parse);
    return {
      ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
      ...(response.content.length > 0 && { content: response.content.map((media) => this.#media(media)) }),
    };
  }

  #header({ schema, explode, media }: Parameter): TextLayout {
    if (media?.kind === 'json') return { parse: parseConverted, ...this.#json(schema) };
    const conversion = this.#conversions.ofText(schema);
    if (!conversion || conversion.to) return { ...conversion };
    return { parse: parseConverted, form: conversion.items ? 'list' : explode ? 'assignments' : 'pairs', conversion };
  }

  #json(schema: Schema): TextLayout {
    const conversion = this.#conversions.ofJson(schema);
    return conversion ? { parse: parseConverted, conversion } : {};
  }

  #media(media: Media): MediaLayout {
    const { type, kind, schema, itemSchema = true, events } = media;
    if (isUntypedEventStream(media)) return { type, kind, read: readItems, events: { envelope: true, json: false } };
    if (kind === 'text') return { type, kind, ...this.#conversions.ofText(schema, true) };
    if (kind === 'json') return { type, kind, ...this.#json(schema) };
    if (kind === 'lines') return { type, kind, read: readItems, ...this.#json(itemSchema) };
    if (!events) return { type, kind };

    const data = events.envelope ? this.#dataOf(itemSchema) : itemSchema;
    const mixed = !events.json && typesOf(this.#model.schemas, data)?.join() !== 'string';
    return { type, kind, read: readItems, events: { ...events, ...(mixed && { mixed }) }, ...this.#json(data) };
  }

  #dataOf(event: Schema): Schema {
    const given = propertiesOf(possiblePartsOf(this.#model.schemas, event)).get('data') ?? [];
    return given.length > 1 ? { anyOf: given } : allOf(given);
  }
}
