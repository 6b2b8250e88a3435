/** A request that repeats an earlier one on its connection is answered as if it were the first. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { beforeEach, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { Repeat } from '#dist/http/repeats/repeat.js';
import { responseLength } from '../../bench/peers/load-generator.js';
import { setClockRate } from '../support/clock.js';
import { EX, serve, testDatabase, until } from '../support/http-server.js';
import { Dice } from '../support/random-query-data.js';

const nameOf = (i) => `Änn ${i} ${'x'.repeat(i % 10 === 0 ? 400 * i : 0)}`;
const content = Array.from({ length: 40 }, (_, i) => `<${EX}p${i}> <${EX}name> "${nameOf(i)}" .`);
const database = await testDatabase({ content: content.join('\n'), format: 'turtle' });
const lookup = (i) => `SELECT ?name { <${EX}p${i}> <${EX}name> ?name }`;

beforeEach((t) => setClockRate(t, 0));

const HOST = 'Host: localhost\r\n';
const post = (type, body, more = '', path = '/sparql') =>
  `POST ${path} HTTP/1.1\r\n${HOST}Content-Length: ${body.length}\r\n${more}` +
  `Content-Type: application/${type}\r\n\r\n${body}`;
const get = (query, more = '', path = '/sparql') =>
  `GET ${path}?format=csv&query=${encodeURIComponent(query)}&timeout=9 HTTP/1.1\r\n${HOST}${more}\r\n`;
const direct = (query, more, path) => post('sparql-query', query, more, path);
const form = (query, more, path) =>
  post('x-www-form-urlencoded', `a=1&${new URLSearchParams({ query })}&format=tsv`, more, path);

/** `ask` sends each of its arguments as a packet, and gives the next answer. */
async function open(t, url) {
  const { hostname: host, port } = new URL(url);
  const socket = connect({ host, port, noDelay: true }).setEncoding('latin1');
  t.after(() => socket.destroy());
  let text = '';
  socket.on('data', (chunk) => (text += chunk));
  return async function ask(...packets) {
    for (const [i, packet] of packets.entries()) {
      if (i > 0) await setTimeout(20);
      socket.write(packet, 'latin1');
    }
    while (responseLength(text) === undefined) await once(socket, 'data');
    const answer = text.slice(0, responseLength(text));
    text = text.slice(answer.length);
    const at = answer.indexOf('\r\n\r\n');
    const [status, ...lines] = answer.slice(0, at).toLowerCase().split('\r\n');
    const headers = Object.fromEntries(lines.map((line) => line.split(': ')));
    return { status: Number(status.split(' ')[1]), headers, body: answer.slice(at + 4) };
  };
}

const sentAsRepeats = ({ mock }) => mock.calls.filter(({ result }) => result).length;

/** A connection on which `spell` has just been answered as a repeat. */
async function repeating(t, url, spell) {
  const sends = t.mock.method(Repeat.prototype, 'send');
  const ask = await open(t, url);
  let i = 0;
  await until(async () => (await ask(spell(lookup(1 + (i++ % 9))))) && sentAsRepeats(sends));
  sends.mock.restore();
  return ask;
}

test('repeats get the answers that they would on a connection of their own', async (t) => {
  const { url } = await serve(t, database, { cors: ['http://page.example'] });
  const sends = t.mock.method(Repeat.prototype, 'send');
  const extras = ['', 'Origin: http://page.example\r\n', 'Origin: http://other.example\r\n'];
  extras.push('Accept: application/sparql-results+xml\r\n', 'Accept-Encoding: gzip\r\n');
  const odd = ['', 'SELECT', 'ASK {}', `${lookup(1)} # a&b=%`, 'ASK { ?s ?p "\xff" }'];
  const comparable = ({ status, headers, body }) => {
    const { date, 'x-request-id': id, ...others } = headers;
    assert.ok(Math.abs(Date.parse(date) - Date.now()) < 60_000);
    return { status, headers: others, body: body.replace(id, '') };
  };
  const client = async (seed) => {
    const dice = new Dice(seed);
    const ask = await open(t, url);
    for (let round = 0; round < 8; round++) {
      const [spell, more] = [dice.pick([get, direct, form]), dice.pick(extras)];
      for (let i = 0; i < 12; i++) {
        const query = dice.chance(0.15) ? dice.pick(odd) : lookup(dice.between(0, 42));
        const request = spell(query, more);
        const answer = comparable(await ask(request));
        assert.deepEqual(answer, comparable(await (await open(t, url))(request)), request);
      }
    }
  };
  await Promise.all([1, 2, 3, 4].map(client));
  assert.ok(sentAsRepeats(sends) > 0);
});

