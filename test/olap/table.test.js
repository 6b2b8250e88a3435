import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  afterSteps,
  definedCube,
  refused,
  tableLines,
  tableWarnings,
} from '../support/defined-cubes.js';
import { collect, datasetWith, EX, rowOf, testDatabase } from '../support/library.js';

const database = await testDatabase();

const shop = await definedCube(
  database,
  {
    sales: `day,city,km/h,units,Net.Price
2020-01-31,Linz,5,5,0.1
2020-01-31,Linz,5,5,0.1
2020-02-01,Wien,20,2,0.1
2020-02-02,Graz,5,,
,Wien,,12,1.5
`,
  },
  {
    dimensions: {
      time: { date: 'day', levels: ['day', 'month'] },
      place: { levels: { city: 'city' } },
      speed: { number: 'km/h', bins: [10, 15, 100] },
    },
    measures: { n: { function: 'count' }, units: { function: 'sum', of: 'units' } },
  },
);
const lines = (request) => tableLines(shop, request);
const count = async (where) => Number(await lines({ measures: ['n'], where }));

const papers = await definedCube(
  database,
  `:p1 a :Sale ; :on :rdf, :moss ; :pages 10 ; :by :ann, :bob . :p2 a :Sale ; :on :rdf, :sql ; :pages 10 .
  :rdf :in :computing . :sql :in :computing . :moss :in :biology . :ann :age 30 . :bob :age 30 .`,
  {
    dimensions: { topic: { levels: { topic: ':on', field: ':on/:in' } } },
    measures: { pages: { function: 'sum', of: ':pages' } },
  },
);

/** All functions of these values, by name. */
async function measured(...values) {
  const cube = await definedCube(
    database,
    values.map((value, i) => `:f${i} a :Sale ; :v ${value} .`).join(''),
  );
  const names = ['count', 'count-distinct', 'sum', 'avg', 'min', 'max', 'median', 'stddev'];
  const [line] = await tableLines(cube, {
    measures: names.map((name) => ({ function: name, of: ':v' })),
  });
  return Object.fromEntries(line.split(' ').map((text, i) => [names[i], text]));
}

test('columns are the entries of "by" as variables, with their labels, and then the measures', async () => {
  const { variables, solutions } = await shop.table({
    by: ['time.month', 'km/h', 'Net.Price'],
    labels: true,
    limit: 1,
  });
  assert.deepEqual(variables, [
    'time_month',
    'time_month_label',
    'km_h',
    'km_h_label',
    'Net_Price',
    'Net_Price_label',
    'n',
    'units',
  ]);
  const [row] = (await collect(solutions)).map(rowOf);
  const ten = '"10"^^<http://www.w3.org/2001/XMLSchema#integer>';
  assert.deepEqual([row.time_month, row.units], ['"2020-01"', ten]);
  await refused(lines({ by: ['units'] }), /Two columns would be called "units"/);
});

test('a name is a level before it is a header', async () => {
  const cube = await definedCube(
    database,
    { t: 'a.b,c\nheader,level\n' },
    { dimensions: { a: { levels: { b: 'c' } } } },
  );
  assert.deepEqual(await tableLines(cube, { by: ['a.b'] }), ['level 1']);
});

test('missing values are skipped, and a measure without values is unbound', async () => {
  const measures = [
    'n',
    'units',
    ...['count', 'count-distinct', 'avg'].map((name) => ({ function: name, of: 'units' })),
  ];
  assert.deepEqual(await lines({ by: ['place.city'], measures }), [
    'Graz 1 - 0 0 -',
    'Linz 2 10 2 1 5.0',
    'Wien 2 14 2 2 7.0',
  ]);
  assert.deepEqual(await lines({ where: { 'place.city': 'Graz', 'time.month': '2020-01' } }), [
    '0 -',
  ]);
});

test("totals are SQL's ROLLUP or CUBE, each after its rows", async () => {
  const request = {
    by: ['time.month', 'speed.bin'],
    measures: ['n'],
    where: { 'time.month': { from: '2020' } },
  };
  const rolled = [
    '2020-01 <10 2',
    '2020-01 - 2',
    '2020-02 <10 1',
    '2020-02 15-100 1',
    '2020-02 - 2',
  ];
  assert.deepEqual(await lines({ ...request, totals: true }), [...rolled, '- - 4']);
  assert.deepEqual(await lines({ ...request, totals: 'cube' }), [
    ...rolled,
    '- <10 3',
    '- 15-100 1',
    '- - 4',
  ]);
});

