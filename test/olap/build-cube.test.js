import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import {
  afterSteps,
  definedCube,
  refused,
  tableLines,
  tableWarnings,
  warningLines,
} from '../support/defined-cubes.js';
import { answerOf, datasetWith, EX, linesOf, testDatabase } from '../support/library.js';

const database = await testDatabase();
const cubeOf = (data, definition, options) => definedCube(database, data, definition, options);
const withDimension = (data, d, more) => cubeOf(data, { dimensions: { d }, ...more });
const after = (dataset, ...steps) => afterSteps(database, dataset, ...steps);
const counts = (view, ...levels) =>
  tableLines(view, { by: levels.map((level) => `d.${level}`), measures: [{ function: 'count' }] });
const column = (...values) => ({
  sales: `id,v\n${values.map((value, i) => `${i},${value}`).join('\n')}\n`,
});
const sales = (...objects) =>
  objects.map((object, i) => `:f${i} a :Sale ${object && `; :v ${object}`} .`).join('\n');
const BY_V = { levels: { v: ':v' } };

/** The keys of the cells whose modules have the pattern. */
const cellsWith = (view, pattern) =>
  linesOf(
    view,
    `SELECT DISTINCT ?key { GRAPH <http://dkm.fbk.eu/ckr/meta#global> {
      ?cell <http://dkm.fbk.eu/ckr/meta#hasAssertedModule> ?module ; <${EX}cube/dimension/d>/<urn:quadcube:key> ?key }
      GRAPH ?module { ${pattern} } }`,
  );

async function moduleOf(dataset, fact) {
  const [{ g }] = await answerOf(dataset, `SELECT ?g { GRAPH ?g { ${fact} a :Sale } }`);
  return g;
}

test('nodes of a subclass are no facts, with a warning, until their type is inferred', async () => {
  const classes = ':Huge rdfs:subClassOf :Big . :Big rdfs:subClassOf :Sale .';
  const cube = await withDimension(
    `${classes} ${sales('1')} :f0 a :Big . :g a :Big, :Huge ; :v 2 . :h a :Huge ; :v 2 .`,
    BY_V,
  );
  assert.deepEqual(
    [warningLines(cube), await counts(cube, 'v')],
    [['subclass-instances 2'], ['1 1']],
  );
  const inferred = await after(cube, { operator: 'infer' }, { operator: 'build-cube' });
  assert.deepEqual(await counts(inferred, 'v'), ['1 1', '2 2']);
  assert.doesNotMatch(warningLines(inferred).join(), /subclass/);
});

test('a sum over a column that words made text names one of the words', async () => {
  const cube = await cubeOf(column(1, 2, 'ask', 'tbd', 'soon', 3), {});
  await refused(cube.table({ measures: [{ function: 'sum', of: 'v' }] }), /has the value "[a-z]+"/);
});

test('facts of RDF are the nodes of the class that meet all conditions', async () => {
  const data = `${sales('1', '1', '2')} :f0 :paid true . :f1 :paid false . :other :v 1 ; :paid true .`;
  const chosen = async (...where) =>
    counts(await withDimension(data, BY_V, { facts: { class: ':Sale', where } }), 'v');
  assert.deepEqual(await chosen(), ['1 2', '2 1']);
  assert.deepEqual(await chosen({ property: ':paid' }), ['1 2']);
  assert.deepEqual(
    await chosen({ property: ':paid', value: { value: 'true', datatype: 'xsd:boolean' } }),
    ['1 1'],
  );
  await refused(chosen({ property: ':paid', value: ':never' }), /key "facts.where": No node/);
});

