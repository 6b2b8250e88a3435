import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setClockRate } from '../support/clock.js';
import { EXAMPLE } from '../support/command-line.js';
import * as library from '../support/library.js';

const { answerOf, datasetWith, EX, linesOf, testDatabase } = library;
const prefixes = { ...library.prefixes, text: 'http://jena.apache.org/text#' };
const database = await testDatabase();
const DATA = `
  :vie :name "Vienna International Airport"@en, "Flughafen Wien"@de ; :note "Near Schwechat" .
  :zrh :name "Zürich Airport"@en-GB ; :note "An airport with an airport train" ; :runways 3 .
  :hnd :name "東京国際空港"@ja ; :note "羽田空港のターミナル" ; :code "airport"^^:code .
  :pek :name "北京首都国际机场"@zh .
  :ask :for "wien" .
  :g { :lhr :name "Heathrow Airport" . :lgw :name "London Gatwick Airport" }
  :h { :lhr :name "Heathrow Airport" }`;
const dataset = await datasetWith(database, DATA);

const lines = (variables, where, options) =>
  linesOf(dataset, `SELECT ${variables} { ${where} }`, { prefixes, ...options });
const found = async (right) => (await lines('DISTINCT ?s', `?s text:query ${right}`)).join(' ');
async function warningsOf(where) {
  const { warnings = [] } = await dataset.query(`ASK { ${where} }`, { prefixes });
  return warnings.map(({ code }) => code);
}

test("a search has Lucene's syntax", async () => {
  for (const [search, expected] of [
    ['WIEN zurich', ':ask :vie :zrh'],
    ['airport AND vienna', ':vie'],
    ['airport && !vienna', ':zrh'],
    ['airport NOT (train OR zürich)', ':vie'],
    ['+airport vienna -train', ':vie :zrh'],
    ['+(vienna zurich) +inter*', ':vie'],
    ['"international airport"', ':vie'],
    ['"airport international"', ''],
    ['schwechat - train', ':vie :zrh'],
    ['near\\:by and', ':vie'],
    ['airp', ''],
    ['空港', ':hnd'],
    ['北京 ターミナル', ':hnd :pek'],
    ['京東', ''],
  ])
    assert.equal(await found(JSON.stringify(search)), expected, search);
});

test('properties, a language and a limit narrow a search', async () => {
  for (const [right, expected] of [
    ["(:note 'airport wien')", ':zrh'],
    ["(:note :for :absent 'airport wien')", ':ask :zrh'],
    ["('airport' 'lang:en')", ':vie'],
    ["('airport' 'lang:EN*')", ':vie :zrh'],
    ["('wien' 'lang:none')", ':ask'],
    ["('wien'@de 'lang:none')", ':vie'],
    ["(:name 'airport' 1)", ':zrh'],
    ["(:name 'airport' 1 'lang:en')", ':vie'],
    ["(:name 'vienna^9 zurich' 1)", ':vie'],
    ["(:name 'vienna zurich^9' 1)", ':zrh'],
  ])
    assert.equal(await found(right), expected, right);
});

test('the left side gives the score, the literal, the graph and the property', async () => {
  assert.deepEqual(
    await lines('?s (DATATYPE(?score) AS ?t) ?l ?g ?p', "(?s ?score ?l ?g ?p) text:query 'near'"),
    [':vie xsd:float "Near Schwechat" <urn:x-arq:DefaultGraphNode> :note'],
  );
  assert.deepEqual(await lines('?l', "(:vie ?score ?l) text:query (:name 'airport' 1)"), [
    '"Vienna International Airport"@en',
  ]);
});

test("a search keeps to the query's dataset and to GRAPH", async () => {
  const union = { unionDefaultGraph: true };
  assert.equal(await found("'heathrow'"), '');
  assert.deepEqual(await lines('?s', "?s text:query 'heathrow'", union), [':lhr']);
  const inBoth = [':lhr :g', ':lhr :h'];
  assert.deepEqual(await lines('?s ?g', "(?s ?n ?l ?g) text:query 'heathrow'", union), inBoth);
  assert.deepEqual(await lines('?s ?g', "GRAPH ?g { ?s text:query ('airport' 1) }"), inBoth);
  assert.deepEqual(await lines('?s', "GRAPH :h { ?s text:query 'airport' }"), [':lhr']);
  assert.deepEqual(await lines('?s FROM :g', "?s text:query 'airport'"), [':lgw', ':lhr']);
  assert.deepEqual(await lines('?s FROM NAMED :h', "GRAPH :g { ?s text:query 'airport' }"), []);
});

test('the search string may come from VALUES, BIND or the data', async () => {
  const search = '?s text:query (:name ?q)';
  for (const [where, expected] of [
    [`VALUES ?q { 'wien' 'zurich' UNDEF } ${search}`, ':vie :zrh'],
    [`${search} VALUES ?q { 'wien' 'wien' }`, ':vie :vie'],
    [`BIND (CONCAT('zur', '*') AS ?q) ${search} . ?s :runways 3`, ':zrh'],
    [`?s :note ?n BIND (LCASE('WIEN') AS ?q) ${search}`, ':vie'],
    [`${search} . :ask :for ?q`, ':vie'],
    [`:ask :for ?q { ${search} } UNION { ?s text:query (:for ?q) }`, ':ask :vie'],
    [`{ ${search} OPTIONAL { ?s :runways ?r } } :ask :for ?q`, ':vie'],
    [`?s :note ?n VALUES ?q { 'wien' } FILTER NOT EXISTS { ${search} }`, ':hnd :zrh'],
  ])
    assert.equal((await lines('?s', where)).join(' '), expected, where);
  await assert.rejects(lines('?s', search), /needs a value for \?q/);
});

