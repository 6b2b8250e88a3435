import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { answerOf, datasetWith, linesOf, testDatabase } from '../../support/library.js';
import { mockServer } from '../../support/loopback.js';

const EX = 'http://example.org/';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const TRIPLES = [
  ...[...'abcdefg'].map((name) => [EX + name, `${EX}name`, `"${name}'s"@en`]),
  ...['ab', 'bc', 'cd'].map(([from, to]) => [EX + from, `${EX}knows`, EX + to]),
  [`${EX}a`, `${EX}n`, `"+1E0"^^${XSD}double`],
  [`${EX}b`, `${EX}n`, `"01"^^${XSD}integer`],
];
const spell = (term) => (term[0] === '"' ? term.replace(/\^\^(.*)/, '^^<$1>') : `<${term}>`);
const turtleOf = (triples) => triples.map((terms) => `${terms.map(spell).join(' ')} .\n`).join('');
const TURTLE = { 'content-type': 'text/turtle' };

const database = await testDatabase({ workers: 1, allowRemote: ['127.0.0.1'] });
const local = await datasetWith(database, `:a :p 1 . :z :p 2 . :g { ${turtleOf(TRIPLES)} }`);
const namesAt = (url, dataset = local, options = {}) =>
  linesOf(dataset, `SELECT ?o { SERVICE <${url}> { ?s :name ?o } }`, options);

/** Three triples to a page. `meddle` may answer for a later page instead, given its text. */
function fragmentsServer(t, { type = 'application/trig', meddle } = {}) {
  return mockServer(t, ({ method, url, headers }, response) => {
    if (method !== 'GET') return response.writeHead(405).end();
    const own = new URL(`http://${headers.host}${url}`);
    const pattern = ['s', 'p', 'o'].map((name) => own.searchParams.get(name));
    const matches = TRIPLES.filter((terms) =>
      terms.every((term, i) => !pattern[i] || pattern[i] === term),
    );
    const page = Number(own.searchParams.get('page') ?? 1);
    const next = new URL(own);
    next.searchParams.set('page', page + 1);
    const field = (name, role) => `[ hydra:variable "${name}" ; hydra:property rdf:${role} ]`;
    const controls = `<${own.origin}/#dataset> void:subset <${own}> ; hydra:search [
        hydra:template "${own.origin}/{?s,p,o}" ;
        hydra:mapping ${field('s', 'subject')}, ${field('p', 'predicate')}, ${field('o', 'object')} ] .
      <${own}> void:triples ${matches.length} ${3 * page < matches.length ? `; hydra:next <${next}>` : ''} .`;
    const text = `PREFIX hydra: <http://www.w3.org/ns/hydra/core#> PREFIX void: <http://rdfs.org/ns/void#>
      PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
      ${turtleOf(matches.slice(3 * page - 3, 3 * page))}
      ${type === 'text/turtle' ? controls : `<#metadata> { ${controls} }`}`;
    response.setHeader('content-type', type);
    if (page === 2 && meddle) meddle(response, text);
    else response.end(text);
  });
}

const GROUPS = [
  'REMOTE { ?s ?p ?o }',
  '?s :p ?v . REMOTE { ?s :name ?o }',
  '?s :p ?v OPTIONAL { REMOTE { ?s :knows/:name ?o } }',
  'REMOTE { ?s :name ?o OPTIONAL { ?s :n ?n } FILTER NOT EXISTS { [] :knows ?s } }',
  'REMOTE { :a :knows+ ?o }',
  'REMOTE { ?s :n +1E0 BIND(1 +2 AS ?sum) }',
  'REMOTE { ?s :name "b\'s"@en ; :n ?n }',
  'VALUES (?s ?o) { (:a UNDEF) (UNDEF 01) (UNDEF 1) } REMOTE { ?s :n ?o }',
  'REMOTE { SELECT ?p (COUNT(*) AS ?n) { ?s ?p [] } GROUP BY ?p }',
  'REMOTE { ?s :missing ?o }',
];

