/** Which threads answer a query must not show in the answer. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setClockRate, SLOW } from '../support/clock.js';
import { answerOf, datasetWith, linesOf, prefixes, testDatabase } from '../support/library.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n');
const PEOPLE = times(
  30_000,
  (i) => `:p${i} :age ${i % 97} ; :in :town${i % 1000} ; :name "n${i}" .`,
);
const [alone, together] = await Promise.all(
  [1, 3].map(async (workers) => datasetWith(await testDatabase({ workers }), PEOPLE)),
);

/** Counts the tasks of one kind that the workers are given. */
function countTasks(t, name) {
  const { mock } = t.mock.method(together.engine.pool, 'run');
  return () => mock.calls.filter(({ arguments: [task] }) => task === name).length;
}

/** A leader waits for no helper, and may be done before its call is heard. Then it is asked again. */
async function assertSameWithHelp(t, query) {
  setClockRate(t, SLOW);
  const helpers = countTasks(t, 'help');
  const expected = await linesOf(alone, query);
  for (let tries = 0; helpers() === 0 && tries < 100; tries++) {
    await together.engine.pool.startWorkers();
    assert.deepEqual(await linesOf(together, query), expected);
  }
  assert.ok(helpers() > 0);
}

const PAIRS = '?p :in ?town ; :age ?a . ?q :in ?town ; :age ?b';
const LONG = {
  groups: `SELECT ?a (COUNT(*) AS ?n) (SUM(?b / 4) AS ?sum) (MAX(?q) AS ?last) (COUNT(DISTINCT ?b * 2) AS ?ages) { ${PAIRS} } GROUP BY ?a`,
  'distinct solutions': `SELECT DISTINCT ?a ?twice { ${PAIRS} BIND (?b * 2 AS ?twice) FILTER (?a != ?b) }`,
  'a page of ties': `SELECT ?p ?q { ${PAIRS} } ORDER BY ?a OFFSET 50 LIMIT 20`,
  'a few solutions': `SELECT ?p ?q { ${PAIRS} FILTER (?a + ?b = 3) }`,
};

for (const [name, query] of Object.entries(LONG)) {
  test(`idle workers help with ${name}`, (t) => assertSameWithHelp(t, query));
}

test('helpers follow a leader whose template has aggregates that turn out alike', async (t) => {
  const sums = (x, y, name) =>
    `SELECT (SUM(?b * ${x}) AS ?x) (SUM(?b * ${y}) AS ?y) (SUM(?a) AS ?z) { ${PAIRS} ; :${name} ?n }`;
  setClockRate(t, SLOW);
  for (const query of [sums(1, 2, 'no'), sums(3, 4, 'none')]) {
    await together.engine.pool.startWorkers();
    assert.deepEqual(await linesOf(together, query), await linesOf(alone, query));
  }
  await assertSameWithHelp(t, sums(5, 5, 'name'));
});

test('a result too long to hold back is whole', async () => {
  const output = await together.serializeQuery(`SELECT ?p ?q { ${PAIRS} }`, {
    prefixes,
    resultFormat: 'csv',
  });
  assert.equal(new Set((await output.text()).trim().split('\n')).size, 1 + 30_000 * 30);
});

const NAMES = 'SELECT ?p ?n ?none (CONCAT(?n, "é,", STR(?a)) AS ?c) { ?p :name ?n ; :age ?a }';

const textsOf = (query, resultFormat) =>
  Promise.all(
    [alone, together].map(async (dataset) =>
      (await dataset.serializeQuery(query, { prefixes, resultFormat })).text(),
    ),
  );

for (const resultFormat of ['json', 'xml', 'csv', 'tsv']) {
  test(`${resultFormat} that several workers write is what one writes`, async (t) => {
    const blocks = countTasks(t, 'writeBlock');
    const [expected, actual] = await textsOf(`${NAMES} ORDER BY ?n`, resultFormat);
    assert.ok(actual === expected);
    assert.ok(blocks() > 0);
  });
}