test("a member's key is a value, a row's key or an IRI, and no fact is dropped", async () => {
  assert.deepEqual(
    await counts(await withDimension(sales(':a', '"b"', '', '"(unknown)"'), BY_V), 'v'),
    [':a 1', 'b 1', '(unknown) 2'],
  );
  const linked = await withDimension(
    { ...column('JFK', 'XXX', ''), ports: 'code,name,zone\nJFK,Kennedy,East\n' },
    { levels: { port: 'v', zone: 'v/zone' } },
    { tables: { sales: { links: { v: 'ports' } }, ports: { key: 'code', label: 'name' } } },
  );
  assert.deepEqual(await counts(linked, 'zone', 'port', 'all'), [
    'East JFK all 1',
    '(unknown) XXX all 1',
    '(unknown) (unknown) all 1',
  ]);
  assert.deepEqual(await tableLines(linked, { by: ['d.port'], labels: true, limit: 1 }), [
    'JFK Kennedy 1',
  ]);
});

test('a node in two dimensions has a member in each', async () => {
  const dimensions = { from: { levels: { port: ':from' } }, to: { levels: { port: ':to' } } };
  const cube = await cubeOf(':f a :Sale ; :from :jfk ; :to :jfk .', { dimensions });
  assert.deepEqual(
    await linesOf(cube, 'SELECT ?member { GRAPH ?g { ?member <urn:quadcube:node> :jfk } }'),
    [':cube/dimension/from/port/jfk', ':cube/dimension/to/port/jfk'],
  );
});

test('values that differ only in punctuation, case or type are different members', async () => {
  const cube = await withDimension(
    sales('"5+"', '"5-"', '"a"', '"A"', '"a/b"', '"a%2Fb"', '5', '"5"', '"all"', '""', '".."'),
    BY_V,
  );
  assert.deepEqual(
    (await counts(cube, 'v')).map((line) => line.at(-1)),
    Array(11).fill('1'),
  );
});

test('a path that continues the one below keeps all parents of the node', async () => {
  const cube = await withDimension(`${sales(':a', ':a, :b')} :a :in :x, :y .`, {
    levels: { low: ':v', high: ':v/:in' },
  });
  assert.deepEqual(await counts(cube, 'high', 'low'), [':x :a 2', ':y :a 2', '(unknown) :b 1']);
});

test("otherwise a member is its value and its fact's parents, which its label names", async () => {
  const cube = await withDimension(
    {
      sales:
        'town,state\nPortland,Oregon\nPortland,Maine\nPortland,Maine\nBath,Maine\n,Maine\n,Oregon\n',
    },
    { levels: { town: 'town', state: 'state' } },
  );
  assert.deepEqual(await tableLines(cube, { by: ['d.town'], labels: true }), [
    'Bath Bath 1',
    'Portland Portland, Maine 2',
    'Portland Portland, Oregon 1',
    '(unknown) (unknown), Maine 1',
    '(unknown) (unknown), Oregon 1',
  ]);
  assert.deepEqual(await tableLines(cube, { where: { 'd.town': 'Portland' } }), ['3']);
});

test('a fact with several values at two such levels is refused', async () => {
  const levels = { town: ':town', state: ':state', land: ':land' };
  const fact = (town, state, land) =>
    withDimension(`:f a :Sale ; :town ${town} ; :state ${state} ; :land ${land} .`, { levels });
  await refused(
    fact('1, 2', '3, 4', '5'),
    /<http:\/\/example.org\/f> has several values at both "town" and "state"/,
  );
  await refused(fact('1', '3, 4', '5, 6'), /several values at both "state" and "land"/);
  await refused(fact('1, 2', '"(unknown)"', '5, 6'), /several values at both "town" and "land"/);
  assert.deepEqual(await counts(await fact('1, 2', '3', '5, 6'), 'land'), ['5 1', '6 1']);
});

