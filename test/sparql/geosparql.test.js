/** `test/clients/python_geometry.py` compares the geometry itself with Shapely and pyproj. */
import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { geometryIndex } from '#dist/sparql/spatial/geometry-index.js';
import fc from 'fast-check';
import { answer, loadSearches, snapshotOf, snapshotWithDelta } from '../support/in-process.js';
import { datasetWith, linesOf, testDatabase } from '../support/library.js';
import { setThresholds, TINY } from '../support/thresholds.js';

const GEO = 'http://www.opengis.net/ont/geosparql#';
const EPSG = '<http://www.opengis.net/def/crs/EPSG/0/4326>';
const PREFIXES = `PREFIX geo: <${GEO}> PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
  PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/>`;
const wkt = (text) => `"${text}"^^<${GEO}wktLiteral>`;
const json = (value) => `${JSON.stringify(JSON.stringify(value))}^^<${GEO}geoJSONLiteral>`;
const square = (x, y, side) =>
  wkt(
    `POLYGON((${x} ${y}, ${x + side} ${y}, ${x + side} ${y + side}, ${x} ${y + side}, ${x} ${y}))`,
  );

await loadSearches();

const NOTHING = snapshotOf('');
const valueOf = (expression) => answer(NOTHING, `${PREFIXES} SELECT (${expression} AS ?v) {}`)[0].v;
const numberOf = (expression) => parseFloat(valueOf(expression).slice(1));
const executionOf = (snapshot, where) =>
  new Execution(snapshot, parseQuery(`${PREFIXES} SELECT * { ${where} }`));
const isSearched = (snapshot, where) =>
  JSON.stringify(executionOf(snapshot, where).explain(false)).includes('spatial search');

afterEach(() => setThresholds());

test('a result has the datatype and the axis order of the first argument', () => {
  const swapped = wkt(`${EPSG} LINESTRING(48 16, 50 16)`);
  assert.equal(valueOf(`geof:centroid(${swapped})`), wkt(`${EPSG} POINT(49 16)`));
  const line = { type: 'LineString', coordinates: [48, 50].map((y) => [16, y]) };
  assert.equal(valueOf(`geof:asGeoJSON(${swapped})`), json(line));
  assert.equal(
    valueOf(`geof:intersection(${json(line)}, ${wkt('point (16 49)')})`),
    json({ type: 'Point', coordinates: [16, 49] }),
  );
  const high = json({ type: 'MultiPoint', coordinates: [[1, 2, 3]] });
  assert.equal(valueOf(`geof:asWKT(${high})`), wkt('MULTIPOINT Z ((1 2 3))'));
});

test('a degree of the equator has its length on the ellipsoid, in any unit and across the antimeridian', () => {
  const metres = (6378137 * Math.PI) / 180;
  const ends = `${wkt('POINT(179.5 0)')}, ${wkt('POINT(-179.5 0)')}`;
  assert.ok(Math.abs(numberOf(`geof:metricDistance(${ends})`) - metres) < 1e-6);
  assert.ok(Math.abs(numberOf(`geof:distance(${ends}, uom:nauticalMile)`) - metres / 1852) < 1e-9);
  assert.equal(numberOf(`geof:metricDistance(${wkt('POINT(-175 1)')}, ${square(170, 0, 20)})`), 0);
  assert.equal(
    valueOf(`geof:metricDistance(${wkt('POINT(0 91)')}, ${wkt('POINT(0 0)')})`),
    undefined,
  );
  assert.equal(valueOf(`geof:metricDistance(${wkt('')}, ${wkt('POINT(0 0)')})`), undefined);
});

test('what is no geometry is an error, and as a constant says why', () => {
  for (const [term, reason] of [
    [wkt('POINT(1)'), /a number.* at character 8/],
    [wkt('POINT(1 2) x'), /the end is expected/],
    [wkt('POINT(1 1e999)'), /a number/],
    [wkt('POLYGON((0 0, 1 0, 1 1, 0 1))'), /must end where it starts/],
    [wkt('<http://www.opengis.net/def/crs/EPSG/0/3857> POINT(1 2)'), /3857.*only CRS84/],
    [wkt('GEOMETRYCOLLECTION('.repeat(5000)), /nested too deeply/],
    [json({ type: 'Polygon', coordinates: [[1, 2]] }), /not nested as a Polygon/],
    [json({ type: 'Feature' }), /"Feature" is no type/],
    ['"POINT(1 2)"', /neither a geo:wktLiteral/],
  ]) {
    assert.equal(valueOf(`geof:envelope(${term})`), undefined);
    const [{ code, message }] = executionOf(NOTHING, `FILTER geof:sfWithin(?a, ${term})`).warnings;
    assert.equal(code, 'invalid-geometry');
    assert.match(message, reason);
  }
  const warningOf = (where) => executionOf(NOTHING, where).warnings[0].message;
  assert.match(warningOf('FILTER (geof:distance(?a, ?b, uom:ell) < 1)'), /no unit/);
  assert.match(warningOf('FILTER geof:relate(?a, ?b, "T*")'), /nine of/);
  assert.match(warningOf('?a geo:sfWithin ?b'), /only stated triples/);
});

