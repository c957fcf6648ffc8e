import Fastify from 'fastify';
import glue from 'fastify-openapi-glue';
import * as service from './service.js';

// Ajv's discriminator option is the fastest way for Fastify to judge the unions.
const app = Fastify({ ajv: { customOptions: { strict: false, discriminator: true } } });
app.decorateRequest('user', null);
await app.register(glue, {
  specification: service.readDocument(),
  securityHandlers: {
    bearer(request) {
      request.user = service.userFor(request.headers.authorization?.slice('Bearer '.length));
      if (!request.user) throw new Error('Not authenticated');
    },
  },
  serviceHandlers: {
    getItem: ({ params, query }) => service.getItem(params.id, query.q, query.limit),
    listItems: () => service.listItems(),
    createItem: ({ body }, reply) => void reply.code(201).send(service.createItem(body)),
    importBatch: ({ body }) => service.importBatch(body),
    getProfile: ({ user }) => service.getProfile(user),
  },
});
await app.listen(service.address);
