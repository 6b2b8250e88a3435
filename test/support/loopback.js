/** Servers on 127.0.0.1 that end with the test that started them. */
import { startServer } from '#dist/http/server.js';
import { openDatabase } from '#dist/index.js';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** `requests` has the `method`, `url`, `headers` and `body` of each request so far. */
export async function mockServer(t, handle) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    requests.push({ method, url, headers, body: await text(request) });
    handle(requests.at(-1), response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return { server, host, url: `http://${host}`, requests };
}

/** One of our own, which may reach any other on loopback. */
export async function ownServer(t, options = {}) {
  const database = await openDatabase({ workers: 1, allowRemote: ['127.0.0.1'] });
  const server = await startServer(database, { host: '127.0.0.1', port: 0, ...options });
  t.after(() => server.close().then(() => database.close()));
  return { database, endpointOf: ({ name }) => `${server.url}/datasets/${name}/sparql` };
}
