// Keelson's router and validator driven by OpenAPIBackend.handleRequest, to show what that one function costs.
// It leaves out all else that it can, security included, so the cost is at least what is measured.
import { createServer } from 'node:http';
import { ErrorAnswers } from '../../dist/runtime/error-answers.js';
import { NodeCall } from '../../dist/runtime/node-call.js';
import { Outbox } from '../../dist/runtime/outbox.js';
import { NO_DEFINITION, Router } from '../../dist/runtime/router.js';
import { buildRoutes } from '../../dist/runtime/routes.js';
import { send } from '../../dist/runtime/send.js';
import { Validator } from '../../dist/runtime/validator.js';
import { Wiring } from '../../dist/runtime/wiring.js';
import { OpenAPIBackend } from '../../node_modules/openapi-backend/index.mjs';
import { contract, options } from './keelson-app.js';
import { address } from './service.js';

const model = JSON.parse(contract.model);
const routes = buildRoutes(model, options, new Wiring([]));
const api = await new OpenAPIBackend({ definition: NO_DEFINITION }).init();
api.router = Object.assign(new Router(routes, ''), { parseRequest: (call) => call });
api.validator = new Validator(model, api.router, options);
api.handlers.postSecurityHandler = ({ request, operation }) => api.validator.receive(request, operation);
for (const route of routes) {
  api.handlers[route.operationId] = ({ request: call }) =>
    api.validator.validateResponse(route.handler.run(call.request), route).coerced;
}
const errors = new ErrorAnswers(options, api.validator);
const outbox = new Outbox();

createServer((request, response) => {
  const call = new NodeCall(request, response, console);
  api.handleRequest(call).then(
    (answer) => outbox.add(() => send(call, answer, false)),
    (error) => outbox.add(() => send(call, errors.answer(error, call), false)),
  );
}).listen(address);