test('a missing value sorts last in either direction, and the limit comes after the order', async () => {
  const ordered = (order, limit) =>
    lines({ by: ['place.city'], measures: ['units'], order, limit });
  assert.deepEqual(await ordered(['units']), ['Linz 10', 'Wien 14', 'Graz -']);
  assert.deepEqual(await ordered(['-units']), ['Wien 14', 'Linz 10', 'Graz -']);
  assert.deepEqual(await ordered(['-place.city'], 1), ['Wien 14']);
  assert.deepEqual(await lines({ by: ['km/h'], measures: ['n'], order: ['-km_h'] }), [
    '20 1',
    '5 3',
    '(unknown) 1',
  ]);
});

test('"where" takes a key, a list or an inclusive range, which never holds (unknown)', async () => {
  assert.equal(await count({ 'place.city': 'Linz' }), 2);
  assert.equal(await count({ 'place.city': ['Linz', 'Graz', 'Linz'] }), 3);
  assert.equal(await count({ 'time.day': '(unknown)' }), 1);
  assert.equal(await count({ 'time.day': { from: '2020-01-31', to: '2020-02-01' } }), 3);
  assert.equal(await count({ 'time.day': { to: '2020-02' } }), 4);
  assert.equal(await count({ day: { from: '2020-02' } }), 2);
  assert.equal(await count({ units: { from: 5 } }), 3);
  assert.equal(await count({ 'Net.Price': '0.10' }), 3);
});

test('a bin without facts can be asked for, and can bound a range', async () => {
  assert.equal(await count({ 'speed.bin': '10-15' }), 0);
  assert.equal(await count({ 'speed.bin': { from: '10-15', to: '>=100' } }), 1);
  const slow = await definedCube(
    database,
    { t: 'v\n1\n' },
    { dimensions: { d: { number: 'v', bins: [10, 20] } } },
  );
  assert.deepEqual(await tableLines(slow, { where: { 'd.bin': { from: '10-20' } } }), ['0']);
});

test('a fact counts once in each row that covers it', async () => {
  assert.deepEqual(await tableLines(papers, { by: ['topic.field'], totals: true }), [
    ':biology 10',
    ':computing 20',
    '- 20',
  ]);
  assert.deepEqual(await tableLines(papers, { by: [':on'], totals: true }), [
    ':moss 10',
    ':rdf 20',
    ':sql 10',
    '- 20',
  ]);
  assert.deepEqual(
    await tableLines(papers, { where: { 'topic.topic': [':rdf', 'sql', `${EX}moss`] } }),
    ['20'],
  );
});

test('the entries of one dimension hold along one chain of members', async () => {
  assert.deepEqual(await tableLines(papers, { by: ['topic.field', 'topic.topic'] }), [
    ':biology :moss 10',
    ':computing :rdf 20',
    ':computing :sql 10',
  ]);
  assert.deepEqual(
    await tableLines(papers, { where: { 'topic.field': ':biology', 'topic.topic': ':rdf' } }),
    ['-'],
  );
});

test('a path gives a value for each way along it, and an error in an expression gives none', async () => {
  const measures = [
    { name: 'ages', function: 'sum', of: ':by/:age' },
    {
      name: 'products',
      function: 'sum',
      expression: '?a * ?p',
      with: { a: ':by/:age', p: ':pages' },
    },
  ];
  assert.deepEqual(await tableLines(papers, { measures }), ['60 600']);
  assert.deepEqual(
    await lines({ measures: [{ function: 'count', expression: '?Net_Price / (?km_h - 5)' }] }),
    ['1'],
  );
});

test('integers and decimals stay exact, however large or long', async () => {
  const { sum, median, max, avg } = await measured(
    '9007199254740993',
    '9007199254740992',
    '-1',
    '9007199254740995',
  );
  assert.deepEqual(
    [sum, median, max, avg],
    ['27021597764222979', '9007199254740992.5', '9007199254740995', '6755399441055744.75'],
  );
  assert.equal(
    (await measured('0.1', '0.2', '0.000000000000000000000000000001')).sum,
    '0.300000000000000000000000000001',
  );
  assert.equal(Number((await measured('1e16', '1e0', '-1e16')).sum), 1);
});

test("the standard deviation is a sample's, and rounding neither makes nor hides one", async () => {
  const stddev = async (...values) => Number((await measured(...values)).stddev);
  assert.equal(await stddev(1, 3, 5), 2);
  assert.equal(await stddev('0.1', '0.1', '0.1'), 0);
  assert.equal(await stddev('1e-1', '1e-1', '1e-1'), 0);
  assert.equal(await stddev('9007199254740993', '9007199254740992', '9007199254740991'), 1);
  assert.equal((await measured(1)).stddev, '-');
});

test('"facts" lists each fact behind a number once', async () => {
  const listed = await lines({ facts: true, where: { 'place.city': 'Wien' }, order: ['units'] });
  assert.deepEqual(
    listed.map((line) => line.replace(/^:sales\/\S+ /, '')),
    ['2020-02-01 Wien 20 2 0.1', '- Wien - 12 1.5'],
  );
  const request = { facts: true, where: { 'topic.field': ':computing' }, order: ['fact'] };
  assert.deepEqual(await tableLines(papers, request), [':p1 :ann :moss 10', ':p2 - :rdf 10']);
  assert.deepEqual(await tableWarnings(papers, request), ['values-left-out 3']);
});