test('hierarchies are parallel chains from the finest level', async () => {
  const data = {
    sales: 'city,state,river\nLinz,Upper,Danube\nWels,Upper,Traun\nWien,Vienna,Danube\n',
  };
  const levels = { city: 'city', state: 'state', river: 'river' };
  const build = (...hierarchies) => withDimension(data, { levels, hierarchies });
  const cube = await build(['city', 'state'], ['city', 'river']);
  assert.deepEqual(await counts(cube, 'river', 'state'), [
    'Danube Upper 1',
    'Danube Vienna 1',
    'Traun Upper 1',
  ]);
  await refused(build(['city', 'stat']), /Unknown level "stat". Nearest: state/);
  await refused(build(['state', 'river']), /starts at "city"/);
  await refused(build(['city', 'state']), /"river" is in no hierarchy/);
});

test('a value of no declared level is (unknown) above the finest, with a warning', async () => {
  const data = `${sales(':at', ':world')} :at :in :europe ; <http://purl.org/qb4olap/cubes#memberOf> :Country . :world :in :europe .`;
  const cube = await withDimension(data, {
    levels: { country: { path: ':v', memberOf: ':Country' }, part: ':v/:in' },
  });
  assert.deepEqual(await counts(cube, 'part', 'country'), [':europe :at 1', '(unknown) :world 1']);
  assert.deepEqual(warningLines(cube), ['undeclared-member 1']);
});

test('dates have keys at six levels, and weeks are ISO weeks that imply days', async () => {
  const levels = ['hour', 'day', 'week', 'month', 'quarter', 'year'];
  const cube = await withDimension(column('2021-01-03T09:59:59', '2019-12-30T00:00:00'), {
    date: 'v',
    levels,
  });
  assert.deepEqual(await counts(cube, ...levels), [
    '2019-12-30T00 2019-12-30 2020-W01 2019-12 2019-Q4 2019 1',
    '2021-01-03T09 2021-01-03 2020-W53 2021-01 2021-Q1 2021 1',
  ]);
  const weekly = await withDimension(column('2021-01-03'), { date: 'v', levels: ['week'] });
  assert.deepEqual(await counts(weekly, 'day', 'week'), ['2021-01-03 2020-W53 1']);
});

test('a time zone moves times that have an offset, and without one UTC warns', async () => {
  const days = async (time, timezone) => {
    const cube = await withDimension(column(time), { date: 'v', levels: ['day'], timezone });
    return [...(await counts(cube, 'day')), ...warningLines(cube)];
  };
  assert.deepEqual(await days('2013-07-01T03:00:00Z', 'America/New_York'), ['2013-06-30 1']);
  assert.deepEqual(await days('2013-07-01T03:00:00Z'), ['2013-07-01 1', 'utc-times 1']);
  assert.deepEqual(await days('2013-07-01T03:00:00Z', 'UTC'), ['2013-07-01 1']);
  assert.deepEqual(await days('2013-07-01T03:00:00+09:00'), ['2013-07-01 1']);
  assert.deepEqual(await days('2013-07-01T03:00:00', 'America/New_York'), [
    '2013-07-01 1',
    'local-times 1',
  ]);
  await refused(days('2013-07-01', 'Europe/Viena'), /Nearest: Europe\/Vienna/);
});

test("the machine's time zone has no effect", () => {
  const script = `import { openDatabase } from '#dist/index.js';
    const database = await openDatabase({ workers: 1 });
    const content = 'at,on\\n2021-01-01T00:00:00,2021-01-01\\n2020-12-31T23:59:59,2020-12-31\\n';
    const dimensions = { a: { date: 'at', levels: ['hour', 'week'] }, b: { date: 'on', levels: ['month'] } };
    await database.dataset().load({ name: 't.csv', content }, { cube: { facts: 't', dimensions } });
    const table = await database.dataset().serializeTable({ by: ['a.hour', 'a.week', 'b.month'] }, { resultFormat: 'csv' });
    console.log(await table.text());
    await database.close();`;
  const options = {
    env: { ...process.env, TZ: 'Pacific/Kiritimati' },
    cwd: import.meta.dirname,
    encoding: 'utf8',
  };
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', script], options);
  assert.deepEqual(output.trim().split('\r\n').slice(1), [
    '2020-12-31T23,2020-W53,2020-12,1',
    '2021-01-01T00,2020-W53,2021-01,1',
  ]);
});

