import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { openDatabase } from '#dist/index.js';
import fc from 'fast-check';
import oxigraph from 'oxigraph';
import { isomorphic } from 'rdf-isomorphic';
import { folderWith, quadcube } from '../../support/command-line.js';
import { serve } from '../../support/http-server.js';
import { datasetWith, EX, linesOf, testDatabase } from '../../support/library.js';
import { mockServer } from '../../support/loopback.js';
import { rdfjsQuads, readRdf, sortedLines } from '../../support/read-rdf.js';
import { fromRdfjs } from '../../support/terms.js';

const NAME = '{"@context": {"name": "http://schema.org/name"}}';
const MILL = ':mill <http://schema.org/name> "Old Mill"';
const ALL = 'SELECT ?s ?p ?o { ?s ?p ?o }';

const read = async (json) => (await readRdf({ content: JSON.stringify(json) })).quads;
const mill = (context) => ({
  content: JSON.stringify({ '@context': context, '@id': `${EX}mill`, name: 'Old Mill' }),
});

test('a relative IRI may hold a colon, and a language map a null', async () => {
  const wiki = { '@context': { '@base': EX }, '@id': '/wiki/Cat:A', 'e:name': 'A' };
  assert.deepEqual(sortedLines(await read(wiki)), [`<${EX}wiki/Cat:A> <e:name> "A"`]);
  const context = { name: { '@id': 'e:name', '@container': '@language' } };
  const alder = { '@context': context, '@id': 'e:a', name: { en: 'Alder', de: null } };
  assert.deepEqual(sortedLines(await read(alder)), ['<e:a> <e:name> "Alder"@en']);
});

test('slips in a context that change no quad are let pass', async () => {
  for (const context of [
    { '@vocab': '' },
    { '@base': 'a/' },
    { a: 'b' },
    { a: { '@id': 'e:a', note: 1 } },
  ]) {
    const json = { '@context': context, '@id': 'e:s', 'e:p': { '@value': 'x', '@language': null } };
    assert.deepEqual(sortedLines(await read(json)), ['<e:s> <e:p> "x"']);
  }
});

test('keys that JavaScript gives every object are ordinary terms', async () => {
  const content = '{"@context": {"@vocab": "e:"}, "@id": "e:s", "__proto__": "a", "toString": "b"}';
  const { quads } = await readRdf({ content });
  assert.deepEqual(sortedLines(quads), ['<e:s> <e:__proto__> "a"', '<e:s> <e:toString> "b"']);
});

test('--context stands in for a URL, also for one that a context names', async (t) => {
  const cwd = folderWith(t, {
    'mill.jsonld': mill('https://context.invalid').content,
    'outer, old.json': '{"@context": "inner?v=1"}',
    'inner.json': NAME,
  });
  const contexts = [
    'https://context.invalid/=outer, old.json',
    'https://context.invalid/inner?v=1=inner.json',
  ];
  const flags = contexts.flatMap((pair) => ['--context', pair]);
  const { stdout } = await quadcube(['export', 'mill.jsonld', '--format', 'nquads', ...flags], {
    cwd,
  });
  assert.equal(stdout, `<${EX}mill> <http://schema.org/name> "Old Mill" .\n`);
});