test('a table warns of what may not be meant, and "strict" refuses that', async () => {
  const someUnknown = { where: { 'place.city': ['Linz', 'Lienz'] } };
  assert.deepEqual(await tableWarnings(shop, someUnknown), ['unknown-key 1']);
  assert.deepEqual(await tableWarnings(shop, { where: { 'time.day': '1999-01-01' } }), [
    'unknown-key 1',
  ]);
  assert.deepEqual(
    await tableWarnings(shop, { measures: [{ function: 'sum', expression: '?city + 1' }] }),
    ['no-values 1'],
  );
  assert.deepEqual(await tableWarnings(shop, { facts: true, totals: true }), ['idle-parameter 1']);
  assert.deepEqual(await tableWarnings(shop, { by: ['time.day'], totals: true }), []);
  await refused(shop.table(someUnknown, { strict: true }), /Lienz/);
});

test('a wrong request names the parameter and the cause', async () => {
  const own = (measure) => ({ measures: [{ function: 'sum', ...measure }] });
  const cases = [
    [{ by: ['time.mont'] }, /"by\[0\]".*Nearest: time.month/],
    [{ by: ['time'] }, /DIMENSION.LEVEL: .*time.month/],
    [{ by: ['month'] }, /DIMENSION.LEVEL: time.month\.$/],
    [{ by: ['sales:unit'] }, /Unknown property sales:unit. Nearest: sales:units/],
    [{ by: ['sales:units/'] }, /no SPARQL property path/],
    [{ measures: ['unit'] }, /"measures\[0\]".*Nearest: units/],
    [{ measures: [] }, /needs at least one/],
    [{ order: ['-unit'] }, /"order\[0\]".*Nearest: units/],
    [{ where: { 'place.city': 'Lienz' } }, /Unknown key "Lienz". Nearest: Linz/],
    [{ where: { 'speed.bin': '10-16' } }, /Nearest: 10-15/],
    [{ where: { 'speed.bin': { from: 10 } } }, /between two of <10, 10-15, 15-100, >=100/],
    [{ where: { 'time.month': 'June' } }, /"June" is no month/],
    [{ where: { 'time.day': '2020-01' } }, /is no day/],
    [{ where: { units: { from: 'few' } } }, /"few" is no number/],
    [{ where: { day: { from: 'soon' } } }, /"soon" is no date/],
    [{ where: { units: {} } }, /needs "from" or "to"/],
    [
      {
        by: [...Array(11).keys()].map((i) => `${'('.repeat(i)}sales:city${')'.repeat(i)}`),
        totals: 'cube',
      },
      /at most 10/,
    ],
    [own({ of: 'city' }), /sum takes numbers, but <.*> has the value "\w+"/],
    [own({ of: 'units', expression: '1' }), /not both/],
    [own({ of: 'units', with: { a: 'units' } }), /"with" has no effect/],
    [own({ of: 'units', per: 'cell' }), /"per" has no effect/],
    [own({ expression: '1', with: { a: 'units' } }), /has no \?a/],
    [own({ expression: '1 +' }), /no SPARQL expression/],
    [own({ expression: '1, 2' }), /not one SPARQL expression/],
    [own({ expression: '1) || (2' }), /not one SPARQL expression/],
    [own({ expression: 'RAND()' }), /same value each time/],
    [own({ expression: 'EXISTS { ?units ?p ?o }' }), /cannot hold EXISTS/],
    [own({ of: 'units', pattern: '?s ?p ?o' }), /one of its variables/],
    [own({ of: '?x', pattern: '?s ?p ?o' }), /Unknown variable \?x/],
    [
      { by: ['city'], ...own({ of: '?o', pattern: '?s sales:units ?o' }) },
      /cannot be split by the path/,
    ],
    [[], /JSON object/],
  ];
  for (const [request, message] of cases) await refused(lines(request), message);
  await refused(tableLines(await datasetWith(database, ':a :b :c .'), {}), /has no cube/);
});

test('a local name that fits two nodes is refused', async () => {
  const cube = await definedCube(database, ':f a :Sale ; :v :a, <urn:x:a> .');
  await refused(tableLines(cube, { where: { ':v': 'a' } }), /could be/);
});

test('a pattern is matched in the cells of a defined cube too', async () => {
  const measures = [
    'pages',
    { name: 'authors', function: 'count', pattern: '?paper :by ?author . ?author :age 30' },
  ];
  assert.deepEqual(await tableLines(papers, { by: ['topic.field'], measures, totals: true }), [
    ':biology 10 2',
    ':computing 20 2',
    '- 20 2',
  ]);
});

