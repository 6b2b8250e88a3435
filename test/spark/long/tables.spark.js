/** The cases of tables on Spark that random cubes do not reach, against the embedded engine. */
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { definedCube, tableLines, tableWarnings } from '../../support/defined-cubes.js';
import { datasetWith, EX } from '../../support/library.js';
import { rowsOf } from '../../support/same-table.js';
import {
  afterBoth,
  assertSameTable,
  embeddedDatabase,
  onBoth,
  sparkTables,
} from '../../support/spark-tables.js';

const ofDefinition = async (data, definition) =>
  onBoth(await definedCube(embeddedDatabase, data, definition));

const sales = await ofDefinition(
  `:a a :Sale ; :shop :north ; :n 9007199254740993 ; :x 1e0 ; :tag "b", "a" ; :item [ :price 1.50 ; :part [ :price 2 ] ] .
  :b a :Sale ; :shop :north, :south ; :n 9007199254740991 ; :x "INF"^^xsd:double ; :tag "(unknown)" ; :next :a .
  :c a :Sale ; :shop :south ; :n +009007199254740992 ; :x "0.1"^^xsd:float ; :next :b ; :tag 7 .
  :d a :Sale ; :next :d ; :n -.000000000000000000000000000000000000000001 .
  :north :in :land ; rdfs:label "Nord"@de, "North"@en . :south :in :land .`,
  {
    dimensions: { seller: { levels: { shop: ':shop', land: ':shop/:in' } } },
    measures: {
      sales: { function: 'count' },
      spread: { function: 'stddev', of: ':n' },
      middle: { function: 'median', of: ':n' },
      price: { function: 'avg', of: ':item/:part?/:price' },
      third: { function: 'sum', expression: '?p / 7', with: { p: ':item/:price' } },
    },
  },
);

test('long numbers stay exact, and lists of several measures are read side by side', async () => {
  const own = ['sum', 'min', 'max', 'avg'].map((name) => ({ function: name, of: ':x' }));
  const measures = ['sales', 'spread', 'middle', 'price', 'third', ...own];
  const { rows } = await assertSameTable(sales, {
    by: ['seller.shop'],
    measures,
    totals: true,
    labels: true,
  });
  assert.equal(rows.length, 4);
});

test('every kind of path leads where it does in the embedded engine', async () => {
  const paths = [':next+', '^:next', ':next*/:shop', '(:shop|:shop/:in)', '!(a|:n|:item)'];
  const measures = paths.map((of, i) => ({ name: `m${i}`, function: 'count', of }));
  assert.ok((await assertSameTable(sales, { by: [':tag', ':shop'], measures, labels: true })).rows);
});

test('"except" and "contains" select the same facts, also where one has several members', async () => {
  for (const where of [
    { 'seller.shop': { except: [`${EX}north`] } },
    { 'seller.land': { except: ['(unknown)'] }, ':tag': { except: ['a', 'z'] } },
    { 'seller.shop': { contains: 'nor' } },
  ]) {
    for (const request of [
      { by: ['seller.shop'], measures: ['sales', 'middle'], totals: true },
      { facts: true },
      { cells: true },
    ]) {
      const { rows } = await assertSameTable(sales, { ...request, where });
      assert.ok(rows.length > 0);
    }
  }
});

test('refusals and warnings are the same', async () => {
  for (const request of [
    { measures: [{ function: 'sum', of: '^:next/^:next/:shop' }] },
    { measures: [{ function: 'sum', of: ':tog' }] },
    { by: ['seller.shp'] },
    { measures: ['sales'], order: ['nothing'] },
    { where: { 'seller.shop': 'west' } },
  ]) {
    assert.ok((await assertSameTable(sales, request)).refusal);
  }
  const measures = [{ function: 'max', expression: '?x / "a"', with: { x: ':x' } }];
  const warned = { measures, where: { ':tag': ['a', 'A'] } };
  assert.equal((await assertSameTable(sales, warned)).warnings.length, 2);
  await assert.rejects(sales.spark.table(warned, { strict: true }), { message: /no-values/ });
});

test('facts are listed in order, with a warning of the values left out', async () => {
  const request = { facts: true, where: { 'seller.shop': 'south' }, order: ['-n'], totals: true };
  assert.equal((await assertSameTable(sales, request)).warnings.length, 2);
  assert.equal((await assertSameTable(sales, { ...request, order: [], limit: 1 })).rows.length, 1);
});

test("a roll-up takes the facts' blank nodes, and two give what one gives", async () => {
  const shops = await afterBoth(sales, { operator: 'roll-up', levels: { seller: 'shop' } });
  const measures = ['sales', 'spread', 'price', 'third'];
  assert.ok((await assertSameTable(shops, { by: ['seller.shop'], measures, totals: true })).rows);
  assert.match((await assertSameTable(shops, { measures: ['middle'] })).refusal, /combined/);
  const lands = await afterBoth(shops, { operator: 'roll-up', levels: { seller: 'land' } });
  assert.equal((await assertSameTable(lands, { by: ['seller.land'] })).warnings.length, 1);
  assert.match((await assertSameTable(lands, { by: ['seller.shop'] })).refusal, /out of reach/);
});

