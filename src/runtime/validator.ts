import { OpenAPIValidator, type ValidationResult } from 'openapi-backend/validation.js';
import type { Location, Model, Operation } from '../contract/model.js';
import { type BodyReader, type BodySetting, bodyReader } from '../http/body.js';
import { Converters } from '../http/convert.js';
import { parametersReader, type ReadParameters } from '../http/parameters.js';
import { Intake } from '../schema/intake.js';
import { Judge } from '../schema/judge.js';
import { Output } from '../schema/output.js';
import type { Call } from './call.js';
import type { Reply } from './exchange.js';
import { ValidationError } from './http-error.js';
import type { AppSettings } from './options.js';
import { placeholdersOf } from './path-tree.js';
import { type ReplySetting, replyWriter, type WriteReply, type Written } from './reply.js';
import type { Route } from './route.js';
import { NO_DEFINITION, type Router } from './router.js';

const VALID = Object.freeze({ valid: true });

interface Checks {
  readParameters: ReadParameters;
  body: BodyReader | undefined;
  writeReply: WriteReply;
}

/**
 * openapi-backend's validator, with each operation's checks built on its first request. Where the stock one judges a
 * request that has been parsed for it, this one reads the request as the contract says, which is the one parse.
 */
export class Validator extends OpenAPIValidator {
  readonly setting: BodySetting & ReplySetting;
  private readonly model: Model;
  private readonly checks = new Map<Route, Checks>();

  constructor(model: Model, router: Router, { formats, validators, codecs = {} }: AppSettings) {
    super({ definition: NO_DEFINITION, router, lazyCompileValidators: true });
    const judge = new Judge(model, { formats });
    this.model = model;
    this.setting = {
      intake: new Intake(judge, validators),
      converters: new Converters(judge),
      output: new Output(judge),
      codecs: Object.fromEntries(Object.entries(codecs).map(([type, codec]) => [type.toLowerCase(), codec])),
    };
  }

  /** Reads the body, which openapi-backend leaves to the server. Gives a promise only if there is one. */
  receive(call: Call, route: Route): Promise<void> | undefined {
    return route.operation.body && this.checksOf(route).body?.receive(call, call.request.reading, call.request);
  }

  /** Fills in the handler's request. Its faults are thrown, since a result that can be ignored fails open. */
  override validateRequest(call: Call, route: Route): ValidationResult {
    const { readParameters, body } = this.checksOf(route);
    const { request } = call;
    const { reading } = request;
    readParameters(call, reading, request);
    body?.admit(reading, request);
    if (reading.faults.list.length > 0) throw new ValidationError(reading.faults.list);
    return VALID;
  }

  /** Gives the reply as it is to be sent, or throws a `ReplyError`. */
  override validateResponse(reply: Reply, route: Route): ValidationResult & { coerced: Written } {
    return { valid: true, coerced: this.checksOf(route).writeReply(reply) };
  }

  checksOf(route: Route): Checks {
    let checks = this.checks.get(route);
    if (!checks) {
      const { operation } = route;
      const { setting } = this;
      checks = {
        readParameters: parametersReader(operation.parameters, {
          ...setting,
          placeholders: placeholdersOf(operation.path),
          isTaken: this.takenNames(operation),
        }),
        body: operation.body && bodyReader(operation.body, setting),
        writeReply: replyWriter(operation, setting),
      };
      this.checks.set(route, checks);
    }
    return checks;
  }

  private takenNames({ parameters }: Operation): (where: Location, name: string) => boolean {
    const keys = Object.values(this.model.securitySchemes).filter((scheme) => scheme.type === 'apiKey');
    const owners = [...parameters, ...keys];
    return (where, name) =>
      owners.some((owner) => owner.in === where && (name === owner.name || name.startsWith(`${owner.name}[`)));
  }
}
