import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertExplained, oxigraphCopy } from '../support/explained-tables.js';
import { datasetWith, EX, linesOf, prefixes, testDatabase } from '../support/library.js';

const database = await testDatabase();
const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';

/** A cube of `:Sale`s by `:shop`, and a function that checks a table of it and gives its rows. */
async function sales(turtle, dimensions = { shop: { levels: { shop: ':shop' } } }) {
  const dataset = await datasetWith(database, `PREFIX rdfs: <${RDFS}>\n${turtle}`);
  await dataset.load([], { cube: { base: EX, prefixes, facts: { class: ':Sale' }, dimensions } });
  const store = await oxigraphCopy(dataset);
  return [async (request) => (await assertExplained(dataset, request, store)).rows, dataset];
}

const count = { name: 'n', function: 'count' };

test('the usual table is one GROUP BY, which reads the data and not a copy of the answer', async () => {
  const [, dataset] = await sales(
    ':a a :Sale; :shop "x"; :units 5. :b a :Sale; :shop "x"; :units 5.',
  );
  const query = await dataset.explainTable({
    by: ['shop.shop'],
    measures: [{ name: 'sold', function: 'sum', of: ':units' }],
  });
  assert.equal(
    query.slice(query.indexOf('SELECT')),
    `SELECT ?shop_shop (SUM(?units) AS ?sold)
WHERE {
  GRAPH ckr:global {
    ?cell ckr:hasAssertedModule ?module .
    ?cell dimension:shop ?shop .
    ?shop qc:key ?shop_shop .
  }
  GRAPH ?module {
    ?fact a :Sale .
    ?fact :units ?units .
  }
}
GROUP BY ?shop_shop
ORDER BY ?shop_shop
`,
  );
  await dataset.update(
    'DELETE { GRAPH ?g { :a :units 5 } } INSERT { GRAPH ?g { :a :units 7 } } WHERE { GRAPH ?g { :a :units 5 } }',
    { prefixes },
  );
  assert.deepEqual(await linesOf(dataset, query), ['"x" 12']);
});

test('paths of every kind are followed through modules and the default graph alike', async () => {
  const [table] = await sales(`
    :a a :Sale; :shop "x", "y"; :after :b; :topic :moss; :units 1; :part [ :units 2 ], [ :units 2 ].
    :b a :Sale; :shop "y"; :after :c; :topic :rdf, :moss; :units 10.
    :c a :Sale; :shop "z"; :after :old; :topic :alone.
    :old :after :older; :units 100. :older :after :a; :units 1000.
    :moss :broader :plants. :plants :broader :life. :note :about :a, :c.
    :archive { :moss :broader :plants. :old :units 100, 200. }`);
  const sum = (of) =>
    table({ by: ['shop.shop'], measures: [{ function: 'sum', of, name: 's' }], totals: true });
  assert.deepEqual((await sum(':after+/:units')).at(-1), [null, 3 * 1311]);
  for (const path of [
    ':after*/:units',
    ':after?/:units',
    ':part/:units|:units',
    '^:after/:units',
    '(:after?/:part?)+/:units',
    '^(:after/:after)/:units',
  ]) {
    await sum(path);
  }
  for (const path of [
    ':topic/:broader*',
    ':topic/(:broader|:broader)',
    '^:about',
    '!(a|:part|:shop|:units)',
    ':topic/^:topic',
  ]) {
    await table({ by: [path], measures: [count, { function: 'count', of: path }], totals: true });
  }
});

test('keys of several kinds, labels in several languages and shared keys keep their rows and order', async () => {
  const [table] = await sales(
    `:a a :Sale; :town "Bath"; :state :me; :code 10; :size 1. :b a :Sale; :town "Bath"; :state :uk; :code "9"; :size 2.
     :c a :Sale; :state :uk; :code :z, "(unknown)"; :size 3. :d a :Sale; :state :me; :code true; :size 4, 5, 6.
     :e a :Sale; :code "(unknown)", "2020-01-01"^^xsd:date; :size 70. :f a :Sale; :town "Ayr".
     :me rdfs:label "Maine"@en, "Le Maine"@fr.`,
    { place: { levels: { town: ':town', state: ':state' } } },
  );
  for (const by of ['place.town', ':code', ':state']) {
    const order = [`-${by}`];
    await table({ by: [by], measures: [count], labels: true, totals: true });
    await table({ by: [by, ':size'], measures: [count], order });
  }
  assert.deepEqual(await table({ where: { ':size': { from: 2, to: 69 } } }), [[3]]);
  const listed = await table({ facts: true, where: { 'place.state': ':me' }, order: ['-size'] });
  assert.deepEqual(
    listed.map((row) => row.slice(0, 3)),
    [
      [`<${EX}d>`, '"true"', 4],
      [`<${EX}a>`, 10, 1],
    ],
  );
});

