import { OpenAPIBackend } from 'openapi-backend';
import { serve } from './plain-http.js';
import * as service from './service.js';

const api = await new OpenAPIBackend({
  definition: service.readDocument(),
  coerceTypes: true,
  securityHandlers: {
    bearer: ({ request }) => service.userFor(request.headers.authorization?.slice('Bearer '.length)),
  },
  handlers: {
    getItem: ({ request: { params, query } }) => [
      200,
      service.getItem(Number(params.id), query.q, Number(query.limit)),
    ],
    listItems: () => [200, service.listItems()],
    createItem: ({ request }) => [201, service.createItem(request.requestBody)],
    importBatch: ({ request }) => [200, service.importBatch(request.requestBody)],
    getProfile: ({ security }) => [200, service.getProfile(security.bearer)],
    validationFail: ({ validation }) => [400, { detail: validation.errors }],
    unauthorizedHandler: () => [401, {}],
  },
}).init();

serve(({ method, url, headers }, body) => {
  const [path, query] = url.split('?');
  return api.handleRequest({ method, path, query, headers, body });
});