test('rows far longer than the first come whole and in order', async (t) => {
  const blocks = countTasks(t, 'writeBlock');
  const long = `IF(?n > "n8", "${'x'.repeat(2000)}", "")`;
  const query = `SELECT ?p ?q (${long} AS ?c) { ?p :name ?n . VALUES ?q { :p1 :p2 } } ORDER BY ?n ?q`;
  const [expected, actual] = await textsOf(query, 'csv');
  assert.ok(actual === expected);
  assert.ok(blocks() > 3);
});

test('a row that another worker cannot write fails the output', async () => {
  const query = `SELECT ?p (IF(?n = "n9999", "\\u0001", ?n) AS ?c) { ?p :name ?n } ORDER BY ?n`;
  const output = await together.serializeQuery(query, { prefixes, resultFormat: 'xml' });
  await assert.rejects(output.text(), /XML/);
});

test('a reader that pauses holds no worker, and is not written far ahead of', async (t) => {
  const blocks = countTasks(t, 'writeBlock');
  const output = await together.serializeQuery(`SELECT * { ${PAIRS} }`, { prefixes });
  const chunks = output[Symbol.asyncIterator]();
  await chunks.next();
  await chunks.next();
  for (let i = 0; i < 10; i++) await together.engine.pool.startWorkers();
  assert.ok(blocks() > 0 && blocks() < 12, `${blocks()} blocks`);
  await chunks.return();
});

test('a timeout frees the helpers too', async () => {
  const endless = 'SELECT (SUM(?a * ?b * ?c) AS ?n) { ?p :age ?a . ?q :name ?b . ?r :in ?c }';
  await assert.rejects(answerOf(together, endless, { timeout: 0.3 }), { code: 'limit' });
  const { pool } = together.engine;
  await pool.startWorkers();
  assert.deepEqual(await linesOf(together, 'SELECT ?a { :p5 :age ?a }'), ['5']);
});

test('lookups come to need no worker, and see each write', async (t) => {
  setClockRate(t, 0);
  const queries = countTasks(t, 'query');
  const ageOf = (i) => linesOf(together, `SELECT ?a { :p${i} :age ?a }`);
  let asked = 0;
  for (; asked - queries() < 20 && asked < 200; asked++) {
    assert.deepEqual(await ageOf(asked), [`${asked % 97}`]);
    await new Promise(setImmediate);
  }
  assert.ok(asked - queries() >= 20);
  for (let age = 100; age < 130; age++) {
    await together.update(`DELETE WHERE { :p7 :age ?a } ; INSERT DATA { :p7 :age ${age} }`, {
      prefixes,
    });
    assert.deepEqual([await ageOf(7), await ageOf(7)], [[`${age}`], [`${age}`]]);
  }
});

test('a lookup that turns out long is left to a worker', async (t) => {
  setClockRate(t, 0);
  const queries = countTasks(t, 'query');
  const about = (name) => answerOf(together, `SELECT * { ?p :${name} ?o . ?p :name ?n }`);
  for (let i = 0; i < 200; i++) assert.deepEqual(await about(`none${i}`), []);
  const before = queries();
  assert.ok(before < 100);
  setClockRate(t, SLOW);
  assert.equal((await about('in')).length, 30_000);
  assert.equal(queries(), before + 1);
});

test('counts may pass what a column holds', async () => {
  const hub = await datasetWith(
    await testDatabase(),
    times(3000, (i) => `:hub :has ${i} .`),
  );
  const star = 'SELECT ?s (COUNT(*) AS ?n) { ?s :has ?a, ?b, ?c } GROUP BY ?s';
  assert.deepEqual(await linesOf(hub, star), [`:hub ${3000 ** 3}`]);
});

test('small inserts come to need no worker, and are no query', async (t) => {
  setClockRate(t, 0);
  const updates = countTasks(t, 'update');
  const insert = (i) => `INSERT DATA { :note${i} :says "n${i}", [] }`;
  let sent = 0;
  for (; sent - updates() < 20 && sent < 200; sent++) {
    assert.equal((await together.update(insert(sent), { prefixes })).added, 2);
    await new Promise(setImmediate);
  }
  assert.ok(sent - updates() >= 20);
  await assert.rejects(answerOf(together, insert(sent)), { code: 'syntax' });
  const count = 'SELECT (COUNT(DISTINCT ?o) AS ?n) { ?s :says ?o }';
  assert.deepEqual(await linesOf(together, count), [`${2 * sent}`]);
});