test('a malformed search is an error that names its place', async () => {
  for (const [search, message] of [
    ['a (b c', /column 3: this bracket is not closed/],
    ['a b)', /column 4: this \) closes no bracket/],
    ['a "b', /column 3: this quote is not closed/],
    ['a AND', /column 6: a word.* is missing/],
    ['OR a', /column 1: a word.* is missing/],
    ['', /column 1: a word.* is missing/],
    ['a b*c', /column 4: the only wildcard/],
    ['wien~2', /column 5: there is no fuzzy/],
    ['label:wien', /column 6: there are no fields/],
    ['a^b', /column 2: \^ cannot stand here/],
    ['('.repeat(5000), /nest more than/],
  ])
    await assert.rejects(found(JSON.stringify(search)), { code: 'syntax', message }, search);
  for (const right of ['(:name)', '()', '7', "('a' 'b')", "('a' 'lang:en' 3)"])
    await assert.rejects(found(right), { code: 'invalid', message: /fullest form/ }, right);
  await assert.rejects(found("('a' 'highlight:')"), { code: 'unsupported' });
});

test('what would silently find the wrong thing brings a warning', async () => {
  assert.deepEqual(await warningsOf("?s text:search 'wien'"), ['unknown-text-predicate']);
  assert.deepEqual(await warningsOf("?s text:query+ 'wien'"), ['unknown-text-predicate']);
  assert.deepEqual(await warningsOf("?s text:query 'NOT wien'"), ['empty-search']);
  assert.deepEqual(await warningsOf("?s text:query 'a OR b AND c'"), ['ambiguous-search']);
  assert.deepEqual(await warningsOf("?s text:query 'a OR (b AND c)'"), []);
});

test("an update's WHERE searches, and sees what the request has written so far", async () => {
  const own = await datasetWith(database, DATA);
  await own.update(
    `INSERT DATA { :new :remark "brand new airport" } ;
     DELETE { ?s ?p ?l } WHERE { (?s ?n ?l ?g ?p) text:query 'vienna train' } ;
     INSERT { ?s a :Found } WHERE { ?s text:query 'airport' }`,
    { prefixes },
  );
  assert.deepEqual(await linesOf(own, 'SELECT ?s { ?s a :Found }'), [':new', ':zrh']);
});

test('a repeated search has the answer for its own words, and for the latest write', async (t) => {
  setClockRate(t, 0);
  const own = await datasetWith(database, DATA);
  const ask = (word, limit) =>
    answerOf(own, `SELECT ?s { ?s text:query (:name '${word}' ${limit}) }`, { prefixes });
  for (let i = 0; i < 30; i++) {
    await own.update(`INSERT DATA { :s${i} :name "gate g${i}" }`, { prefixes });
    assert.deepEqual(await ask(`g${i}`, 5), [{ s: `<${EX}s${i}>` }]);
    assert.equal((await ask('gate', i)).length, i);
  }
});

test('a literal with a direction is a string like any other', async () => {
  const own = await datasetWith(database, ':cai :name "مَطَار القاهرة"@ar--rtl .');
  const query = "SELECT ?s { ?s text:query ('مطار' 'lang:ar') }";
  assert.deepEqual(await linesOf(own, query, { prefixes }), [':cai']);
});

test("a search in a cell sees that cell's knowledge", async () => {
  const cube = await datasetWith(database);
  await cube.load(EXAMPLE);
  await cube.update(
    'INSERT { GRAPH ?g { ?g :remark ?r } } WHERE { GRAPH ?g {} BIND (CONCAT("note ", STR(?g)) AS ?r) }',
    { prefixes },
  );
  const counts = new Set();
  for (const cell of [`${EX}root`, `${EX}fjord-mon`]) {
    const ask = (where) => linesOf(cube, `SELECT ?s { ${where} }`, { prefixes, cell });
    const expected = await ask('?s :remark ?r');
    assert.deepEqual(await ask("?s text:query (:remark 'note')"), expected);
    assert.equal((await cube.search('note', { cell, limit: 100 })).length, expected.length);
    counts.add(expected.length);
  }
  assert.equal(counts.size, 2);
});

test('building an index keeps to the memory limit, and smaller searches go on', async () => {
  const small = await testDatabase({ memoryLimit: 4 << 20 });
  const words = (i) => Array.from({ length: 1000 }, (_, n) => (1000 * i + n).toString(36));
  const long = Array.from({ length: 400 }, (_, i) => `:s${i} :text "${words(i).join(' ')}" .`);
  const own = await datasetWith(small, `:a :name "zz" . ${long.join('\n')}`);
  const ask = (right) => linesOf(own, `SELECT ?s { ?s text:query ${right} }`, { prefixes });
  await assert.rejects(ask("'zz'"), { code: 'limit', message: /memory-limit/ });
  assert.deepEqual(await ask("(:name 'zz')"), [':a']);
});
