import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { serve } from '../../support/http-server.js';
import { answerOf, datasetWith, linesOf, prefixes, testDatabase } from '../../support/library.js';
import { mockServer, ownServer } from '../../support/loopback.js';

const database = await testDatabase({ allowRemote: ['127.0.0.1'] });
const local = await datasetWith(database, ':a :p 1 . :b :p 2 . :c :q 3 . [] :p 4 .');
const JSON_RESULTS = { 'content-type': 'application/sparql-results+json' };
const XML_RESULTS = { 'content-type': 'application/sparql-results+xml' };
const NOTHING = '{ "head": { "vars": [] }, "results": { "bindings": [] } }';

const answering = (t, body, headers = JSON_RESULTS, status = 200) =>
  mockServer(t, (_, response) => response.writeHead(status, headers).end(body));
const queryOf = ({ url, body }) => new URLSearchParams(body || url.split('?')[1]).get('query');

test('between two of our servers', async (t) => {
  const peer = await ownServer(t);
  const data = `:a :name "A"@en, "\\"\\\\u0041\\n\\u0001😀" ; :n 01, 1.50, +1E0 . :c :name "" .
    _:x :name "blank" ; :loop _:x ; :next _:y .`;
  const endpoint = `<${peer.endpointOf(await datasetWith(peer.database, data))}>`;
  const whole = await datasetWith(
    database,
    `:a :p 1 . :b :p 2 . :c :q 3 . [] :p 4 . :g { ${data} }`,
  );

  const groups = [
    '?s :p ?v . REMOTE { ?s :name ?o }',
    '?s ?p 3 OPTIONAL { REMOTE { ?s :name ?o } }',
    'VALUES ?s { :a :b :a } OPTIONAL { REMOTE { ?s :n ?o } FILTER(?o > 1) }',
    'VALUES (?s ?o) { (:a UNDEF) (UNDEF 01) (UNDEF 1) (:b 01) } REMOTE { ?s :n ?o }',
    'VALUES ?o { "\\"\\\\u0041\\n\\u0001😀" "A"@EN "" } REMOTE { ?s :name ?o }',
    'VALUES ?o { "A"@en "B" } REMOTE { :a :n ?n OPTIONAL { :a :name ?o FILTER(?n = 1.5) } }',
    'VALUES ?v { 1 } REMOTE { :a :n ?n FILTER(!BOUND(?v)) }',
    'VALUES ?s { :a :b } FILTER NOT EXISTS { REMOTE { ?s :name [] } }',
    'VALUES ?s { :a :b } MINUS { REMOTE { ?s :name [] } }',
    'VALUES ?s { :a :b } REMOTE { SELECT ?s (COUNT(*) AS ?n) { ?s :n [] } GROUP BY ?s }',
    '{ SELECT ?binding { REMOTE { ?s :n ?binding, +1E0 } } }',
    'VALUES ?s { :a } REMOTE { ?s !() ?constructor ; :n 01 }',
    'REMOTE { :a :n 01 }',
    'REMOTE { :a :n 1 }',
    'REMOTE { BIND(IRI("up") AS ?made) BIND(<down> AS ?written) }',
  ];
  for (const group of groups) {
    await t.test(group, async () => {
      const run = (dataset, keyword) =>
        linesOf(dataset, `SELECT * { ${group.replace('REMOTE', keyword)} }`, {
          base: 'http://example.org/',
        });
      assert.deepEqual(await run(local, `SERVICE ${endpoint}`), await run(whole, 'GRAPH :g'));
    });
  }

  await t.test('a blank node keeps its identity within one answer', async () => {
    const [row] = await answerOf(
      local,
      `SELECT * { SERVICE ${endpoint} { ?x :loop ?same ; :next ?y } }`,
    );
    assert.match(row.x, /^_:/);
    assert.equal(row.x, row.same);
    assert.notEqual(row.x, row.y);
  });

  await t.test('bindings that take several requests', async () => {
    const values = Array.from({ length: 1200 }, (_, i) => i).join(' ');
    const query = `SELECT (SUM(?i) AS ?sum) { VALUES ?i { ${values} } SERVICE ${endpoint} { :c :name [] OPTIONAL { :c :n ?i } } }`;
    assert.deepEqual(await linesOf(local, query), [`${(1199 * 1200) / 2}`]);
  });

  await t.test('the endpoint may be a variable', async () => {
    const bind = `VALUES ?e { ${endpoint} }`;
    const service = 'SERVICE ?e { :a :n ?n FILTER(?n > 1) }';
    for (const group of [
      `${bind} ${service}`,
      `${service} ${bind}`,
      `${bind} OPTIONAL { ${service} }`,
      `{ ${service} FILTER(!BOUND(?v)) } ${bind} VALUES ?v { 1 }`,
      `{ ${service} BIND(RAND() AS ?r) } { SELECT DISTINCT ?e { ${bind} ?s ?p ?o } }`,
      `${bind} VALUES ?n { 01 1.50 } MINUS { SERVICE ?e { :a :n ?n FILTER(?n = 1) } }`,
      `${bind} { ${service} } UNION { FILTER(false) }`,
    ])
      assert.deepEqual(
        await linesOf(local, `SELECT ?n { ${group} }`),
        ['"1.50"^^xsd:decimal'],
        group,
      );
    await assert.rejects(answerOf(local, `ASK { ${service} }`), { code: 'invalid' });
  });

  await t.test(
    'a server that calls itself with its only worker is free again after the timeout',
    async () => {
      const dataset = await datasetWith(peer.database, ':s :p :o .');
      // Too long for the standby thread, which would answer a quick query.
      const digits = [...'abcdefghijkl'].map((name) => `VALUES ?${name} { 0 1 2 3 4 5 6 7 8 9 }`);
      const group = `{ ${digits.join(' ')} FILTER(?a + ?b + ?c + ?d + ?e + ?f + ?g + ?h + ?i + ?j + ?k + ?l < 0) }`;
      const query = `ASK { SERVICE <${peer.endpointOf(dataset)}> ${group} }`;
      await assert.rejects(answerOf(dataset, query, { timeout: 0.3 }), { code: 'limit' });
      assert.equal(await answerOf(dataset, 'ASK { :s :p :o }'), true);
    },
  );
});