test('what is no date, or too vague, is (unknown) with a warning', async () => {
  const time = { date: ':v', levels: ['month', 'year'] };
  const cube = await withDimension(
    sales('"2020-02-29"', '"2021-02-29"', '"12_3_4"', '"2020"^^xsd:gYear', ''),
    time,
  );
  assert.deepEqual(await counts(cube, 'year', 'month'), [
    '2020 2020-02 1',
    '2020 (unknown) 1',
    '(unknown) (unknown) 3',
  ]);
  assert.deepEqual(warningLines(cube), ['not-a-date 2', 'vague-date 1']);
  await refused(withDimension(sales('"soon"'), time), /No value is a date, as "soon" is not/);
});

test('a bin has its lower bound', async () => {
  const haul = { number: ':v', bins: [500, 1500] };
  const cube = await withDimension(
    sales(
      '1500',
      '499.99999999999999999',
      '500',
      '5e2',
      '1499',
      '"INF"^^xsd:double',
      '"NaN"^^xsd:double',
      '"far"',
      '',
    ),
    haul,
  );
  assert.deepEqual(await counts(cube, 'bin'), ['<500 1', '500-1500 3', '>=1500 2', '(unknown) 3']);
  assert.deepEqual(warningLines(cube), ['not-a-number 2']);
  await refused(withDimension(sales('"far"'), haul), /No value is a number/);
  await refused(withDimension(sales('1'), { number: ':v', bins: [2, 2] }), /must rise/);
});

const TREE = { from: ':v', parent: ':up' };

test("in a tree a node is at its greatest depth, and an inner node's facts go to an (unknown) child", async () => {
  const links = ':leaf :up :mid, :other . :mid :up :top . :top :up :top .';
  const cube = await withDimension(sales(':leaf', ':mid', ':top', '') + links, TREE);
  assert.deepEqual(await counts(cube, 'level1', 'level2', 'level3'), [
    ':other (unknown) :leaf 1',
    ':top :mid :leaf 1',
    ':top :mid (unknown) 1',
    ':top (unknown) (unknown) 1',
    '(unknown) (unknown) (unknown) 1',
  ]);
});

test('a tree of staff starts at the row itself', async () => {
  const data = { staff: 'id,boss,name\n1,,a\n2,1,b\n3,2,c\n' };
  const build = (d, links) => withDimension(data, d, { tables: { staff: { key: 'id', links } } });
  assert.deepEqual(
    await counts(await build({ from: 'id', parent: 'boss' }, { boss: 'staff' }), 'level2'),
    ['2 2', '(unknown) 1'],
  );
  await refused(build({ from: 'id', parent: 'boss' }), /"boss" is no link/);
  await refused(build({ from: 'name', parent: 'boss' }), /"name" is no link/);
});

test('a longer cycle is refused, as is a chain of hundreds', async () => {
  await refused(
    withDimension(`${sales(':a')} :a :up :b . :b :up :a .`, TREE),
    /circle: .*\/a> has the parent .*\/b>/,
  );
  const chain = Array.from({ length: 300 }, (_, i) => `:n${i} :up :n${i + 1} .`).join('');
  await refused(withDimension(sales(':n0') + chain, TREE), /more than 200 levels/);
});

test('observations of a code and of its narrower ones warn', async () => {
  const type = 'http://purl.org/linked-data/cube#Observation';
  const data = `:f a <${type}> ; :v :at . :g a <${type}> ; :v :world . :at :up :world .`;
  assert.deepEqual(warningLines(await withDimension(data, TREE, { facts: { class: type } })), [
    'inner-observation 1',
  ]);
});

