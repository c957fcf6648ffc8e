import { OpenAPIValidator } from 'openapi-backend/validation.js';
import type { Location, Model, Operation } from '../contract/model.js';
import { type BodySetting, bodyReader, type ReadBody } from '../http/body.js';
import { Converters } from '../http/convert.js';
import { parametersReader, type ReadParameters } from '../http/parameters.js';
import type { Reading } from '../http/reading.js';
import { Faults } from '../schema/fault.js';
import { Intake } from '../schema/intake.js';
import { Judge } from '../schema/judge.js';
import { Output } from '../schema/output.js';
import type { HandlerRequest } from './call.js';
import type { MaybePromise, Reply } from './exchange.js';
import { ValidationError } from './http-error.js';
import type { AppSettings } from './options.js';
import { placeholdersOf } from './path-tree.js';
import { type ReplySetting, replyWriter, type WriteReply, type Written } from './reply.js';
import type { Route } from './route.js';
import { NO_DEFINITION, type Router } from './router.js';

interface Checks {
  readParameters: ReadParameters;
  readBody: ReadBody | undefined;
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

  /** Fills the request in, or throws a `ValidationError` with all of its faults. Waits only for a body. */
  admit(request: HandlerRequest, route: Route): MaybePromise<void> {
    const { readParameters, readBody } = this.checksOf(route);
    const { limits } = route;
    const reading: Reading = { limits, faults: new Faults(limits.errors), bigint: this.model.bigint };
    readParameters(request.raw, reading, request);
    const receiving = readBody?.(request.raw, reading, request);
    return receiving ? receiving.then(() => refuseFaults(reading)) : refuseFaults(reading);
  }

  write(reply: Reply, route: Route): Written {
    return this.checksOf(route).writeReply(reply);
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
        readBody: operation.body && bodyReader(operation.body, setting),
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

function refuseFaults({ faults }: Reading): void {
  if (faults.list.length > 0) throw new ValidationError(faults.list);
}
