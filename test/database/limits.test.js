import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { openDatabase } from '#dist/index.js';

const TRIPLES = 3000;
const CROSS = '?a ?p ?x . ?b ?q ?y . ?c ?r ?z';
const RUNAWAYS = {
  'a cross product': `SELECT (SUM(?x + ?y + ?z) AS ?n) { ${CROSS} }`,
  'a huge ORDER BY': `SELECT * { ${CROSS} } ORDER BY ?x ?y ?z LIMIT 100000`,
  'a backtracking regular expression': `ASK { FILTER REGEX("${'a'.repeat(60)}b", "^(a+)+$") }`,
};

async function open(t, options) {
  const database = await openDatabase(options);
  t.after(() => database.close());
  const content = Array.from({ length: TRIPLES }, (_, i) => `<urn:s${i}> <urn:p> ${i} .\n`).join(
    '',
  );
  await database.dataset().load({ format: 'turtle', content });
  return database;
}

async function count(dataset) {
  const output = await dataset.serializeQuery('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }', {
    resultFormat: 'csv',
  });
  return Number((await output.text()).split('\r\n')[1]);
}

const file = { after };
const single = (await open(file, { workers: 1 })).dataset();
const frugal = (await open(file, { workers: 1, memoryLimit: 8 << 20 })).dataset();

for (const [name, query] of Object.entries(RUNAWAYS)) {
  test(`${name} ends at its timeout, and the worker is free again`, async () => {
    await assert.rejects(single.query(query, { timeout: 0.3 }), {
      code: 'limit',
      message: /timeout of 0.3 s/,
    });
    // An output of many chunks needs an ordinary worker.
    const output = await single.serializeQuery('SELECT * { ?a ?p ?x . ?b ?q ?y } LIMIT 50000', {
      resultFormat: 'tsv',
    });
    assert.equal((await output.text()).split('\n').length, 50_002);
  });
}

test('quick queries and updates are answered while runaways hold every worker', async (t) => {
  const dataset = (await open(t, { workers: 2 })).dataset();
  // The time of a trial runs out for the runaways alone.
  const { standby } = dataset.engine.pool;
  const attempt = standby.attempt.bind(standby);
  standby.attempt = (order, trials) =>
    Object.values(RUNAWAYS).includes(order.input.query)
      ? attempt(order, trials)
      : standby.lane.run(order);
  const stop = new AbortController();
  const runaways = Object.values(RUNAWAYS).map((query) =>
    assert.rejects(dataset.query(query, { signal: stop.signal }), { name: 'AbortError' }),
  );
  assert.equal(await count(dataset), TRIPLES);
  await dataset.update('INSERT DATA { <urn:new> <urn:p> 1 }');
  assert.equal(await count(dataset), TRIPLES + 1);
  stop.abort();
  await Promise.all(runaways);
});

const HUNGRY = {
  'ORDER BY': `SELECT * { ${CROSS} } ORDER BY ?x`,
  DISTINCT: `SELECT (COUNT(DISTINCT *) AS ?n) { ${CROSS} }`,
  'GROUP BY': `SELECT (COUNT(*) AS ?n) { ${CROSS} } GROUP BY ?x ?y ?z`,
  GROUP_CONCAT: `SELECT (GROUP_CONCAT(?x) AS ?all) { ${CROSS} }`,
  'a hash join': `SELECT * { ?s ?t ?x MINUS { ${CROSS} FILTER(?x > 0) BIND(?a AS ?t) BIND(STR(?b) AS ?s) } }`,
  'computed terms': `SELECT (COUNT(CONCAT(STR(?a), STR(?b), STR(?c), "${'.'.repeat(200)}")) AS ?n) { ${CROSS} }`,
  'a streamed DISTINCT': `SELECT DISTINCT ?a ?b ?c { ${CROSS} }`,
};

test('work past the memory limit fails, names the setting and changes nothing', async () => {
  const refusal = { code: 'limit', message: /more than 8 MiB .* memory-limit/ };
  for (const [name, query] of Object.entries(HUNGRY)) {
    const read = async () => {
      for await (const chunk of await frugal.serializeQuery(query, {
        resultFormat: 'tsv',
        timeout: 120,
      }))
        void chunk;
    };
    await assert.rejects(read, refusal, name);
  }
  await assert.rejects(frugal.update(`INSERT { ?a ?b ?c } WHERE { ${CROSS} }`), refusal);
  assert.equal(await count(frugal), TRIPLES);
});

test('a long result that needs no memory is not held to the limit', async () => {
  let bytes = 0;
  const query = 'SELECT ?a ?x ?b { ?a ?p ?x . ?b ?q ?y } LIMIT 750000';
  for await (const chunk of await frugal.serializeQuery(query, {
    resultFormat: 'tsv',
    timeout: 120,
  }))
    bytes += chunk.length;
  assert.ok(bytes > 32 << 20);
});

test('a job past the memory limit leaves no dataset', async (t) => {
  const database = await open(t, { workers: 1, memoryLimit: 1 << 20 });
  const steps = Array(4).fill({ operator: 'reify' });
  await assert.rejects(database.dataset().transform({ steps }, { into: 'result' }), {
    code: 'limit',
  });
  assert.deepEqual(
    database.datasets().map(({ name }) => name),
    ['default'],
  );
});

test('work that would take the process past its limit fails instead', async (t) => {
  const processMemoryLimit = process.memoryUsage.rss() + (250 << 20);
  const dataset = (
    await open(t, { workers: 1, memoryLimit: 2 ** 40, processMemoryLimit })
  ).dataset();
  await assert.rejects(dataset.query(HUNGRY['ORDER BY']), {
    code: 'limit',
    message: /process-memory-limit/,
  });
  assert.equal(await count(dataset), TRIPLES);
});

test('queries do without the indexes that their memory limit has no room for', async (t) => {
  const database = await openDatabase({ workers: 1, memoryLimit: 3 << 20 });
  t.after(() => database.close());
  const dataset = database.dataset();
  const quad = (i) =>
    `<urn:s${i >> 2}> <urn:p${i % 2 ? i % 2000 : 0}> <urn:o${i % 1000}> <urn:g${i % 50}> .\n`;
  const content = Array.from({ length: 400_000 }, (_, i) => quad(i)).join('');
  await dataset.load({ format: 'nquads', content });
  for (const [pattern, expected] of [
    ['GRAPH ?g { <urn:s7> ?p ?o }', 4],
    ['GRAPH <urn:g2> { ?s <urn:p0> ?o }', 8000],
    ['GRAPH <urn:g2> { ?s ?p ?o }', 8000],
  ]) {
    // The regular expression keeps it on the worker.
    const query = `SELECT (COUNT(*) AS ?n) { ${pattern} FILTER REGEX(STR(?o), "o") }`;
    for (let round = 0; round < 8; round++) {
      const output = await dataset.serializeQuery(query, { resultFormat: 'csv' });
      assert.equal(await output.text(), `n\r\n${expected}\r\n`);
    }
  }
});
