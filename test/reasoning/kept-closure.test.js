/** QUADCUBE_RANDOM_ONTOLOGIES sets how many histories there are. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { datasetWith, EX, linesOf, testDatabase } from '../support/library.js';
import { HEAD, randomOntology } from '../support/random-ontology.js';
import { Dice } from '../support/random-query-data.js';

const SEEDS = Number(process.env.QUADCUBE_RANDOM_ONTOLOGIES ?? 4);
const GRAPHS = ['', '', '', '', ':g', ':g', ':h', '<http://dkm.fbk.eu/ckr/meta#global>'];
const ALL = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
const RULE = `${HEAD} CONSTRUCT { ?x :p4 ?z ; :tag ?tag }
  { ?x :p0 ?y . ?y :p1 ?z FILTER(?x != ?z) BIND(STRAFTER(STR(?y), "org/") AS ?tag) }`;
const VIEWS = [
  { reasoning: 'owl-rl' },
  { reasoning: 'rdfs' },
  { reasoning: 'owl-rl', unionDefaultGraph: true },
  { reasoning: 'owl-rl', defaultGraphs: [`${EX}g`, `${EX}h`], namedGraphs: [`${EX}g`] },
];

const database = await testDatabase();

const quadOf = (triple, graph) => (graph ? `GRAPH ${graph} { ${triple} }` : `${triple} .`);

async function holding(quads, rules) {
  const dataset = await datasetWith(database, HEAD + [...quads].join('\n'));
  await dataset.setReasoning({ rules });
  return dataset;
}

test('after random inserts and deletes, the kept closure equals a fresh one', async () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const dice = new Dice(seed);
    const [view, rules] = [VIEWS[seed % VIEWS.length], seed % 3 === 0 ? [RULE] : []];
    const graphs = seed % 8 === 4 ? [''] : GRAPHS;
    const triples = randomOntology(dice, { axioms: 14, facts: 24 });
    const pool = [...triples, ...triples.slice(-8)].map((one) => quadOf(one, dice.pick(graphs)));
    const held = new Set(pool.filter(() => dice.chance(0.8)));
    const dataset = await holding(held, rules);
    let kept = await linesOf(dataset, ALL, view);
    for (let step = 0; step < 6; step++) {
      const inferred = dice.pick(kept).split(' ');
      pool.push(quadOf(inferred.slice(0, 3).join(' '), inferred[3]));
      for (const quad of [
        pool.at(-1),
        ...Array.from({ length: dice.between(1, 4) }, () => dice.pick(pool)),
      ]) {
        const verb = held.delete(quad) ? 'DELETE' : held.add(quad) && 'INSERT';
        await dataset.update(`${HEAD} ${verb} DATA { ${quad} }`);
      }
      kept = await linesOf(dataset, ALL, view);
      const fresh = await database.createDataset('fresh');
      await fresh.load({ content: await (await dataset.export()).text(), format: 'nquads' });
      await fresh.setReasoning({ rules });
      assert.deepEqual(kept, await linesOf(fresh, ALL, view), `seed ${seed}, step ${step}`);
      await database.dropDataset('fresh');
    }
    const own = view.defaultGraphs ? [] : kept.filter((line) => line.split(' ').length === 3);
    for (let n = 0; n < Math.min(5, own.length); n++) {
      const graph = view.unionDefaultGraph ? 'union' : 'default';
      const { holds, steps } = await dataset.why(dice.pick(own), { ...view, graph });
      assert.ok(
        holds && steps.every((step) => step.rule ?? step.sources.length > 0),
        `seed ${seed}`,
      );
    }
    await database.dropDataset(dataset.name);
  }
});

/** Each has a triple that leads back to itself through `own`, and two ways to the triple between. The first closes the cycle. */
const ROUND_TRIPS = {
  classes: {
    triple: ':x a :A',
    ways: [':A rdfs:subClassOf :B', ':x :p :y . :p rdfs:domain :B'],
    own: ':B rdfs:subClassOf :A',
  },
  properties: {
    triple: ':x :p :y',
    ways: [':p rdfs:subPropertyOf :q', ':y :r :x . :r owl:inverseOf :q'],
    own: ':q rdfs:subPropertyOf :p',
  },
  'a transitive property': {
    triple: ':x :p :y',
    ways: [':p a owl:TransitiveProperty . :y :p :z', ':z :r :x . :r owl:inverseOf :p'],
    own: ':z :p :y',
  },
  'equal subjects': {
    triple: ':x :p :y',
    ways: [':x owl:sameAs :z', ':y :r :z . :r owl:inverseOf :p'],
    own: ':z owl:sameAs :x',
  },
  'equal objects': {
    triple: ':x :p :y',
    ways: [':y owl:sameAs :z', ':z :r :x . :r owl:inverseOf :p'],
    own: ':z owl:sameAs :y',
  },
};

for (const [kind, { triple, ways, own }] of Object.entries(ROUND_TRIPS))
  test(`a graph that closes a cycle of ${kind} repeats a global triple, in any order of writes`, async () => {
    const [view, answers] = [VIEWS[0], []];
    for (const [first, second] of [ways, ways.toReversed()]) {
      const dataset = await holding([`${triple} . ${first} .`, quadOf(own, ':g')], []);
      const graphs = () => linesOf(dataset, `SELECT ?g { GRAPH ?g { ${triple} } }`, view);
      const before = await graphs();
      if (first === ways[0]) assert.deepEqual(before, [':g']);
      await dataset.update(`${HEAD} INSERT DATA { ${second} }`);
      answers.push(await linesOf(dataset, ALL, view));
      assert.deepEqual(await graphs(), [':g']);
      const { steps } = await dataset.why(triple, { ...view, graph: `${EX}g` });
      assert.ok(steps.some(({ sources }) => sources?.[0].graph === `${EX}g`));
      await dataset.update(`${HEAD} DELETE DATA { ${quadOf(own, ':g')} }`);
      assert.deepEqual(await graphs(), []);
    }
    assert.deepEqual(answers[0], answers[1]);
  });
