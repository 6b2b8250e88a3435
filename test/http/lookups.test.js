/** Lookups mean the same on the main thread, and with a kept plan, as on a worker. */
import assert from 'node:assert/strict';
import { Agent, request as httpRequest } from 'node:http';
import { test } from 'node:test';
import express from 'express';
import request from 'supertest';
import { Parameters } from '#dist/http/request/parameters.js';
import { createApp } from '#dist/index.js';
import { setClockRate } from '../support/clock.js';
import { answerTo, EX, search, serve, testDatabase } from '../support/http-server.js';
import { Dice } from '../support/random-query-data.js';

const PEOPLE = 40;
const nameOf = (i) => `Änn ${i} ${'𝄞'.repeat(i % 10 === 0 ? 100 * i : 1)}`;
const people = Array.from(
  { length: PEOPLE },
  (_, i) => `:p${i} :name "${nameOf(i)}" ; :knows :p${(i + 1) % PEOPLE} . :g { :p${i} :knows :p0 }`,
);
const database = await testDatabase({
  content: `PREFIX : <${EX}> ${people.join('\n')}`,
  format: 'trig',
});
const friendsOf = (i) => `PREFIX : <${EX}> SELECT ?name { :p${i} :knows ?x . ?x :name ?name }`;
const namesIn = ({ json }) => json.results.bindings.map(({ name }) => name.value).sort();

test('many clients at once each get their own answer, with all its headers', async (t) => {
  setClockRate(t, 0);
  const { url } = await serve(t, database);
  const agent = new Agent({ keepAlive: true });
  t.after(() => agent.destroy());
  const { mock } = t.mock.method(database.engine.pool, 'run');
  const ids = new Set();
  const client = async (seed) => {
    const dice = new Dice(seed);
    for (let round = 0; round < 100; round++) {
      const [i, union] = [dice.between(0, PEOPLE + 2), dice.chance(0.1)];
      const form = search({ query: friendsOf(i), 'union-default-graph': union });
      const headers = { 'content-type': 'application/x-www-form-urlencoded' };
      const answer = await answerTo(
        dice.chance(0.5)
          ? httpRequest(`${url}/sparql${form}`, { agent }).end()
          : httpRequest(`${url}/sparql`, { agent, method: 'POST', headers }).end(form.slice(1)),
      );
      const friends = new Set(i < PEOPLE ? [(i + 1) % PEOPLE, ...(union ? [0] : [])] : []);
      assert.deepEqual(namesIn(answer), [...friends].map(nameOf).sort());
      assert.equal(answer.headers.vary, 'Accept, Accept-Encoding, Origin');
      assert.equal(answer.headers['x-content-type-options'], 'nosniff');
      ids.add(answer.headers['x-request-id']);
    }
  };
  await Promise.all([1, 2, 3, 4, 5, 6].map(client));
  assert.equal(ids.size, 600);
  assert.ok(mock.calls.filter(({ arguments: [task] }) => task === 'query').length < 300);
});

test('a lookup sees the write before it', async (t) => {
  setClockRate(t, 0);
  const { query, update } = await serve(t, database);
  for (let i = 100; i < 160; i++) {
    assert.deepEqual(namesIn(await query(friendsOf(i))), []);
    await update(`PREFIX : <${EX}> INSERT DATA { :p${i} :knows :q${i} . :q${i} :name "${i}" }`);
    assert.deepEqual(namesIn(await query(friendsOf(i))), [String(i)]);
  }
});

test("a host's middleware can read the headers of an answer", async () => {
  const host = express().disable('x-powered-by');
  const seen = new Promise((resolve) =>
    host.use((_, response, next) => {
      response.on('finish', () => resolve(response.getHeaders()));
      next();
    }),
  );
  const { headers } = await request(host.use(createApp(database))).get(
    `/sparql${search({ query: friendsOf(1) })}`,
  );
  for (const name of ['x-request-id', 'content-type'])
    assert.equal((await seen)[name], headers[name]);
});

test('forms are decoded as browsers do', () => {
  const dice = new Dice(1);
  const pieces = [...'+%g4 =', '%20', '%2b', '%7F', '%00', '%C3%A9', 'é', '%4é', 'x'.repeat(2000)];
  for (let round = 0; round < 3000; round++) {
    const text = dice.several(0, 6, () => dice.pick(pieces)).join('');
    const expected = new URLSearchParams(`v=${text.replaceAll('é', '%C3%A9')}`).get('v');
    assert.equal(new Parameters().add(`v=${text}`).one('v'), expected, text);
  }
});