test("users' text stays text, and their names may be those that the query would use", async () => {
  const awkward = '"} # \\ \\u0022 \n ?x . }';
  const text = JSON.stringify(awkward);
  const [table] = await sales(`:a a :Sale; :shop ${text}; :units 3. :b a :Sale; :shop "x".`);
  const measures = [
    { name: 'cell', function: 'count' },
    {
      name: 'none',
      function: 'max',
      expression: `CONCAT(?fact, ${text}) # }`,
      with: { fact: ':shop' },
    },
    {
      name: '} #\n',
      function: 'sum',
      expression: '-?module - -1 - (2 - 1)',
      with: { module: ':units' },
    },
    { name: 'fact', function: 'count', pattern: `?cell :shop ${text} # }` },
  ];
  const rows = await table({
    by: ['shop.shop'],
    where: { 'shop.shop': awkward },
    measures,
    totals: true,
  });
  assert.deepEqual(rows[0], [`"${awkward}"`, 1, `"${awkward}${awkward}"`, -3, 1]);
});

test('the total of nothing is a row, with counts of 0 and no other measure', async () => {
  const [table] = await sales(':a a :Sale; :shop "x"; :units 1. :b a :Sale; :shop "y"; :units 2.');
  const names = ['count', 'count-distinct', 'sum', 'avg', 'min', 'max', 'median', 'stddev'];
  const request = {
    measures: names.map((name) => ({ function: name, of: ':units' })),
    where: { ':units': { from: 3 } },
  };
  const empty = [0, 0, null, null, null, null, null, null];
  assert.deepEqual(await table(request), [empty]);
  assert.deepEqual(await table({ ...request, by: ['shop.shop'], totals: true }), [
    [null, ...empty],
  ]);
  assert.deepEqual(await table({ ...request, by: ['shop.shop'] }), []);
});

test('a standard deviation has all its digits at any magnitude, and floats add up as they read', async () => {
  const pairs = {
    a: '1e-140, 3e-140',
    b: '1e140, 3e140',
    c: '"0.1"^^xsd:float, "2.1"^^xsd:float',
    d: '1e15, 1000000000000002e0',
  };
  const [, dataset] = await sales(
    Object.entries(pairs)
      .map(([name, sizes]) => `:${name} a :Sale; :shop "${name}"; :size ${sizes}.`)
      .join('\n'),
  );
  const query = await dataset.explainTable({
    by: ['shop.shop'],
    measures: [{ function: 'stddev', of: ':size' }],
  });
  const found = (await linesOf(dataset, query)).map(
    (line) => Number(line.split('"')[3]) / Math.SQRT2,
  );
  assert.deepEqual(
    found.map((number) => Number(number.toPrecision(13))),
    [1e-140, 1e140, 1, 1],
  );
});

test("a table's links give their keys, also without a row and where a key is a link itself", async () => {
  const dataset = await datasetWith(database);
  const files = {
    sales: 'shop,units\n7,1\n7,2\n12,4\n30,8\n,16\n',
    shops: 'site,staff\n7,3\n12,4\n',
    sites: 'id,name\n7,Quay\n',
  };
  const tables = {
    sales: { links: { shop: 'shops' } },
    shops: { key: 'site', links: { site: 'sites' } },
    sites: { key: 'id', label: 'name' },
  };
  await dataset.load(
    Object.entries(files).map(([name, content]) => ({ name: `${name}.csv`, content })),
    { cube: { tables, facts: 'sales', dimensions: { shop: { levels: { shop: 'shop' } } } } },
  );
  const store = await oxigraphCopy(dataset);
  const measures = [
    { function: 'max', expression: 'STR(?shop)' },
    { function: 'count-distinct', of: 'shop' },
  ];
  for (const request of [
    { by: ['shop'], measures, totals: true },
    { by: ['shop/site'], measures, labels: true },
    { facts: true },
  ]) {
    await assertExplained(dataset, request, store);
  }
});

test('what no plain query can say is refused, with the reason', async () => {
  const chain = Array.from(
    { length: 40 },
    (_, i) => `:s${i} a :Sale; :shop ${i}; :after :s${i + 1}; :size "NaN"^^xsd:double.`,
  );
  const [, dataset] = await sales(chain.join('\n'));
  for (const [measure, message] of [
    [{ function: 'count', of: ':after+' }, /several graphs, for more than 32 steps/],
    [{ function: 'median', of: ':size' }, /NaN/],
    [{ function: 'count', pattern: '{ SELECT ?s { ?s :after ?o } LIMIT 1 }' }, /LIMIT or OFFSET/],
    [{ function: 'count', pattern: '?s :shop ?k LATERAL { ?s :after ?o }' }, /LATERAL/],
  ]) {
    await assert.rejects(dataset.explainTable({ measures: [measure] }), {
      code: 'unsupported',
      message,
    });
  }
});