for (const [name, start] of Object.entries({
  'a document': (t) =>
    mockServer(t, (_, response) => response.writeHead(200, TURTLE).end(turtleOf(TRIPLES))),
  'fragments in TriG': (t) => fragmentsServer(t),
  'fragments in Turtle': (t) => fragmentsServer(t, { type: 'text/turtle' }),
})) {
  test(`SERVICE on ${name} gives what the same triples give here`, async (t) => {
    const { url } = await start(t);
    for (const group of GROUPS) {
      const run = async (keyword) =>
        (await linesOf(local, `SELECT * { ${group.replace('REMOTE', keyword)} }`)).sort();
      assert.deepEqual(await run(`SERVICE <${url}/>`), await run('GRAPH :g'), group);
    }
  });
}

test('a server of files is asked for a document once in a query, and anew in the next', async (t) => {
  let value = 0;
  const { url, requests } = await mockServer(t, ({ method }, response) => {
    if (method === 'GET') response.end(gzipSync(`<#s> <${EX}n> ${++value} .`));
    else response.writeHead(501).end();
  });
  const values = Array.from({ length: 600 }, (_, i) => i).join(' ');
  const query = `SELECT * { VALUES ?n { ${values} } SERVICE <${url}/a.ttl.gz> { ?s :n ?n } }`;
  assert.deepEqual(await linesOf(local, query), [`1 <${url}/a.ttl.gz#s>`]);
  assert.deepEqual(await linesOf(local, `SELECT * { SERVICE <${url}/a.ttl.gz> { ?s :n 2 } }`), [
    `<${url}/a.ttl.gz#s>`,
  ]);
  assert.deepEqual(
    requests.map(({ method }) => method),
    ['POST', 'GET', 'GET'],
  );
});

test('an endpoint that fails is asked once, and its description is no answer', async (t) => {
  for (const [status, body, message] of [
    [400, 'Bad', /status 400/],
    [404, 'Gone', /status 404/],
    [501, 'No', /status 501/],
    [
      200,
      '[] <http://www.w3.org/ns/sparql-service-description#endpoint> </sparql> .',
      /an endpoint/,
    ],
  ]) {
    const { url, requests } = await mockServer(t, (_, response) =>
      response.writeHead(status, TURTLE).end(body),
    );
    await assert.rejects(namesAt(`${url}/sparql`), { code: 'remote', message });
    assert.equal(requests.length, 1);
  }
});

const BAD_PAGES = {
  fails: [/status 500/, (response) => response.writeHead(500).end()],
  'breaks off': [/broke off/, (response, text) => response.write(text, () => response.destroy())],
  'ends before its controls': [
    /no search form/,
    (response, text) => response.end(text.split('<#metadata>')[0]),
  ],
  'leads to a host that is not allowed': [
    /localhost:\d+ may not be reached/,
    (response, text) =>
      response.end(text.replace('next <http://127.0.0.1', 'next <http://localhost')),
  ],
};

for (const [name, [message, meddle]] of Object.entries(BAD_PAGES)) {
  test(`a page that ${name} fails the query`, async (t) => {
    await assert.rejects(namesAt((await fragmentsServer(t, { meddle })).url), { message });
  });
}

test('stopping the query ends the request for a page', async (t) => {
  const controller = new AbortController();
  let closed;
  const meddle = (response) => {
    closed = once(response, 'close');
    controller.abort();
  };
  const { url } = await fragmentsServer(t, { meddle });
  await assert.rejects(namesAt(url, local, { signal: controller.signal }), { name: 'AbortError' });
  await closed;
});

test('results and documents count against the memory limit, SILENT or not', async (t) => {
  const small = await testDatabase({
    workers: 1,
    allowRemote: ['127.0.0.1'],
    memoryLimit: 8 << 20,
  });
  const rows = Array.from({ length: 50_000 }, (_, i) => i);
  const bindings = rows.map((i) => ({ o: { type: 'uri', value: EX + i } }));
  const { url } = await mockServer(t, ({ url }, response) =>
    response.end(
      url.includes('.ttl')
        ? rows.map((i) => `<a${i}> <p> ${i} .`).join('\n')
        : JSON.stringify({ results: { bindings } }),
    ),
  );
  for (const path of ['sparql', 'a.ttl']) {
    const query = `ASK { SERVICE SILENT <${url}/${path}> { ?s :name ?o } }`;
    await assert.rejects(answerOf(small.dataset(), query), {
      code: 'limit',
      message: /SERVICE.*8 MiB/,
    });
  }
});