for (const spell of [get, direct, form]) {
  test(`a repeat by ${spell.name} needs the token as much as the first`, async (t) => {
    const { url } = await serve(t, database, { token: 'right', protectReads: true });
    const ask = await repeating(t, url, (query) => spell(query, 'Authorization: Bearer right\r\n'));
    assert.equal((await ask(spell(lookup(1), 'Authorization: Bearer wrong\r\n'))).status, 401);
    assert.equal((await ask(spell(lookup(1)))).status, 401);
  });

  test(`requests by ${spell.name} may come in pieces, or ahead of their turn`, async (t) => {
    const { url } = await serve(t, database);
    const [first, second] = [spell(lookup(1)), spell(lookup(2))];
    const ways = [
      [first + second],
      [first, second],
      [first.slice(0, -9), first.slice(-9) + second],
    ];
    for (const packets of ways) {
      const ask = await repeating(t, url, spell);
      assert.match((await ask(...packets)).body, /nn 1 /);
      assert.match((await ask()).body, /nn 2 /);
      assert.match((await ask(spell(lookup(3)))).body, /nn 3 /);
    }
  });
}

test('a body that looks like a repeat stays a body', async (t) => {
  const { url } = await serve(t, database);
  const ask = await repeating(t, url, get);
  const body = get(lookup(1));
  // It is refused on its head alone, so the connection looks idle when the body comes.
  const head = post('sparql-query', body, '', '/nowhere').slice(0, -body.length);
  assert.equal((await ask(head)).status, 404);
  assert.match((await ask(body, get(lookup(2)))).body, /nn 2 /);
});

test('a repeat waits for the answer before it', async (t) => {
  const { url } = await serve(t, database);
  const ask = await repeating(t, url, direct);
  const slow = direct(`SELECT (COUNT(DISTINCT CONCAT(STR(?a), STR(?b), STR(?c))) AS ?n)
    { ?a ?p ?x . ?b ?q ?y . ?c ?r ?z }`);
  assert.match((await ask(slow, direct(lookup(2)))).body, /"64000"/);
  assert.match((await ask()).body, /nn 2 /);
});

test('a repeat keeps to the limit on bodies, and a second query in it is refused', async (t) => {
  const { url } = await serve(t, database, { maxBodySize: 200 });
  const ask = await repeating(t, url, get);
  assert.equal((await ask(get(lookup(1)).replace('&timeout', '&query=x&timeout'))).status, 400);
  const askDirectly = await repeating(t, url, direct);
  assert.equal((await askDirectly(direct(lookup('1'.repeat(200))))).status, 413);
});

test('a repeat sees a write, and that its dataset is gone', async (t) => {
  const { url, send } = await serve(t, database);
  const spell = (query) => get(query, '', '/datasets/other/sparql');
  await send('PUT', '/datasets/other');
  const ask = await repeating(t, url, spell);
  await database.dataset('other').update(`INSERT DATA { <${EX}p1> <${EX}name> "new" }`);
  assert.equal((await ask(spell(lookup(1)))).body, 'name\r\nnew\r\n');
  await send('DELETE', '/datasets/other');
  assert.equal((await ask(spell(lookup(1)))).status, 404);
});

test('repeats are logged and counted', async (t) => {
  const { url, log, get: fetch } = await serve(t, database, { logLevel: 'info' });
  const ask = await repeating(t, url, get);
  const { headers } = await ask(get(lookup(1)));
  const { method, path, status } = log.find((line) => line.requestId === headers['x-request-id']);
  assert.deepEqual([method, path, status], ['GET', '/sparql', 200]);
  const count = `_count{route="/sparql",method="GET",status="200"} ${log.length}\n`;
  assert.ok((await fetch('/metrics')).text.includes(count));
});
