// Cubes that Spark builds, against the embedded engine's.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomCube, sourcesOf } from '../../support/random-cubes.js';
import { bothEngines } from '../../support/spark-loads.js';

const newPair = await bothEngines();
const FIRST = Number(process.env.QUADCUBE_FIRST_CUBE ?? 3);

for (let seed = FIRST; seed < FIRST + Number(process.env.QUADCUBE_RANDOM_CUBES ?? 8); seed++) {
  test(`the random cube ${seed} is built as by the embedded engine`, async () => {
    const cube = randomCube(seed);
    const options = { cube: cube.definition, examples: false };
    assert.equal((await (await newPair()).load(sourcesOf(cube), options)).refusal, undefined);
  });
}

const EX = 'http://example.org/';
const trig = (content) => ({
  format: 'trig',
  content: `PREFIX : <${EX}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ${content}`,
});

const SALES = trig(`
  :Refund rdfs:subClassOf :Sale . :r a :Refund ; :ok true .
  :a a :Sale ; :ok true ; :town "Portland" ; :state "Maine" ; :line [ :part [ :size 1 ] ] ;
    :at "2021-03-04T10:00:01Z"^^xsd:dateTime, "2021-03-04T10:00:02Z"^^xsd:dateTime ; :size "0.1"^^xsd:float .
  :g { :b a :Sale ; :ok true ; :town "Salem", "(unknown)" ; :state "Oregon" ; :at "soon", "2021-03" ; :size "big", 0.0999999999999999999 .
    :x :bought :a, :b ; :knows :y . :y :knows :x ; rdfs:label "Ypsilon"@de, "Wye"@en }
  :c a :Sale ; :town "Nowhere" .`);

const DEFINITION = {
  prefixes: { ex: EX },
  facts: { class: 'ex:Sale', where: [{ property: 'ex:ok' }] },
  dimensions: {
    place: { levels: { town: 'ex:town', state: 'ex:state' } },
    time: { date: 'ex:at', levels: ['day', 'year'] },
    size: { number: 'ex:size', bins: [0.1] },
    circle: { levels: { person: '^ex:bought/(ex:knows|ex:line)+' } },
  },
};

test('paths, blank nodes, odd values and named graphs are placed as by the embedded engine', async () => {
  const { codes } = await (await newPair()).load(SALES, { cube: DEFINITION, examples: false });
  assert.deepEqual(codes, [
    'graphs-dissolved',
    'not-a-date',
    'not-a-number',
    'subclass-instances',
    'utc-times',
    'vague-date',
  ]);
});

test('a cell that holds knowledge stays when the facts are placed anew', async () => {
  const pair = await newPair();
  const definition = {
    ...DEFINITION,
    facts: { class: 'ex:Sale' },
    dimensions: { place: DEFINITION.dimensions.place },
  };
  const sale = (name, town, state) => `:${name} a :Sale ; :town ${town} ; :state "${state}" .`;
  const sales =
    sale('a', '"Portland"', 'Maine') +
    sale('b', '"Salem"', 'Oregon') +
    sale('d', '"Bend"', 'Oregon');
  await pair.load(trig(sales), { cube: definition });
  await pair.update(`PREFIX : <${EX}>
    DELETE { GRAPH ?g { :a :state "Maine" } GRAPH ?h { :d a :Sale } }
    INSERT { GRAPH ?g { :a :state "Oregon" . :harbour :is :closed } GRAPH ?i { :b :town "Eugene" } }
    WHERE { GRAPH ?g { :a a :Sale } GRAPH ?h { :d :town ?town } GRAPH ?i { :b a :Sale } }`);
  assert.equal((await pair.step({ operator: 'build-cube' })).refusal, undefined);
  // Two cells hold knowledge, and either may be named.
  const steps = [{ operator: 'build-cube', definition: { ...definition, dimensions: {} } }];
  for (const dataset of pair.datasets())
    await assert.rejects(dataset.transform({ steps }), /holds knowledge besides facts/);
});

test('what the embedded engine refuses to build is refused in the same words', async () => {
  const pair = await newPair();
  const data = trig(
    ':a a :Sale ; :town "A", "B" ; :state "C", "D" ; :in :x . :x :in :y . :y :in :x .',
  );
  for (const [changes, message] of [
    [{ facts: { class: 'ex:Sael' } }, /Nearest: :Sale/],
    [{ dimensions: { d: { levels: { town: 'ex:twon' } } } }, /Nearest: :town/],
    [{ dimensions: { d: DEFINITION.dimensions.place } }, /several values at both/],
    [{ dimensions: { d: { from: 'ex:in', parent: 'ex:in' } } }, /in a circle/],
  ]) {
    const cube = { prefixes: { ex: EX }, facts: { class: 'ex:Sale' }, ...changes };
    assert.match((await pair.load(data, { cube })).refusal, message);
  }
});

test('a level of polygons is refused by name', async () => {
  const [spark] = (await newPair()).datasets();
  const levels = { county: { in: { class: 'ex:County' }, point: 'ex:at' } };
  const cube = { ...DEFINITION, dimensions: { place: { levels } } };
  await assert.rejects(spark.load(SALES, { cube }), {
    code: 'unsupported',
    message: /"place.county"/,
  });
});