const airport = await datasetWith(
  database,
  `PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  :Strip rdfs:subClassOf :Runway .
  <http://dkm.fbk.eu/ckr/meta#global> {
    :time rdfs:subPropertyOf olap:hasDimensionAttributeValue .
    :mon olap:atLevel :Day ; olap:directlyRollsUpTo :june . :tue olap:atLevel :Day ; olap:directlyRollsUpTo :june .
    :june olap:atLevel :Month .
    :c1 a olap:Cell ; :time :mon . :c2 a olap:Cell ; :time :tue . :c3 a olap:Cell ; :time :june .
  }
  :c1-mod { :shop :sold 5 . :r2 a :Strip ; :closedBy :snow }
  :c2-mod { :shop :sold 5 }
  :c3-mod { :shop :sold 2 . :r1 a :Runway ; :closedBy :works }`,
);
const DAYS = { by: [{ dimension: ':time', level: ':Day' }], totals: true };
const SOLD = [{ function: 'sum', of: ':sold' }];
const CLOSED = { function: 'count', of: '?r', pattern: '?r a :Runway ; :closedBy ?c' };

test("without a definition each cell's statement counts once, and a cell above the level is (unknown)", async () => {
  assert.deepEqual(await tableLines(airport, { ...DAYS, measures: SOLD }), [
    ':mon 5',
    ':tue 5',
    '(unknown) 2',
    '- 12',
  ]);
  assert.deepEqual(await tableLines(airport, { measures: SOLD, where: { ':time': ':june' } }), [
    '12',
  ]);
  assert.deepEqual(
    await tableLines(airport, { measures: SOLD, where: { ':time': ':tue' }, facts: true }),
    [':c2 :shop :sold 5'],
  );
});

test('a cell in which a pattern has no solution is not listed', async () => {
  const measures = [{ function: 'count', pattern: '?r :closedBy :snow', per: 'cell' }];
  assert.deepEqual(await tableLines(airport, { measures, facts: true }), [':c1 :r2']);
});

test('a solution counts once in a row, inherited and inferred ones too, or else in each cell', async () => {
  const measures = [CLOSED, { ...CLOSED, name: 'days', per: 'cell' }];
  const inferred = await afterSteps(database, airport, { operator: 'infer' });
  assert.deepEqual(await tableLines(airport, { ...DAYS, measures }), [
    ':mon 1 1',
    ':tue 1 1',
    '(unknown) 1 1',
    '- 1 3',
  ]);
  assert.deepEqual(await tableLines(inferred, { ...DAYS, measures }), [
    ':mon 2 2',
    ':tue 1 1',
    '(unknown) 1 1',
    '- 2 4',
  ]);
});

test('a pattern counts in every cell that a statement does, on a chain that stops short too', async () => {
  const cube = await datasetWith(
    database,
    `PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#>
    <http://dkm.fbk.eu/ckr/meta#global> {
      :at <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> olap:hasDimensionAttributeValue .
      :shop olap:directlyRollsUpTo :linz, :web . :linz olap:directlyRollsUpTo :austria .
      :linz olap:atLevel :City . :web olap:atLevel :City . :austria olap:atLevel :Land .
      :c a olap:Cell ; :at :shop .
    }
    :c-mod { :shop :sold 5 }`,
  );
  const measures = [...SOLD, { function: 'sum', of: '?v', pattern: '?s :sold ?v' }];
  assert.deepEqual(
    await tableLines(cube, { by: ['at.City'], measures, where: { 'at.Land': '(unknown)' } }),
    [':web 5 5'],
  );
});

test('a wrong request to a cube without a definition names the cause', async () => {
  const cases = [
    [{}, /defines none/],
    [{ measures: [{ function: 'count' }] }, /needs a property/],
    [{ measures: [{ function: 'sum', of: ':sol' }] }, /Nearest: <http:\/\/example.org\/sold>/],
    [
      { measures: SOLD, by: [{ dimension: ':time', level: ':Dai' }] },
      /Nearest: <http:\/\/example.org\/Day>/,
    ],
    [{ measures: SOLD, by: [{ dimension: ':tim', level: ':Day' }] }, /Unknown dimension/],
    [{ measures: SOLD, where: { ':time': [':mon', ':june'] } }, /several levels/],
    [{ measures: SOLD, where: { ':time': ':may' } }, /No level has such a member/],
    [{ measures: [CLOSED, ...SOLD], facts: true }, /cannot be listed/],
  ];
  for (const [request, message] of cases) await refused(tableLines(airport, request), message);
  const global = [{ function: 'count', of: 'http://www.w3.org/2000/01/rdf-schema#subClassOf' }];
  assert.deepEqual(await tableWarnings(airport, { measures: global }), ['no-values 1']);
});