test('one request carries the bindings and the group as written, a nested SERVICE too', async (t) => {
  const inner = await answering(t, NOTHING);
  const { url, requests } = await answering(t, NOTHING);
  const group = `{ ?s ?p +1E0 SERVICE <${inner.url}> { ?s ?q 01 } }`;
  await answerOf(local, `SELECT * { ?s :q 3 SERVICE <${url}/x?key=1> ${group} }`, {
    base: 'file:///private/',
  });
  assert.deepEqual(requests.map(queryOf), [
    `SELECT * WHERE { VALUES (?s ?binding) { (<http://example.org/c> 1) } ${group} }`,
  ]);
  assert.match(requests[0].url, /^\/x\?(.*&)?key=1$/);
  assert.deepEqual(inner.requests, []);
});

test('XML results are read, with CDATA and characters across chunks', async (t) => {
  const long = '語😀'.repeat(100_000);
  const xml = `<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><results><result>
    <binding name="o"><literal xml:lang="ja">a<![CDATA[<&>]]>${long}</literal></binding></result></results></sparql>`;
  const { url } = await answering(t, xml, XML_RESULTS);
  assert.deepEqual(await linesOf(local, `SELECT ?o { SERVICE <${url}> { ?s ?p ?o } }`), [
    `"a<&>${long}"@ja`,
  ]);
});

const RESULTS = 'http://www.w3.org/2005/sparql-results#';
const xmlOf = (term, declaration = '') =>
  `${declaration}<sparql xmlns="${RESULTS}"><head/><results><result><binding name="o">${term}</binding></result></results></sparql>`;
const objectsAt = (url, options) =>
  linesOf(local, `SELECT ?o { SERVICE <${url}> { ?s ?p ?o } }`, options);

test('XML results may have a namespace prefix, and comments anywhere', async (t) => {
  const xml = `<r:sparql xmlns:r="${RESULTS}"><r:head><r:variable name="o"/></r:head><r:results>
    <r:result><r:binding name="o"> <r:uri>urn:<!-- -->a</r:uri> </r:binding></r:result>
    <r:result><r:binding name="o"><r:literal datatype="urn:t"/></r:binding></r:result>
    </r:results></r:sparql ><!-- 3 ms -->`;
  const { url } = await answering(t, xml, XML_RESULTS);
  assert.deepEqual((await objectsAt(url)).sort(), ['""^^<urn:t>', '<urn:a>']);
});

