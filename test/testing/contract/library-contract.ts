const json = (schema) => ({ description: 'It', content: { 'application/json': { schema } } });
const problem = json({ type: 'object', required: ['detail'], properties: { detail: { type: 'string' } } });
const fields = {
  title: { type: 'string', minLength: 1, maxLength: 40 },
  pages: { type: 'integer', minimum: 1, maximum: 5000 },
  genre: { type: 'string', enum: ['crime', 'poetry', 'travel'] },
  contact: { type: 'string', format: 'email' },
  tags: { type: 'array', items: { type: 'string' }, maxItems: 3, uniqueItems: true },
  note: { type: ['string', 'null'] },
};
const book = {
  type: 'object',
  required: ['id', 'title', 'pages'],
  properties: { id: { type: 'integer' }, pin: { type: 'string', writeOnly: true }, ...fields },
};
const newBook = { type: 'object', required: ['title', 'pages'], properties: fields, additionalProperties: false };
const security = [{ bearer: [] }];

export const libraryContract = {
  openapi: '3.1.0',
  info: { title: 'Library', version: '1' },
  servers: [{ url: '/v1' }],
  components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
  paths: {
    '/books': {
      get: {
        operationId: 'listBooks',
        parameters: [{ name: 'limit', in: 'query', schema: { type: 'integer', minimum: 1, maximum: 50 } }],
        responses: {
          200: {
            ...json({ type: 'array', items: book }),
            headers: { 'X-Total': { required: true, schema: { type: 'integer' } } },
          },
          422: problem,
        },
      },
      post: {
        operationId: 'addBook',
        security,
        requestBody: { required: true, content: { 'application/json': { schema: newBook } } },
        responses: { 201: json(book), 401: problem, 415: problem, 422: problem },
      },
    },
    '/books/{book_id}': {
      parameters: [{ name: 'book_id', in: 'path', required: true, schema: { type: 'integer', minimum: 1 } }],
      get: { operationId: 'getBook', responses: { 200: json(book), 404: problem } },
      delete: {
        operationId: 'removeBook',
        security,
        responses: { 204: { description: 'Gone' }, 401: problem, 404: problem },
      },
    },
  },
};