test("a fact's triples and its blank nodes' are in each of its cells, and the others are global", async () => {
  const data = `:f a :Sale ; :v 1, 2 ; :item [ :part [ :price 5 ] ] ; :by :shop .
    :g a :Sale ; :v 3 . :notes { :shop :address [ :street "Main" ] }`;
  const cube = await withDimension(data, BY_V);
  assert.deepEqual(await cellsWith(cube, ':f a :Sale ; :item/:part/:price 5'), ['1', '2']);
  assert.deepEqual(await cellsWith(cube, '?s ?p ?o FILTER(?p IN (:address, :street) || ?s = :g)'), [
    '3',
  ]);
  assert.deepEqual(await linesOf(cube, 'SELECT ?p { ?s ?p ?o }'), [':address', ':street']);
  assert.deepEqual(warningLines(cube), ['graphs-dissolved 1']);
  await refused(cubeOf(data, {}, { strict: true }), /graphs/);
});

test('build-cube builds from what a dataset holds, and jobs then take names and keys', async () => {
  const plain = await datasetWith(database, sales('"2020-01-05"', '"2020-01-06"', '"2020-02-01"'));
  const definition = {
    facts: { class: ':Sale' },
    dimensions: { d: { date: ':v', levels: ['day', 'week', 'month'] } },
  };
  const cube = await after(plain, { operator: 'build-cube', definition });
  assert.deepEqual(
    await counts(
      await after(cube, { operator: 'slice-dice', coordinates: [{ d: '2020-01' }] }),
      'day',
    ),
    ['2020-01-05 1', '2020-01-06 1'],
  );
  const weekly = await after(cube, { operator: 'merge', levels: { d: 'week' } });
  await refused(counts(weekly, 'month'), /d.month out of reach/);
  await refused(after(weekly, { operator: 'merge', levels: { d: 'month' } }), /month/);
  await refused(after(plain, { operator: 'build-cube' }), /"definition": It is required/);
});

test('a further file adds its facts, and those that link to a grown table are placed anew', async () => {
  const cube = await withDimension(
    { sales: 'port\nJFK\nLAX\n', ports: 'code,zone\nJFK,East\n' },
    { levels: { port: 'port', zone: 'port/zone' } },
    { tables: { sales: { links: { port: 'ports' } }, ports: { key: 'code' } } },
  );
  await cube.load({ name: 'june.csv', content: 'port\nLAX\n' });
  assert.deepEqual(await counts(cube, 'zone'), ['East 1', '(unknown) 2']);
  await cube.load({ name: 'more-ports.csv', content: 'code,zone\nLAX,West\n' });
  assert.deepEqual(await counts(cube, 'zone'), ['East 1', 'West 2']);
});

test('building anew places changed facts, and keeps what users put into cells', async () => {
  const cube = await withDimension(sales('1', '2', '3'), BY_V);
  await cube.update(`PREFIX : <${EX}> INSERT DATA { GRAPH ${await moduleOf(cube, ':f0')} { :road :is :closed } :new a :Sale ; :v 2 } ;
    DELETE { GRAPH ?g { ?f :v ?v } } INSERT { GRAPH ?g { ?f :v 2 } } WHERE { GRAPH ?g { ?f :v ?v } }`);
  assert.deepEqual(await tableWarnings(cube, {}), ['facts-outside 1', 'facts-misplaced 2']);
  const anew = await after(cube, { operator: 'build-cube' });
  assert.deepEqual(await counts(anew, 'v'), ['2 4']);
  assert.deepEqual(await cellsWith(anew, ':road :is :closed'), ['1']);
  assert.deepEqual(await cellsWith(anew, ''), ['1', '2']);
  const definition = { facts: { class: ':Sale' }, dimensions: { other: BY_V } };
  await refused(
    after(cube, { operator: 'build-cube', definition }),
    /holds knowledge besides facts/,
  );
});