test('results are read in the encoding that they name', async (t) => {
  const xml = (name) =>
    xmlOf('<literal>Zürich</literal>', name && `<?xml version="1.0" encoding="${name}"?>`);
  const json = '{ "results": { "bindings": [{ "o": { "type": "literal", "value": "Zürich" } }] } }';
  for (const [text, encoding, charset] of [
    [xml('ISO-8859-1'), 'latin1'],
    [xml('ISO-8859-1'), 'latin1', 'ISO-8859-1'],
    [xml('ISO-8859-1'), 'latin1', 'utf-8'],
    [xml('ISO-8859-1'), 'utf8', 'utf-8'],
    [xml('utf-8'), 'utf8', 'ISO-8859-1'],
    [xml(), 'latin1', '"iso-8859-1"'],
    [`\uFEFF${xml('UTF-16')}`, 'utf16le'],
    [json, 'latin1', 'ISO-8859-1'],
    [json, 'utf8', 'ISO-8859-1'],
    [`\uFEFF${json}`, 'utf8'],
  ]) {
    const type = `text/plain${charset ? `; charset=${charset}` : ''}`;
    const { url } = await answering(t, Buffer.from(text, encoding), { 'content-type': type });
    assert.deepEqual(await objectsAt(url), ['"Zürich"'], `${encoding} ${type} ${text}`);
  }
});

const ONE_ROW = xmlOf('<uri>urn:a</uri>');

test('a row limit that was not reached cuts nothing', async (t) => {
  const { url } = await answering(t, ONE_ROW, { 'x-sparql-maxrows': 2 });
  assert.deepEqual(await objectsAt(url), ['<urn:a>']);
});

test('LOAD refuses a document that is cut', async (t) => {
  const dataset = await datasetWith(database);
  for (const marks of [[{}, 206], [{ 'x-sparql-maxrows': 1 }], [{ 'x-sql-state': 'S1TAT' }]]) {
    const { url } = await answering(t, '<urn:s> <urn:p> 1 .', ...marks);
    await assert.rejects(dataset.update(`LOAD <${url}/a.ttl>`), { message: /is cut/ });
  }
  assert.equal(await answerOf(dataset, 'ASK { ?s ?p ?o }'), false);
});

test('SERVICE and LOAD ask a busy server again, in our own name', async (t) => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { url, requests } = await mockServer(t, (request, response) => {
    if (requests.length % 3 === 1) response.writeHead(429, { 'retry-after': 0 }).end();
    else if (requests.length % 3 === 2)
      response.writeHead(503, { 'retry-after': new Date(0).toUTCString() }).end();
    else response.end(request.url.endsWith('.ttl') ? '<urn:s> <urn:p> 1 .' : ONE_ROW);
  });
  assert.deepEqual(await objectsAt(url), ['<urn:a>']);
  assert.equal(queryOf(requests[2]), queryOf(requests[0]));
  assert.equal((await (await datasetWith(database)).update(`LOAD <${url}/a.ttl>`)).added, 1);
  assert.deepEqual(
    requests.map(({ headers }) => headers['user-agent']),
    Array(6).fill(`Quadcube/${version}`),
  );
});

test('a wait that would pass the timeout is not begun', async (t) => {
  const { url, requests } = await answering(t, '', { 'retry-after': 50 }, 429);
  const refusal = { code: 'remote', message: /status 429, and asks to try again in 50 s/ };
  await assert.rejects(objectsAt(url, { timeout: 40 }), refusal);
  for (const update of [`LOAD <${url}>`, `INSERT { ?s ?p 1 } WHERE { SERVICE <${url}> {?s ?p 1} }`])
    await assert.rejects(local.update(update, { timeout: 40 }), refusal);
  assert.equal(requests.length, 3);
});