test('the index changes no answer, over graphs, shards and a delta', () => {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed: 1, numRuns: 5000 });
  let drawn = 0;
  const below = (end) => numbers[drawn++ % numbers.length] % end;
  const dice = {
    pick: (all) => all[below(all.length)],
    chance: (share) => below(100) < 100 * share,
  };
  const makers = [
    (x, y) => wkt(`POINT(${x} ${y})`),
    (x, y) => wkt(`${EPSG} Point ( ${y}.50 ${x}.00000000000000000001)`),
    (x, y) => wkt(`POINT(${x}e0 +${y})`),
    (x, y) => json({ type: 'Point', coordinates: [x, y] }),
    (x, y) => square(x, y, 1 + below(3)),
    (x, y) => square(x, y, 2),
    (x, y) => wkt(`LINESTRING(${x - 1} ${y + 0.5}, ${x + 2} ${below(3)})`),
    (x, y) => wkt(`GEOMETRYCOLLECTION(POINT(${x} ${y}), LINESTRING(${x} 0, ${x} 1))`),
    () => dice.pick([wkt('POINT EMPTY'), wkt(''), wkt('POINT(1 2 x)'), '"text"', '<urn:x>']),
  ];
  const quads = Array.from({ length: 45 }, (_, i) => ({
    subject: `<urn:s${below(30)}>`,
    predicate: '<urn:at>',
    object: makers[i % makers.length](dice.pick([177, 178, 179, -180, -179]), below(3)),
    graph: dice.pick([undefined, undefined, '<urn:g>', '<urn:h>']),
  }));
  const snapshot = snapshotWithDelta(quads, 3, dice);
  const filters = [
    ...'Equals Intersects Touches Within Contains Overlaps Crosses'
      .split(' ')
      .map((name) => `geof:sf${name}(?a, ?b)`),
    'geof:relate(?a, ?b, "0********")',
    'geof:metricDistance(?a, ?b) <= 120000',
    '1.5 > geof:distance(?b, ?a, uom:degree)',
  ];
  const near = `geof:distance(?a, ${wkt('POINT(180 1)')}, uom:kilometre) < 200`;
  for (const where of [
    ...filters.map((filter) => `?s <urn:at> ?a . GRAPH ?g { ?t <urn:at> ?b } FILTER (${filter})`),
    `GRAPH ?g { ?s <urn:at> ?a . ?t <urn:at> ?b } FILTER geof:sfIntersects(?a, ?b)`,
    `?s <urn:at> ?a OPTIONAL { GRAPH <urn:g> { ?t <urn:at> ?b } FILTER geof:sfWithin(?a, ?b) }`,
    `?s <urn:at> ?a FILTER NOT EXISTS { ?t <urn:at> ?b FILTER geof:sfTouches(?b, ?a) }`,
    `?s <urn:at> ?a FILTER (${near})`,
    `?s <urn:at> ?a FILTER geof:sfWithin(?a, geof:buffer(${wkt('POINT(180 1)')}, 2e5, uom:metre))`,
    `?s <urn:at> ?a BIND (geof:metricDistance(?a, ${wkt('POINT(180 1)')}) / 1000 AS ?b) FILTER (?b < 200)`,
    `?s <urn:at> ?a . ?t <urn:at> ?b BIND (geof:metricDistance(?a, ?b) AS ?d) BIND (?d AS ?g)
       ?t <urn:at> ?c OPTIONAL { ?s <urn:no> ?e } FILTER (2e5 >= ?d && ?d > 0)`,
    `?s <urn:at> ?a . ?t <urn:at> ?b BIND (geof:sfWithin(?a, ?b) AS ?g) FILTER (?g)`,
    `BIND (1/0 AS ?b) ?s <urn:at> ?a OPTIONAL { ?t <urn:at> ?b } FILTER geof:sfEquals(?a, ?b)`,
  ]) {
    const [off, on] = ['off', 'on'].map((state) => {
      setThresholds({ indexes: { geometry: state } });
      assert.equal(isSearched(snapshot, where), state === 'on', where);
      const rows = answer(snapshot, `${PREFIXES} SELECT ?s ?a ?t ?b ?g { ${where} }`);
      return rows.map((row) => JSON.stringify(row)).sort();
    });
    assert.ok(off.length > 0, where);
    assert.deepEqual(on, off, where);
  }
});

