/** Servers on loopback for tests, and a client that sends exactly what it is told to. */
import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { after } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { startServer } from '#dist/http/server.js';
import { openDatabase } from '#dist/index.js';

export const EX = 'http://example.org/';

export const PEOPLE = `PREFIX : <${EX}>
  :ann :name "Änn"@de ; :age 30 ; :knows :bob .
  :bob :name "Bob" .
  :g { :cy :name "Cy" }`;

/** Runs for hours, without a result to send meanwhile. */
export const ENDLESS = `SELECT (SUM(?a * ?b * ?c * ?d * ?e) AS ?sum) { ${values('abcde')} }`;

/** Has more results than any buffer holds. */
export const BOUNDLESS = `SELECT * { ${values('abcde')} }`;

export function values(variables, count = 200) {
  const numbers = Array.from({ length: count }, (_, i) => i).join(' ');
  return [...variables].map((name) => `VALUES ?${name} { ${numbers} }`).join(' ');
}

/** One for a whole test file. */
export async function testDatabase(source = { content: PEOPLE, format: 'trig' }, options = {}) {
  const database = await openDatabase({ workers: 2, ...options });
  after(() => database.close());
  await database.dataset().load(source);
  return database;
}

/** Stops when the test `t` ends. `log` collects the lines that it logs. */
export async function serve(t, database, options = {}) {
  const log = [];
  const logStream = { write: (line) => log.push(JSON.parse(line)) };
  // What is logged must not depend on the speed of the machine.
  const usual = { host: '127.0.0.1', port: 0, slowQuery: 3600, logStream };
  const server = await startServer(database, { ...usual, ...options });
  t.after(() => server.close());
  return { ...server, log, ...clientOf(server.url) };
}

export function clientOf(url) {
  const begin = (method, path, headers) => request(url + path, { method, headers, agent: false });
  const send = (method, path, headers, body) => answerTo(begin(method, path, headers).end(body));
  const direct =
    (kind) =>
    (text, search = '', headers = {}) =>
      send(
        'POST',
        `/sparql${search}`,
        { 'content-type': `application/sparql-${kind}`, ...headers },
        text,
      );
  return {
    begin,
    send,
    get: (path, headers) => send('GET', path, headers),
    postJson: (path, json, headers) =>
      send('POST', path, { 'content-type': 'application/json', ...headers }, JSON.stringify(json)),
    query: direct('query'),
    update: direct('update'),
  };
}

export async function answerTo(outgoing) {
  const [response] = await once(outgoing, 'response');
  // A server that has refused a body need not read the rest of it.
  outgoing.on('error', () => {});
  const bytes = await buffer(response);
  const { statusCode: status, headers } = response;
  const text = bytes.toString();
  const type = headers['content-type']?.split(';')[0];
  return {
    status,
    headers,
    type,
    bytes,
    text,
    json: text && /json$/.test(type) && !headers['content-encoding'] ? JSON.parse(text) : undefined,
  };
}

export const search = (parameters) => `?${new URLSearchParams(parameters)}`;

/** The first truthy value that `look` gives, within about that many seconds. */
export async function until(look, seconds = 120) {
  for (let tries = 0; tries < 100 * seconds; tries++) {
    const value = await look();
    if (value) return value;
    await setTimeout(10);
  }
  throw new Error(`Still false: ${look}`);
}

/** What the `Quadcube-Warning` headers of an answer say. */
export function warningsIn({ headers }) {
  const item = /([\w-]+); count=(\d+); (?:step=(\d+); )?message="([^"]*)"; example="([^"]*)"/g;
  return [...(headers['quadcube-warning'] ?? '').matchAll(item)].map(
    ([, code, count, step, message, example]) => ({
      code,
      message: decodeURIComponent(message),
      count: Number(count),
      example: decodeURIComponent(example),
      ...(step && { step: Number(step) }),
    }),
  );
}
