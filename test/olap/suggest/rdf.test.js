import assert from 'node:assert/strict';
import { test } from 'node:test';
import { testDatabase } from '../../support/library.js';
import { suggested, turtle } from '../../support/suggestions.js';

const database = await testDatabase();
const suggest = (text) => suggested(database, turtle(text));
const repeated = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

test('the class with numbers and dates holds the facts, and its properties are paths', async () => {
  const { facts, prefixes, table } = await suggest(`
    ${repeated(4, (i) => `ex:shop${i} a ex:Shop; ex:city ex:city${i % 2}; rdfs:label "Shop ${i}".`)}
    ${repeated(30, (i) => `ex:person${i} a ex:Person; rdfs:label "Person ${i}".`)}
    ${repeated(
      20,
      (
        i,
      ) => `ex:sale${i} a ex:Sale; ex:shop ex:shop${i % 4}; ex:on "2021-0${1 + (i % 3)}-09"^^xsd:date;
      ex:price "2.5"^^ex:EUR; ex:paid [ ex:amount 3 ].`,
    )}`);
  assert.deepEqual(facts, { class: 'ex:Sale' });
  assert.equal(prefixes.ex, 'http://example.org/');
  assert.deepEqual(
    await table(['time.year', 'shop.city'], ['count', 'avg_price', 'sum_paid_amount']),
    ['2021 city0 10 2.5 30', '2021 city1 10 2.5 30'],
  );
});

const papers = repeated(
  8,
  (i) =>
    `ex:paper${i} a ex:Paper; ex:topic ex:rdf, ex:${i % 2 ? 'sql' : 'moss'}; ex:tag "a", "b${i % 2}".`,
);

test('a property with several values in a tree counts each fact once', async () => {
  const { dimensions, table } = await suggest(`${papers}
    ex:rdf skos:broader ex:data. ex:data skos:narrower ex:sql. ex:moss skos:broader ex:plants.`);
  assert.deepEqual(dimensions.topic, { from: 'ex:topic', parent: 'skos:broader|^skos:narrower' });
  assert.deepEqual(await table(['topic.level1'], ['count']), ['data 8', 'plants 4']);
});

test('parents that run in a circle make no tree', async () => {
  const { dimensions } = await suggest(
    `${papers} ex:rdf skos:broader ex:sql. ex:sql skos:broader ex:rdf.`,
  );
  assert.equal(dimensions.topic.parent, undefined);
});

test('a Data Cube has the components of its structure, wherever their values are attached', async () => {
  const { dimensions, measures, codes, table } = await suggest(`
    ex:set qb:structure [ qb:component [ qb:dimension ex:refArea; qb:order 2 ], [ qb:measure ex:lifeExpectancy ],
      [ qb:dimension ex:refPeriod; qb:order 1; qb:componentAttachment qb:Slice ], [ qb:measure ex:people ],
      [ qb:componentProperty ex:sex; qb:componentAttachment qb:DataSet ], [ qb:attribute ex:status ] ]; ex:sex ex:F.
    ex:sex a qb:DimensionProperty.
    ex:refArea qb:codeList [ qb:parentChildProperty ex:contains ]. ex:north ex:contains ex:a0, ex:a1.
    ${repeated(
      4,
      (
        i,
      ) => `ex:slice${i >> 1} ex:refPeriod <http://example.org/year/202${i >> 1}>; qb:observation ex:o${i}.
      ex:o${i} qb:dataSet ex:set; ex:refArea ex:a${i % 2}; ex:lifeExpectancy ${80 + i}; ex:people 10; ex:status "final".`,
    )}`);
  assert.deepEqual(Object.keys(dimensions), ['refPeriod', 'refArea', 'sex']);
  assert.deepEqual(Object.keys(measures), ['lifeExpectancy', 'people', 'count']);
  assert.deepEqual(codes, ['guessed-function']);
  assert.deepEqual(
    await table(['refPeriod.year', 'refArea.level1', 'sex.sex'], ['lifeExpectancy', 'people']),
    ['2020 north F 80.5 20', '2021 north F 82.5 20'],
  );
});

test('one of several data sets is chosen, and totals and mixed units warn', async () => {
  const { facts, codes, table } = await suggest(`
    ex:dsd qb:component [ qb:dimension ex:sex ], [ qb:attribute ex:unitMeasure ], [ qb:measure ex:value; qb4o:aggregateFunction qb4o:Sum ].
    ex:large qb:structure ex:dsd. ex:small qb:structure ex:dsd.
    ${repeated(3, (i) => `[] a qb:Observation; qb:dataSet ex:large; ex:sex ex:sex-${'FMT'[i]}; ex:unitMeasure ex:u${i % 2}; ex:value "${i + 1}".`)}
    [] a qb:Observation; qb:dataSet ex:small; ex:sex ex:sex-F; ex:value 100.`);
  assert.deepEqual(facts.where, [{ property: 'qb:dataSet', value: 'ex:large' }]);
  assert.deepEqual(codes, ['other-data-sets', 'total-member', 'mixed-units']);
  assert.deepEqual(await table(['sex.sex'], ['value']), ['sex-F 1.0', 'sex-M 2.0', 'sex-T 3.0']);
});

test('observations without a structure are guessed at, with a warning', async () => {
  const { codes, table } = await suggest(
    repeated(6, (i) => `[] qb:dataSet ex:set; ex:area ex:a${i % 2}; ex:amount 2.`),
  );
  assert.deepEqual(codes, ['no-structure']);
  assert.deepEqual(await table(['area.area'], ['sum_amount']), ['a0 6', 'a1 6']);
});

test('QB4OLAP gives its parallel hierarchies, and a value of no level is unknown above the finest', async () => {
  const { dimensions, loadCodes, table } = await suggest(`
    ex:set qb:structure [ qb:component [ qb4o:level ex:country ], [ qb:measure ex:value; qb4o:aggregateFunction qb4o:max ] ].
    ex:geo qb4o:hasHierarchy ex:byRegion, ex:byIncome.
    [] qb4o:inHierarchy ex:byRegion; qb4o:childLevel ex:country; qb4o:parentLevel ex:region; qb4o:rollup ex:inRegion.
    [] qb4o:inHierarchy ex:byIncome; qb4o:childLevel ex:country; qb4o:parentLevel ex:income.
    ex:europe qb4o:memberOf ex:region. ex:high qb4o:memberOf ex:income.
    ex:AT qb4o:memberOf ex:country; ex:inRegion ex:europe; skos:broader ex:high, ex:alpine.
    ex:CH qb4o:memberOf ex:country; ex:inRegion ex:europe; skos:broader ex:high.
    ${repeated(3, (i) => `[] qb:dataSet ex:set; ex:country ex:${['AT', 'CH', 'World'][i]}; ex:value ${i + 1} .`)}`);
  assert.deepEqual(dimensions.geo.hierarchies, [
    ['country', 'income'],
    ['country', 'region'],
  ]);
  assert.deepEqual(loadCodes, ['undeclared-member']);
  assert.deepEqual(await table(['geo.income'], ['value']), ['high 2', '(unknown) 3']);
  assert.deepEqual(await table(['geo.region'], ['count']), ['europe 2', '(unknown) 1']);
});
