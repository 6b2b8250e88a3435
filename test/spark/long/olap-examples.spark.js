import assert from 'node:assert/strict';
import { test } from 'node:test';
import { generateCube } from '#dist/olap/generate/generate.js';
import { cubeJobs } from '../../../bench/cube/jobs.js';
import { exampleCube, exampleJobs, trig } from '../../olap/run.js';
import {
  assertSameOutcome,
  assertSameRefusal,
  datasetOf,
  datasetOfText,
  jobOf,
} from '../../support/spark-olap.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();
const example = await datasetOf(database, exampleCube);
const extended = (text) => datasetOf(database, [...exampleCube, ...trig(text)]);

const toRegions = { operator: 'merge', levels: { ':place': ':Region' } };
const sum = { property: ':hours', function: 'sum' };

for (const [name, job] of exampleJobs) {
  test(`the example job ${name} gives what the embedded engine gives`, () =>
    assertSameOutcome(example, job));
}

test('names that the cube lacks are refused, also where an earlier step has removed them', async () => {
  for (const steps of [
    [{ operator: 'slice-dice', coordinates: [{ ':place': ':fiord' }] }],
    [{ operator: 'merge', levels: { ':plaice': ':Region' } }],
    [
      {
        operator: 'pivot',
        dimension: ':time',
        property: ':on',
        class: ':A',
        graphs: [':root-mud'],
      },
    ],
    [{ operator: 'degrees', cells: [':fjord-man'] }],
    [toRegions, { operator: 'reify', cells: [':nowhere'] }],
    [toRegions, { operator: 'reify', cells: [':fjord-mon'] }],
  ]) {
    await assertSameRefusal(example, jobOf(steps));
  }
});

test('a malformed cube is refused only by what needs the cube', async () => {
  const source = await extended('ckr:global { :new a olap:Cell; :place :north }');
  await assertSameRefusal(source, jobOf([toRegions]));
  await assert.rejects(source.dataset.cube(), { code: 'invalid', message: /new> has no member/ });
  await assertSameOutcome(source, jobOf([{ operator: 'reify', graphs: [':northern-mod'] }]));
});

test('a later step may name a cell that is inferred to be one', async () => {
  const source = await extended(`
    ckr:global { :Notice rdfs:subClassOf olap:Cell. :new a :Notice; :place :south; :time :always }
    :new-mod { :a :b :c }`);
  const reify = { operator: 'reify', cells: [':new'] };
  await assertSameRefusal(source, jobOf([reify]));
  await assertSameOutcome(source, jobOf([{ operator: 'infer', rules: ['subClassOf'] }, reify]));
});

test('a step that rewrites a meta graph changes the cube for the next', async () => {
  const source = await extended('ckr:global { :fjord :sameAs :firth }');
  const rename = {
    operator: 'replace-by-grouping',
    groupingProperty: ':sameAs',
    graphs: ['ckr:global'],
  };
  const slice = { operator: 'slice-dice', coordinates: [{ ':place': ':firth' }] };
  await assertSameOutcome(source, jobOf([rename, slice]));
});

test('a sum of what is no number names the individual and the value', async () => {
  const source = await extended(`:fjord-mon-mod { :closure1 :hours "it's \\"\${long}\\"" }`);
  await assertSameRefusal(source, jobOf([{ operator: 'aggregate', ...sum }]));
  const grouping = {
    operator: 'replace-by-grouping',
    groupingProperty: ':reason',
    aggregates: [sum],
  };
  await assertSameRefusal(source, jobOf([grouping]));
});

test('aggregates settle ties and rounding as the embedded ones do', async () => {
  const source = await datasetOf(
    database,
    trig(`:a :min 1, 01, 1.0, 1e0, 2; :max 1, 01, 1.0, 1e0, 0.
      :b :min "x", "x"@en, :c, true; :max "x", "x"@en, :c, true.
      :a :sum 1e16, 1e0, 1.5e0, -1e16, 0.1e0. :b :sum 0.1, 2, "3"^^xsd:short. :c :sum "0.1"^^xsd:float, 0.2.
      :a :avg 1, 2, 4. :b :avg 007. :c :avg 0.1e0, 0.2e0, 0.3e0.`),
  );
  const steps = ['min', 'max', 'sum', 'avg'].map((name) => ({
    operator: 'aggregate',
    property: `:${name}`,
    function: name,
  }));
  await assertSameOutcome(source, jobOf(steps));
});

test('a chain holds where its parts meet, and is followed to its end', async () => {
  const links = Array.from({ length: 11 }, (_, i) => `:n${i} :next :n${i + 1}.`).join(' ');
  const source = await extended(`
    :root-mod { :reaches owl:propertyChainAxiom (:reaches :next). ${links} }
    :northern-mod { :start :reaches :n0 }
    :fjord-mon-mod { :n11 :next :end }`);
  await assertSameOutcome(source, jobOf([{ operator: 'infer', rules: ['propertyChainAxiom'] }]));
});

test('axioms from which the rules conclude nothing are warned of, each once', async () => {
  const { dataset } = await extended(`
    :root-mod { :a owl:inverseOf :b, :c. :a a owl:TransitiveProperty.
      :one owl:propertyChainAxiom (:x). :two owl:propertyChainAxiom (:x :y).
      :three owl:propertyChainAxiom (:x :y :z) }
    :northern-mod { :a owl:inverseOf :b }`);
  const result = await dataset.transform(jobOf([{ operator: 'infer' }]));
  await result.close();
  assert.deepEqual(
    result.steps[0].warnings.map(({ message, count }) => [
      /from (.*)\. Add/.exec(message)[1],
      count,
    ]),
    [
      ['owl:inverseOf', 2],
      ['owl:TransitiveProperty', 1],
      ['a chain of other than two properties', 2],
    ],
  );
});

test('a cube whose tables are too large for the text of a statement is worked on alike', async () => {
  const content = Buffer.concat([...generateCube({ quads: 2000 })]).toString();
  const source = await datasetOfText(database, content);
  for (const { name, job } of cubeJobs(await source.dataset.cube())) {
    if (['merge', 'pivot', 'infer'].includes(name)) await assertSameOutcome(source, job);
  }
});

test('premises from cells of which neither covers the other meet in the first cell below both', async () => {
  const source = await extended(`
    ckr:global { :mondays a olap:Cell; :place :anywhere; :time :monday }
    :mondays-mod { :Runway rdfs:subClassOf :Road }
    :fjord-mon-inf { :runway1 a :Road, :Stale }`);
  await assertSameOutcome(source, jobOf([{ operator: 'infer', rules: ['subClassOf'] }]));
});

test('steps are chained on property tables and on a statement table, too', async () => {
  const steps = [toRegions, { operator: 'replace-by-grouping', groupingProperty: ':kind' }];
  for (const layout of [
    { schema: 'pt', storage: 'orc' },
    { schema: 'st', partition: 'horizontal', storage: 'csv' },
  ]) {
    await assertSameOutcome(
      await datasetOf(await sparkDatabase(layout), exampleCube),
      jobOf(steps),
    );
  }
});

test('graphs that were renamed are hidden and renamed again', async () => {
  const source = await datasetOf(await sparkDatabase({ schema: 'pt' }), exampleCube);
  const job = jobOf([
    { operator: 'merge', levels: { ':place': ':Region' } },
    { operator: 'slice-dice', coordinates: [{ ':place': ':north' }] },
    { operator: 'merge', levels: { ':place': ':AllPlaces', ':time': ':AllTimes' } },
  ]);
  await assertSameOutcome(source, job);
});