test("a cell's knowledge stays with its facts when a further member has the same key", async () => {
  const cube = await withDimension(
    { sales: 'town,state\nPortland,Maine\n' },
    { levels: { town: 'town', state: 'state' } },
  );
  await cube.update(
    `PREFIX : <${EX}> INSERT { GRAPH ?g { :road :is :closed } } WHERE { GRAPH ?g { ?f a :sales } }`,
  );
  const measures = [
    { function: 'count' },
    { name: 'closed', function: 'count', pattern: '?road :is :closed' },
  ];
  const request = { by: ['d.state', 'd.town'], measures, prefixes: { '': EX } };
  await cube.load({ name: 'west.csv', content: 'town,state\nPortland,Oregon\n' });
  await cube.load({ name: 'more.csv', content: 'town,state\nPortland,Oregon\nPortland,Maine\n' });
  assert.deepEqual(await tableLines(cube, request), ['Maine Portland 2 1', 'Oregon Portland 2 0']);
});

test('building anew undoes a merge, and warns of what was inferred', async () => {
  const cube = await withDimension(`${sales('1', '2')} :Sale rdfs:subClassOf :Event .`, BY_V);
  const anew = await after(
    cube,
    { operator: 'merge', levels: { d: 'all' } },
    { operator: 'infer' },
    { operator: 'build-cube' },
  );
  assert.deepEqual(await counts(anew, 'v'), ['1 1', '2 1']);
  assert.deepEqual(warningLines(anew), ['stale-inferences 1']);
});

test('a cube without a definition is not built over', async () => {
  const dataset = await datasetWith(database);
  await dataset.load(new URL('../../examples/cube.trig', import.meta.url).pathname);
  await refused(
    after(dataset, { operator: 'build-cube', definition: { facts: { class: ':Sale' } } }),
    /already holds a cube/,
  );
});

test('a wrong definition names the key, its line and the nearest names, and leaves nothing', async () => {
  const dataset = await datasetWith(database);
  const cases = [
    ['facts: sale\ntables: { sales: {}, other: {} }', /line 1, key "facts": .*"sale".*sales/],
    ['facts: sales\ndimension: {}', /line 2, key "dimension": .*Nearest: dimensions/],
    [
      'facts: sales\ndimensions:\n  d:\n    levels:\n      l: citty',
      /line 5, key "dimensions.d.levels.l": Unknown column "citty". Nearest: city/,
    ],
    [
      'facts: sales\ndimensions:\n  d: { date: city, levels: [mont] }',
      /line 3, key "dimensions.d.levels.0": .*Nearest: month/,
    ],
    [
      'facts: sales\ndimensions:\n  d: { numbr: units }',
      /line 3, key "dimensions.d.numbr": .*Nearest: number/,
    ],
    ['facts: sales\ndimensions:\n  d: {}', /line 3, .*needs one of/],
    [
      'facts: sales\ndimensions:\n  d: { levels: { all: city } }',
      /line 3, .*cannot be called "all"/,
    ],
    [
      'facts: sales\nmeasures:\n  m: { function: summ, of: units }',
      /line 3, key "measures.m.function": .*Nearest: sum/,
    ],
    ['facts: sales\nmeasures:\n  m: { function: sum }', /line 3, .*needs "of" or "expression"/],
    [
      'facts: sales\nmeasures:\n  m:\n    function: sum\n    expression: ?unit * 2',
      /line 5, .*Nearest: \?units/,
    ],
    ['facts: { class: "urn:Sale" }', /line 1, key "facts.class": Unknown class/],
    ['- facts', /must be a mapping/],
  ];
  const sources = [
    { name: 'sales.csv', content: 'city,units\nLinz,1\n' },
    { name: 'other.csv', content: 'a,b\n1,2\n' },
  ];
  const load = (content) => dataset.load(sources, { cube: { name: 'cube.yaml', content } });
  for (const [content, message] of cases)
    await refused(load(content), new RegExp(`^cube.yaml.*${message.source}`));
  await assert.rejects(load('facts: sales\nfacts: ['), { code: 'syntax', message: /cube.yaml/ });
  assert.equal(await dataset.countQuads(), 0);
});