const GRID = Array.from(
  { length: 5000 },
  (_, i) => `<urn:p${i}> <urn:at> ${wkt(`POINT(${i % 100} ${Math.floor(i / 100)})`)} .\n`,
).join('');

test('the index is built for a search, and not for a lookup or a disjointness', () => {
  const snapshot = snapshotOf(`${GRID}<urn:x> <urn:has> <urn:p1> .\n`);
  const filter = (name) => `FILTER geof:${name}(?a, ${square(0, 0, 2)})`;
  const { builds } = geometryIndex;
  assert.ok(!isSearched(snapshot, `<urn:x> <urn:has> ?s . ?s <urn:at> ?a ${filter('sfWithin')}`));
  assert.ok(!isSearched(snapshot, `?s <urn:at> ?a ${filter('sfDisjoint')}`));
  assert.ok(isSearched(snapshot, `?s <urn:at> ?a ${filter('sfWithin')}`));
  assert.equal(geometryIndex.builds, builds);
});

test('a filter on a BIND keeps the rows whose variable another pattern binds', () => {
  const snapshot = snapshotOf('<urn:s> <urn:at> "nowhere" .\n<urn:s> <urn:far> "1" .');
  for (const later of ['?s <urn:far> ?d', 'OPTIONAL { ?s <urn:far> ?d }']) {
    const where = `?s <urn:at> ?a BIND (geof:metricDistance(?a, ?a) AS ?d) ${later} FILTER (?d < "2")`;
    assert.equal(answer(snapshot, `${PREFIXES} SELECT ?s { ${where} }`).length, 1, later);
  }
});

const database = await testDatabase();

test('a filter sees each write, while the index stays', async () => {
  const dataset = await datasetWith(database);
  await dataset.load({ content: GRID, format: 'ntriples' });
  const within = () =>
    linesOf(
      dataset,
      `${PREFIXES} SELECT ?s { ?s <urn:at> ?a FILTER geof:sfWithin(?a, ${square(0, 0, 2)}) }`,
    );
  const listed = () => dataset.describe().indexes.filter(({ name }) => name === 'geometry');
  assert.deepEqual(await within(), ['<urn:p101>']);
  await dataset.update(`INSERT DATA { <urn:new> <urn:at> ${wkt('POINT(0.5 0.5)')} }`);
  const before = listed();
  assert.equal(before.length, 1);
  assert.deepEqual(await within(), ['<urn:new>', '<urn:p101>']);
  await dataset.update('DELETE WHERE { <urn:p101> ?p ?o }');
  assert.deepEqual(await within(), ['<urn:new>']);
  assert.deepEqual(listed(), before);
});

test('the index outlives folds, and gives a geometry once that was removed and put back', async () => {
  setThresholds(TINY);
  const dataset = await datasetWith(await testDatabase());
  const fold = () => dataset.update('INSERT { ?s <urn:copy> [] } WHERE { ?s <urn:at> ?a }');
  await dataset.load({ content: GRID, format: 'ntriples' });
  const filter = `FILTER geof:sfWithin(?a, ${square(0, 0, 2)})`;
  const within = () => linesOf(dataset, `${PREFIXES} SELECT ?s { ?s <urn:at> ?a ${filter} }`);
  const listed = (wanted) => dataset.describe().indexes.filter(({ name }) => name === wanted);
  const [old, added] = ['1 1', '0.5 0.5'].map((place) => `<urn:at> ${wkt(`POINT(${place})`)}`);
  await within();
  await dataset.update(`DELETE DATA { <urn:p101> ${old} } ; INSERT DATA { <urn:new> ${added} }`);
  const before = listed('geometry');
  await fold();
  assert.deepEqual(await within(), ['<urn:new>']);
  await dataset.update(`INSERT DATA { <urn:back> ${old} . <urn:twin> ${added} }`);
  assert.deepEqual(await within(), ['<urn:back>', '<urn:new>', '<urn:twin>']);
  await fold();
  assert.deepEqual(await within(), ['<urn:back>', '<urn:new>', '<urn:twin>']);
  assert.equal(before.length, 1);
  assert.deepEqual(listed('geometry'), before);
  assert.ok(listed('geometry-changes').length > 0);
});

test('one long operation ends at the time limit', async () => {
  const dataset = await datasetWith(database);
  const zigzag = (at) =>
    wkt(`LINESTRING(${Array.from({ length: 3000 }, (_, i) => at(i / 3000, i % 2)).join(', ')})`);
  const [a, b] = [zigzag((x, y) => `${x} ${y}`), zigzag((y, x) => `${x} ${y}`)];
  const query = `${PREFIXES} SELECT (geof:union(${a}, ${b}) AS ?all) {}`;
  await assert.rejects(linesOf(dataset, query, { timeout: 0.5 }), {
    code: 'limit',
    message: /timeout/,
  });
});
