import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collect, datasetWith, testDatabase } from '../support/library.js';
import { codesOf, files, rowsOf } from '../support/loaded-tables.js';

const database = await testDatabase();
const GEO = 'http://www.opengis.net/ont/geosparql#';

const ring = (west, south, east, north) =>
  [west, east, east, west, west].map((x, i) => [x, i & 2 ? north : south]);
const feature = (properties, geometry, id) => ({ type: 'Feature', id, properties, geometry });
const area = (name, ...coordinates) => feature({ name }, { type: 'Polygon', coordinates });
const point = (...coordinates) => ({ type: 'Point', coordinates });
const collection = (...features) => JSON.stringify({ type: 'FeatureCollection', features });

const SHAPES = {
  'counties.geojson': collection(
    area('SW', ring(0, 0, 4, 4), ring(1, 1, 2, 2)),
    area('NW', ring(0, 4, 4, 8)),
    area('E', ring(4, 0, 8, 8)),
  ),
  'states.json': collection(area('West', ring(0, 0, 4, 8)), area('East', ring(4, 0, 8, 8))),
};
/** Inside, on three shared borders, on the outer one, in a hole, outside, and nowhere. */
const SALES = 'lat,lon,amount\n3,3,1\n3,4,2\n4,2,4\n4,4,8\n8,1,16\n1.5,1.5,32\n50,50,64\n,,128\n';

const place = (polygons, more) => ({ in: polygons, latitude: 'lat', longitude: 'lon', ...more });
const definitionOf = (levels) => ({
  tables: { counties: { key: 'name' } },
  facts: 'sales',
  dimensions: { place: { levels } },
  measures: { total: { function: 'sum', of: 'amount' } },
});
const LEVELS = { county: place('counties'), state: place('states', { path: 'name' }) };

const linesOf = async ({ solutions }) =>
  (await collect(solutions)).map((row) =>
    Object.values(row)
      .map(({ value }) => value)
      .join(' '),
  );

async function loaded(contents, cube) {
  const dataset = await datasetWith(database);
  return { dataset, result: await dataset.load(files(contents), { cube }) };
}

test('a feature is a row with typed properties and a geometry that functions take', async () => {
  const text = collection(
    feature({ n: 1.234, code: '007', on: '4 Mar 2021', tags: ['a'], big: 'BIG' }, point(1, 2), 7),
    feature({ n: 2, code: '8', on: null, open: true }, null, 8),
  ).replace('"BIG"', '9007199254740993');
  const { dataset, result } = await loaded({ 'sites.geojson': `\ufeff${text}` });
  assert.deepEqual(codesOf(result), []);
  const valuesOf = (id) => rowsOf(dataset, `SELECT ?o { ?s sites:id ${id} ; !a ?o }`);
  assert.deepEqual(await valuesOf(8), ['"8"', '"true"^^boolean', '2', '8']);
  assert.deepEqual(await valuesOf(7), [
    '"007"',
    '"2021-03-04"^^date',
    '"9007199254740993"',
    '"POINT(1 2)"^^wktLiteral',
    '"[\\"a\\"]"',
    '1.234',
    '7',
  ]);
});

test('what is no GeoJSON is refused with its place, and doubtful positions warn', async () => {
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3857' } };
  for (const [text, message] of [
    [collection(area('a', ring(0, 0, 1, 1)), area('b', [[0, 0]])), /Feature 2 of a.geojson.*ring/],
    [JSON.stringify({ type: 'FeatureCollection', crs, features: [] }), /3857.*only WGS 84/],
    ['{"type": "Topology"}', /TopoJSON/],
    ['{"type": "Feature",\n"geometry": }', /line 2/],
  ])
    await assert.rejects(loaded({ 'a.geojson': text }), { code: 'syntax', message });
  const { result } = await loaded({
    'a.geojson': collection(feature({}, point(35, 139)), area('Fiji', ring(179, -17, -179, -16))),
  });
  assert.deepEqual(codesOf(result), ['not-on-earth', 'uncut-antimeridian']);
});

