import { createServer } from 'node:http';
import { address } from './service.js';

/** Serves a function from a request and its parsed JSON body to a status and a body. */
export function serve(answer) {
  createServer((request, response) => {
    const write = ([status, body]) => {
      const text = JSON.stringify(body);
      response.writeHead(status, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(text) });
      response.end(text);
    };
    const respond = (body) => {
      const result = answer(request, body);
      return result instanceof Promise ? result.then(write) : write(result);
    };
    if (request.method === 'GET') return respond();
    const chunks = [];
    request.on('data', (chunk) => chunks.push(chunk)).on('end', () => respond(JSON.parse(Buffer.concat(chunks))));
  }).listen(address);
}
