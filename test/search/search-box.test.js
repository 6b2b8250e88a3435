import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith, quadcube } from '../support/command-line.js';
import { EX, search, serve, testDatabase } from '../support/http-server.js';

const LABEL = 'http://www.w3.org/2000/01/rdf-schema#label';
const FILLER = 'Much else is said here. '.repeat(20);
const content = `PREFIX : <${EX}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  :bern a :City, :Capital ; rdfs:label "Bern"@de, "Berne"@fr, "City of Bern"@en .
  :bernau rdfs:label "Bernau" .
  :aare :note "Bern" .
  :essay :title "Rivers" ; :text "${FILLER}The Aare flows <through> BERN. ${FILLER}" .
  :g { :zrh :name "Zürich Airport", "苏黎世机场"@zh }`;
const database = await testDatabase({ content, format: 'trig' }, { workers: 1 });
const dataset = database.dataset();
const names = async (words, options) =>
  (await dataset.search(words, options)).map(({ resource }) => resource.replace(EX, '')).join(' ');

test('labels rank first, whole words before longer ones, and each resource comes once', async () => {
  assert.equal(await names('bern'), 'bern bernau aare essay');
  assert.equal(await names('bern', { limit: 1 }), 'bern');
  assert.equal(await names('bern', { limit: 0 }), '');
});

test('all words must occur, only the last may be cut short, and nothing is syntax', async () => {
  assert.equal(await names('zurich air'), 'zrh');
  assert.equal(await names('zur airport'), '');
  assert.equal(await names('"(-zurich*'), 'zrh');
  assert.equal(await names('机场'), 'zrh');
  assert.equal(await names(' ?! '), '');
  assert.equal(await names('zurich', { graph: 'default' }), '');
  assert.equal(await names('zurich', { graph: `${EX}g` }), 'zrh');
});

test('a result has the best label, the types and a snippet', async () => {
  const [{ score, ...city }] = await dataset.search('city of b');
  assert.ok(score > 0);
  assert.deepEqual(city, {
    resource: `${EX}bern`,
    label: 'City of Bern',
    types: [`${EX}Capital`, `${EX}City`],
    property: LABEL,
    snippet: 'City of Bern',
    highlights: [
      [0, 4],
      [5, 7],
      [8, 12],
    ],
  });
  assert.equal((await dataset.search('city', { lang: 'fr-CH' }))[0].label, 'Berne');

  const [{ label, snippet, highlights }] = await dataset.search('flows ber');
  assert.equal(label, 'Rivers');
  assert.match(snippet, /^…\w.{20,40}flows <through> BERN.{80,130}\w…$/);
  assert.deepEqual(
    highlights.map((range) => snippet.slice(...range)),
    ['flows', 'BERN'],
  );
});

test('the route gives what the library gives, and refuses what it cannot do', async (t) => {
  const client = await serve(t, database);
  const get = (parameters) => client.get(`/datasets/default/search${search(parameters)}`);
  assert.deepEqual(JSON.parse((await get({ q: 'Zür' })).text), {
    results: await dataset.search('Zür'),
  });
  for (const [parameters, status] of [
    [{ q: '' }, 200],
    [{}, 400],
    [{ q: 'a', offset: 2 }, 400],
    [{ q: 'a', limit: 1001 }, 422],
    [{ q: 'a', graph: `${EX}absent` }, 404],
  ])
    assert.equal((await get(parameters)).status, status, JSON.stringify(parameters));
  assert.match((await client.get('/sparql')).text, /sd:propertyFeature <[^>]*text#query>/);
});

test('the command lists the results', async (t) => {
  const cwd = folderWith(t, { 'data.trig': content });
  const { stdout } = await quadcube(['search', 'berne', 'data.trig'], { cwd });
  assert.equal(stdout, ':bern City of Bern (:Capital, :City)\n  rdfs:label: Berne\n(1 result)\n');
});