const binding = (term) => `{ "results": { "bindings": [{ "o": ${term} }, { "o": ${term} }] } }`;
const FAILURES = {
  'an error status': [/status 503\. Busy/, '{ "detail": "Busy" }', JSON_RESULTS, 503],
  'a server that stays busy': [/asked 4 times/, '', { 'retry-after': 0 }, 429],
  'a wait of an hour': [/again in 3600 s/, '', { 'retry-after': 3600 }, 503],
  'a wait that is no time': [/status 429\. Slow/, 'Slow', { 'retry-after': '-1' }, 429],
  'a partial response': [/cut: .*206/, ONE_ROW, XML_RESULTS, 206],
  "the endpoint's row limit": [/cut: .*limit of 1 rows/, ONE_ROW, { 'x-sparql-maxrows': 1 }],
  "the endpoint's timeout": [/cut: .*timeout/, ONE_ROW, { 'x-sql-state': 'S1TAT' }],
  'invalid UTF-8': [/read as UTF-8/, Buffer.from(xmlOf('<literal>ü</literal>'), 'latin1')],
  'an unknown encoding': [/read as EBCDIC/, ONE_ROW, { 'content-type': 'a/b; charset=ebcdic' }],
  'markup in a literal': [/unexpected element b/, xmlOf('<literal>a<b>c</b></literal>')],
  'two terms in a binding': [/one term/, xmlOf('<uri>urn:a</uri><uri>urn:b</uri>')],
  'cut JSON': [/not a whole/, NOTHING.slice(0, -3)],
  'cut XML': [/not a whole/, '<sparql><head/><results><result/>', XML_RESULTS],
  'malformed XML': [/malformed/, '<sparql><head/><results><result></sparql>', XML_RESULTS],
  'XML without results': [/malformed/, '<sparql><boolean>true</boolean></sparql>', XML_RESULTS],
  'a quoted triple': [/not a whole/, binding('{ "type": "triple", "value": "" }')],
  'a number for a language': [
    /not a whole/,
    binding('{ "type": "literal", "value": "", "xml:lang": 1 }'),
  ],
  'a web page': [/text\/html/, '<html></html>', { 'content-type': 'text/html' }],
  'an invalid IRI': [/"a b"/, binding('{ "type": "uri", "value": "a b" }')],
  'a term that is null': [/SERVICE/, binding('null')],
  'a term without a value': [/SERVICE/, binding('{ "type": "literal" }')],
};

for (const [name, [message, ...response]] of Object.entries(FAILURES)) {
  test(`${name} fails the query, unless it is SILENT`, async (t) => {
    const { url } = await answering(t, ...response);
    const query = (silent) => `SELECT * { ?s :q [] SERVICE ${silent} <${url}> { ?s ?p ?o } }`;
    await assert.rejects(answerOf(local, query('')), { code: 'remote', message });
    assert.deepEqual(await linesOf(local, query('SILENT')), [':c']);
  });
}

test('only listed hosts are asked', async (t) => {
  const other = await answering(t, NOTHING);
  const listed = await answering(t, '', { location: other.url }, 307);
  const dataset = await datasetWith(await testDatabase({ allowRemote: [listed.host] }));
  for (const { url } of [other, listed]) {
    const refusal = { code: 'forbidden', message: /--allow-remote/ };
    await assert.rejects(answerOf(dataset, `ASK { SERVICE <${url}> { ?s ?p ?o } }`), refusal);
    assert.equal(await answerOf(dataset, `ASK { SERVICE SILENT <${url}> { ?s ?p ?o } }`), true);
  }
  assert.deepEqual(other.requests, []);
});

test('stopping the query ends its request, SILENT or not', async (t) => {
  const controller = new AbortController();
  let closed;
  const { url } = await mockServer(t, (_, response) => {
    closed = once(response, 'close');
    response.writeHead(200, JSON_RESULTS).write('{', () => controller.abort());
  });
  const query = `ASK { SERVICE SILENT <${url}> { ?s ?p ?o } }`;
  await assert.rejects(answerOf(local, query, { signal: controller.signal }), {
    name: 'AbortError',
  });
  await closed;
  const next = await answering(t, NOTHING);
  assert.equal(await answerOf(local, `ASK { SERVICE <${next.url}> { ?s ?p ?o } }`), false);
});

test('an update may take its solutions from an endpoint', async (t) => {
  const { url } = await answering(
    t,
    binding('{ "type": "literal", "value": "x", "xml:lang": "EN" }'),
  );
  const dataset = await datasetWith(database);
  await dataset.update(`INSERT { :s :p ?o } WHERE { SERVICE <${url}> { ?s ?p ?o } }`, { prefixes });
  assert.deepEqual(await linesOf(dataset, 'SELECT * { ?s ?p ?o }'), [':s :p "x"@en']);
});

test('inside EXISTS, a SERVICE that uses an outer variable without binding it gets 501', async (t) => {
  const { url, requests } = await answering(t, NOTHING);
  const { query } = await serve(t, database);
  const ask = (group) =>
    query(`ASK { VALUES ?v { 1 } FILTER EXISTS { SERVICE <${url}> { ${group} } } }`);
  for (const group of ['?s ?p ?o FILTER(?o > ?v)', '?s ?p ?o BIND($v + 1 AS ?next)']) {
    const { status, json } = await ask(group);
    assert.equal(status, 501, group);
    assert.match(json.detail, /outer variable \?v unless it also binds it/);
  }
  assert.equal(requests.length, 0);
  for (const group of ['?s ?p ?v FILTER(?v > 0)', '?s ?p ?value FILTER(?value > 0)'])
    assert.equal((await ask(group)).json.boolean, false, group);
});