test('a point on a border counts once at every level, and one outside all is (unknown)', async () => {
  const { dataset, result } = await loaded({ 'sales.csv': SALES, ...SHAPES }, definitionOf(LEVELS));
  assert.deepEqual(
    result.warnings.map(({ code, count }) => `${code} ${count}`),
    ['outside-polygons 2', 'on-border 3', 'outside-polygons 1', 'on-border 2'],
  );
  const request = { by: ['place.state', 'place.county'], measures: ['total'], totals: true };
  const expected = [
    ...['East E 10', 'East 10', 'West NW 20', 'West SW 1', 'West (unknown) 32', 'West 53'],
    ...['(unknown) (unknown) 192', '(unknown) 192', '255'],
  ];
  assert.deepEqual(await linesOf(await dataset.table(request)), expected);
  const query = await dataset.explainTable(request);
  assert.deepEqual(await linesOf(await dataset.query(query)), expected);

  await dataset.load(files({ 'more.csv': 'lat,lon,amount\n7,7,256\n' }));
  const [east] = await linesOf(await dataset.table({ by: ['place.state'], measures: ['total'] }));
  assert.equal(east, 'East 266');
});

test('a point may be a column of WKT', async () => {
  const definition = definitionOf({ county: { in: 'counties', point: 'at' } });
  const contents = {
    'sales.csv': 'at,amount\nPOINT(5 1),1\nPOINT(1 5),2\n',
    'counties.geojson': SHAPES['counties.geojson'],
  };
  await assert.rejects(loaded(contents, definition), /No fact has a point.*type: geometry/);
  definition.tables.sales = { columns: { at: { type: 'geometry' } } };
  const { dataset } = await loaded(contents, definition);
  const table = await dataset.table({ by: ['place.county'], measures: ['total'] });
  assert.deepEqual(await linesOf(table), ['E 1', 'NW 2']);
  contents['sales.csv'] += 'POINT(1),3\n';
  await assert.rejects(
    loaded(contents, definition),
    /"POINT\(1\)" in line 4, which is no geometry/,
  );
});

test('in RDF, a fact is at each of the polygons that overlap there, and once in the total', async () => {
  const wkt = (text) => `<${GEO}asWKT> "${text}"^^<${GEO}wktLiteral>`;
  const dataset = await datasetWith(
    database,
    `:low a :Airspace ; :name "low" ; <${GEO}hasGeometry> [ ${wkt('POLYGON((0 0, 9 0, 0 9, 0 0))')} ] .
     :high a :Airspace ; :name "high" ; ${wkt('POLYGON((0 0, 3 0, 0 3, 0 0))')} .
     :a a :Airport ; ${wkt('POINT(1 1)')} .
     :b a :Airport ; ${wkt('<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(1 5)')} .`,
  );
  const space = { in: { class: ':Airspace' }, point: `<${GEO}asWKT>`, path: ':name' };
  const definition = {
    prefixes: { '': 'http://example.org/' },
    facts: { class: ':Airport' },
    dimensions: { air: { levels: { space } } },
  };
  await dataset.load([], { cube: definition });
  const table = await dataset.table({ by: ['air.space'], totals: true });
  assert.deepEqual(await linesOf(table), ['high 1', 'low 2', '2']);
});

test('a wrong level is refused at its key', async () => {
  for (const [county, message] of [
    [{ in: 'counties', latitude: 'lat' }, /county.*either "point", or both/],
    [{ point: 'lat' }, /county\.in/],
    [place('countys'), /county\.in.*counties/],
    [place('sales'), /0 columns of geometries/],
    [place('counties', { latitude: 'latt' }), /county\.latitude.*lat/],
    [place('counties', { pth: 'name' }), /pth.*path/],
  ])
    await assert.rejects(
      loaded({ 'sales.csv': SALES, ...SHAPES }, definitionOf({ county })),
      message,
    );
});