test('a context is taken from its file, or else fetched from an allowed host, and from no other', async (t) => {
  const other = await mockServer(t, (_, response) => response.end(NAME));
  const link = '</name>; rel="alternate"; type="application/ld+json"';
  const allowed = await mockServer(t, ({ url }, response) => {
    if (url === '/page')
      response.writeHead(200, { 'content-type': 'text/html', link }).end('<html>');
    else if (url === '/away') response.writeHead(302, { location: other.url }).end();
    else if (url === '/circle') response.end('{"@context": "circle"}');
    else if (url === '/mill') response.end(mill('name').content);
    else response.writeHead(url === '/name' ? 200 : 404).end(NAME);
  });
  const file = join(folderWith(t, { 'name.json': NAME }), 'name.json');
  const context = { [`${allowed.url}/local`]: file };
  const database = await testDatabase({ allowRemote: [allowed.host], context });
  const load = async (...contexts) => {
    const dataset = await datasetWith(database);
    await dataset.load(contexts.map(mill));
    return linesOf(dataset, ALL);
  };

  assert.deepEqual(await load(`${allowed.url}/local`), [MILL]);
  const { send } = await serve(t, database);
  const { content } = mill({ '@import': `${allowed.url}/local` });
  const answer = await send('POST', '/data', { 'content-type': 'application/ld+json' }, content);
  assert.equal(answer.json.added, 1);
  assert.equal(allowed.requests.length, 0);
  assert.deepEqual(await load(`${allowed.url}/name`, `${allowed.url}/name`), [MILL]);
  assert.equal(allowed.requests.length, 1);
  assert.deepEqual(await load(`${allowed.url}/page`), [MILL]);
  const dataset = await datasetWith(database);
  await dataset.update(`LOAD <${allowed.url}/mill>`);
  assert.deepEqual(await linesOf(dataset, ALL), [MILL]);

  await assert.rejects(load(`${allowed.url}/gone`), { code: 'remote', message: /status 404/ });
  await assert.rejects(load(`${allowed.url}/circle`), /includes itself/);
  for (const url of [other.url, `${allowed.url}/away`, `file://${file}`])
    await assert.rejects(load(url), /was not loaded.*--allow-remote.*--context/);
  assert.deepEqual(other.requests, []);
});

test('a context whose file is missing is refused at the start', async () => {
  await assert.rejects(openDatabase({ context: { 'e:c': 'absent.json' } }), /no file absent/);
});

const CONTEXT = {
  '@base': EX,
  '@vocab': `${EX}v/`,
  e: `${EX}e#`,
  id: '@id',
  link: { '@type': '@id' },
  word: { '@type': '@vocab' },
  date: { '@type': 'e:date' },
  german: { '@language': 'de' },
  list: { '@container': '@list' },
  names: { '@container': '@language' },
  byIndex: { '@container': '@index' },
  byId: { '@container': '@id' },
  child: { '@reverse': 'e:parent' },
  scoped: { '@context': { '@language': 'fr', plain: 'e:inScope' } },
  Typed: { '@context': { plain: 'e:ofType' } },
};

test('random documents give the quads that Oxigraph reads', async () => {
  const text = fc.constantFrom('a', 'e:b', '../c', '_:d', 'Typed');
  const few = (item) => fc.array(item, { maxLength: 2 });
  const { node } = fc.letrec((tie) => {
    const inner = fc.oneof(
      { maxDepth: 2, depthIdentifier: 'node' },
      fc.record({ id: text }),
      tie('node'),
    );
    const tagged = fc.record({ '@value': text, '@language': fc.constant('en') });
    const value = fc.oneof(text, fc.nat(3), fc.boolean(), fc.constant(null), tagged, inner);
    const fields = {
      '@context': fc.constantFrom({ '@language': 'it' }, { e: 'urn:other:' }),
      '@type': few(text),
      id: text,
      plain: fc.oneof(value, few(value)),
      ...Object.fromEntries(['link', 'word', 'date', 'german'].map((key) => [key, text])),
      list: few(fc.oneof(text, inner)),
      names: fc.record({ en: text, '@none': few(text) }),
      byIndex: fc.record({ i: value }),
      byId: fc.record({ 'e:named': fc.record({ german: text }) }),
      child: inner,
      scoped: value,
      '@graph': few(inner),
    };
    const keys = fc.subarray(Object.keys(fields), { maxLength: 4 });
    return {
      node: keys.chain((some) =>
        fc.record(Object.fromEntries(some.map((key) => [key, fields[key]]))),
      ),
    };
  });
  const agrees = async (nodes) => {
    const json = { '@context': CONTEXT, '@graph': nodes };
    const store = new oxigraph.Store();
    store.load(JSON.stringify(json), { format: 'application/ld+json' });
    const termsOf = ({ subject, predicate, object, graph }) =>
      [subject, predicate, object, graph]
        .filter(({ termType }) => termType !== 'DefaultGraph')
        .map(fromRdfjs);
    const [ours, theirs] = [await read(json), store.match().map(termsOf)];
    const shown = [ours, theirs].map((quads) => sortedLines(quads).join('\n')).join('\n\n');
    assert.ok(isomorphic(rdfjsQuads(ours), rdfjsQuads(theirs)), shown);
  };
  const numRuns = Number(process.env.QUADCUBE_FUZZ_RUNS ?? 200);
  await fc.assert(fc.asyncProperty(few(node), agrees), { seed: 1, numRuns });
});