test('an abstraction aggregates measures with expressions and long paths', async () => {
  const aggregates = [{ measure: 'price' }, { measure: 'third' }];
  const abstraction = { operator: 'replace-by-grouping', groupingProperty: ':shop', aggregates };
  const both = await afterBoth(sales, {
    operator: 'roll-up',
    levels: { seller: 'land' },
    abstraction,
  });
  const query = `SELECT ?s ?p ?o { GRAPH ?g { ?s ?p ?o } FILTER STRSTARTS(STR(?p), "${EX}cube/measure/") } ORDER BY ?s ?p`;
  const [wanted, actual] = [both.embedded, both.spark].map(async (view) =>
    (await view.serializeQuery(query, { resultFormat: 'tsv' })).text(),
  );
  assert.match(await wanted, /third/);
  assert.equal(await actual, await wanted);
});

test('a link to facts that a slice has taken warns', async () => {
  const staff = await ofDefinition(
    { staff: 'id,team,manager,pay\n1,a,1,9\n2,b,1,5\n3,b,2,4\n' },
    {
      tables: { staff: { key: 'id', links: { manager: 'staff' } } },
      dimensions: { team: { levels: { team: 'team' } } },
    },
  );
  const sliced = await afterBoth(staff, { operator: 'slice-dice', coordinates: [{ team: 'b' }] });
  const request = { by: ['manager'], measures: [{ function: 'sum', of: 'manager/pay' }] };
  assert.match((await assertSameTable(sliced, request)).warnings[0], /^facts-gone 1/);
  assert.equal((await assertSameTable(staff, { facts: true })).rows.length, 3);
});

test('after an update of what places facts, tables warn until the cube is built again', async () => {
  const { spark } = await ofDefinition(':a a :Sale ; :shop 1 ; :n 5 .', {
    dimensions: { seller: { levels: { shop: ':shop' } } },
  });
  const set = (name) =>
    spark.update(`PREFIX : <${EX}> DELETE { GRAPH ?g { :a ${name} ?o } }
      INSERT { GRAPH ?g { :a ${name} 2 } } WHERE { GRAPH ?g { :a ${name} ?o } }`);
  const request = { by: ['seller.shop'], measures: [{ function: 'sum', of: ':n' }] };
  await set(':n');
  assert.deepEqual(await tableWarnings(spark, request), []);
  assert.deepEqual(await tableLines(spark, request), ['1 2']);
  await set(':shop');
  assert.deepEqual(await tableWarnings(spark, request), ['facts-misplaced 1']);
  const built = await spark.transform({ steps: [{ operator: 'build-cube' }] });
  assert.deepEqual(await tableWarnings(built, request), []);
  assert.deepEqual(await tableLines(built, request), ['2 2']);
  built.close();
});

test('extremes are found among more values than Node holds', async () => {
  const lines = Array.from({ length: 21_000 }, (_, i) => `:f${i % 50} :n ${(i * 7919) % 21_001} .`);
  const facts = Array.from({ length: 50 }, (_, i) => `:f${i} a :Sale ; :shop ${i % 3} .`);
  const both = await ofDefinition([...facts, ...lines].join('\n'), {
    dimensions: { seller: { levels: { shop: ':shop' } } },
  });
  const measures = ['min', 'max', 'median'].map((name) => ({ function: name, of: ':n' }));
  assert.ok((await assertSameTable(both, { by: ['seller.shop'], measures, totals: true })).rows);
});

test('a malformed cube is refused in the same words', async () => {
  const head = `PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#> PREFIX ckr: <http://dkm.fbk.eu/ckr/meta#>
    ckr:global { :x <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> olap:hasDimensionAttributeValue .
    :c1 a olap:Cell ; :x :m1 . :c2 a olap:Cell .`;
  for (const rest of [
    '',
    ':c2 :x :m1 .',
    ':c2 :x :m2, :m3 .',
    ':c2 :x :m2 ; ckr:hasAssertedModule :c1-mod . :c1-mod :p 1',
  ]) {
    const both = await onBoth(await datasetWith(embeddedDatabase, `${head} ${rest} }`));
    assert.match((await assertSameTable(both, {})).refusal, /malformed/);
  }
});

test('pages of the cube list each cell once', async () => {
  const whole = await sales.spark.cube();
  const pages = [0, 2].map((offset) => sales.spark.cube({ offset, limit: 2 }));
  assert.deepEqual(
    (await Promise.all(pages)).flatMap(({ cells }) => cells),
    whole.cells,
  );
  const byName = ({ cells }) => cells.toSorted((a, b) => (a.iri < b.iri ? -1 : 1));
  assert.deepEqual(byName(whole), byName(await sales.embedded.cube()));
  assert.equal(whole.cellCount, 3);
  const cell = whole.cells[1].iri;
  assert.deepEqual((await sales.spark.cube({ cell })).cells, [whole.cells[1]]);
  await assert.rejects(sales.spark.cube({ cell: EX }), {
    message: /Unknown cell .* Nearest: <urn/,
  });
});

test('the SPARQL of a table gives its rows', async () => {
  const request = { by: ['seller.land'], measures: ['sales'] };
  const view = { table: async () => sales.spark.query(await sales.spark.explainTable(request)) };
  assert.deepEqual(await rowsOf(view), await rowsOf(sales.embedded, request));
});

test('tables go on after scratch/ was emptied, after a timeout, and side by side', async () => {
  const request = { by: ['seller.land'], measures: ['sales', 'price'] };
  const wanted = await tableLines(sales.embedded, request);
  assert.deepEqual(await tableLines(sales.spark, request), wanted);
  rmSync(join(sparkTables.warehouse.root.replace('file:', ''), 'scratch'), { recursive: true });
  await assert.rejects(sales.spark.table(request, { timeout: 0.001 }), { code: 'limit' });
  const both = await Promise.all([0, 1].map(() => tableLines(sales.spark, request)));
  assert.deepEqual(both, [wanted, wanted]);
});
